/** Why a record is behind a cell in one run and not in the other, or adds something else to it. */
import type { Row, Value } from '../../engine/engine';
import type { Run } from '../../run/result';
import { item } from '../../sql/tables';
import { fateOf, inputsOf } from '../../trace/fate';
import { entityOf, RECORD_COLUMNS, recordsView } from '../../trace/record-views';
import type { TracedSource } from '../../trace/trace';
import { readPage } from '../../trace/view';

export interface Edit {
  attribute: string;
  before: Value;
  after: Value;
}

async function valuesOf({ run, input }: Pick<TracedSource, 'run' | 'input'>, id: number): Promise<Row> {
  if (!item(run.inputs, input).hasValues) return {};
  const { rows } = await readPage(recordsView(run, input, { rest: `WHERE t.rowid = ${id}` }), { offset: 0, limit: 1 });
  const values = rows[0]?.values.slice(RECORD_COLUMNS.length) ?? [];
  return Object.fromEntries(entityOf(run, input).attributes.map(({ name }, at) => [name, values[at] ?? null]));
}

const editsBetween = (before: Row, after: Row): Edit[] =>
  Object.keys(after)
    .filter((name) => Object.hasOwn(before, name) && JSON.stringify(before[name]) !== JSON.stringify(after[name]))
    .map((attribute) => ({ attribute, before: before[attribute] ?? null, after: after[attribute] ?? null }));

export interface Reason {
  why: string;
  /** The attributes whose values differ between the runs. */
  edits: Edit[];
}

/** For a record that is behind the cell in both runs. */
export async function whyChanged(
  sources: [TracedSource, TracedSource],
  ids: [number, number],
  edited: boolean,
): Promise<Reason> {
  const edits = editsBetween(await valuesOf(sources[0], ids[0]), await valuesOf(sources[1], ids[1]));
  const indirect =
    edits.length > 0
      ? 'Its values changed, and with them what it adds.'
      : 'Its own values are the same: a record that it is joined to changed, or the mapping did.';
  return { why: edited ? 'Its values changed.' : indirect, edits };
}

/** For a record that is behind the cell in just one run: what became of it in the `other`. */
export async function whyMoved(
  source: TracedSource,
  id: number,
  key: string,
  other: Run,
  entered: boolean,
): Promise<Reason> {
  const when = entered ? 'Before' : 'Now';
  const { entity } = source;
  const place = inputsOf(other).find((each) => each.entity === entity);
  if (!place) return { why: `${when}: the mapping does not read ${entity}.`, edits: [] };
  const keyed = entityOf(source.run, source.input).key.length > 0;
  const [fate] = keyed ? await fateOf(other, { entity, key }) : [];
  if (!fate) {
    const none = keyed ? 'not in the input' : 'no record with these values is behind the cell';
    return { why: `${when}: ${none}${keyed && other.epoch !== undefined ? ` of ${other.epoch}` : ''}.`, edits: [] };
  }
  const [own, theirs] = [await valuesOf(source, id), await valuesOf(place, fate.id)];
  const edits = entered ? editsBetween(theirs, own) : editsBetween(own, theirs);
  const stopped = { FILTERED: `filtered at ${fate.step}`, ERROR: `an error at ${fate.step}` };
  if (fate.partition === 'FILTERED' || fate.partition === 'ERROR')
    return { why: `${when}: ${stopped[fate.partition]}. ${fate.reason}`, edits };
  if (fate.partition === 'UNREACHED') return { why: `${when}: no row leads to it.`, edits };
  if (fate.partition === 'OUT_OF_EPOCH') return { why: `${when}: not in the epoch ${other.epoch}.`, edits };
  const { rows, total } = await readPage(fate.outputs, { offset: 0, limit: 1 });
  const row = other.plan.key.map((at) => String(rows[0]?.values[at])).join(', ');
  const where = total === 1 && row ? `the row ${row}` : `${total} output ${total === 1 ? 'row' : 'rows'}`;
  return { why: `${when}: part of ${where}, but not of this cell.`, edits };
}
