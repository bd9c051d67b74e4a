/** What became of a record, why, and which output rows it reached. */
import type { Value } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { advice, nearest } from '../project/nearest';
import { contextOf, countRows, originOf } from '../run/context';
import { passedAs } from '../run/ledger';
import type { Partition, Run } from '../run/result';
import { allRuns } from '../run/run';
import { sourceScope } from '../sql/pass';
import { reasonOf } from '../sql/records';
import { item } from '../sql/tables';
import type { Exit } from './exits';
import { follow } from './forward';
import { entityOf, RECORD_COLUMNS, recordsView } from './record-views';
import { Scratch } from './scratch';
import { readPage, type View } from './view';
import { outputView } from './views';

export interface Fate {
  entity: string;
  id: number;
  key: string;
  file: string | null;
  record: number;
  /** Its attributes, if they are at hand. Those of an invalid record are texts. */
  values?: Record<string, Value>;
  /** UNREACHED is for a record that is no input of the last mapping, and that no row of it led to; OUT_OF_EPOCH for one of another epoch. */
  partition: Partition | 'UNREACHED' | 'OUT_OF_EPOCH';
  /** The step that decided it, and why in a sentence. */
  step?: string;
  reason: string;
  exits: Exit[];
  /** Whether its rows went different ways. */
  split: boolean;
  /** The output rows that it reached. */
  outputs: View;
}

/** The most records of one key that are followed, and the most output rows that are listed for each. */
const MOST_COPIES = 20;
const MOST_OUTPUTS = 10_000;

const unmet = ({ rule, filled }: Exit): string => (filled.startsWith(rule) ? filled : `${rule} (${filled})`);

function verdictOf(
  run: Run,
  exits: Exit[],
  outputs: number,
  unused: Pick<Fate, 'partition' | 'reason'>,
): Pick<Fate, 'partition' | 'step' | 'reason' | 'split'> {
  const [error, filter] = [
    exits.find(({ outcome }) => outcome !== 'FILTERED'),
    exits.findLast(({ outcome }) => outcome === 'FILTERED'),
  ];
  const split = [outputs > 0, error, filter].filter(Boolean).length > 1;
  if (outputs > 0)
    return {
      partition: passedAs(run.plan),
      step: run.plan.steps.at(-1)?.name,
      reason: `It reached ${outputs === 1 ? '1 output row' : `${outputs} output rows`}.`,
      split,
    };
  if (error)
    return {
      partition: 'ERROR',
      step: error.step,
      reason: `${error.outcome}: expected ${error.rule}${error.detail ? `, but ${error.detail}` : ''}.`,
      split,
    };
  if (filter) return { partition: 'FILTERED', step: filter.step, reason: `It did not meet ${unmet(filter)}.`, split };
  return { ...unused, split };
}

async function fateOfRecord(last: Run, run: Run, input: number, id: number): Promise<Fate> {
  const { engine } = run;
  const { table, hasValues } = item(run.inputs, input);
  const entity = entityOf(run, input);
  const scope = input === 0 ? sourceScope(contextOf(run)) : { bad: 'bad', condition: undefined };
  const [own] = await engine.query(
    `SELECT ${reasonOf(engine.dialect, entity, scope.bad)} AS problem, ${scope.bad} AS bad, ${scope.condition ?? 'TRUE'} AS inside FROM ${table} WHERE rowid = ${id}`,
  );
  const invalid = own?.bad !== null;
  const { rows } = await readPage(recordsView(run, input, { rest: `WHERE t.rowid = ${id}`, raw: invalid }), {
    offset: 0,
    limit: 1,
  });
  const [key, file, record] = item(rows, 0).values;
  const values = Object.fromEntries(
    entity.attributes.map(({ name }, index) => [name, rows[0]?.values[RECORD_COLUMNS.length + index] ?? null]),
  );
  const scratch = new Scratch(engine);
  try {
    const { exits, outputs } = await follow(scratch, last, originOf(item(run.inputs, input)), id);
    const query = `SELECT DISTINCT id FROM (${outputs ?? 'SELECT 0 WHERE FALSE'}) o(id)`;
    const ids = (await engine.query(`${query} ORDER BY id LIMIT ${MOST_OUTPUTS}`)).map((row) => Number(row.id));
    const count = ids.length < MOST_OUTPUTS ? ids.length : await countRows(engine, `(${query}) d`);
    for (const exit of exits.filter(({ at, mapping }) => invalid && at[0] === 'source' && mapping === run.plan.mapping))
      Object.assign(exit, { filled: own?.problem, detail: own?.problem });
    // An input record that neither left a chain nor reached the output ends in a row that a later mapping did not read.
    const unused: Pick<Fate, 'partition' | 'reason'> = !own?.inside
      ? { partition: 'OUT_OF_EPOCH', reason: `It is not in the epoch ${run.epoch}.` }
      : {
          partition: 'UNREACHED',
          reason:
            input === 0
              ? `It is in the output of ${run.plan.mapping}, but in no row that ${last.plan.mapping} uses.`
              : `No row led to it.${invalid ? ` It is also invalid (${String(own.problem)}).` : ''}`,
        };
    const place = {
      entity: entity.name,
      id,
      key: String(key),
      file: file === null ? null : String(file),
      record: Number(record),
      values: hasValues ? values : undefined,
    };
    return {
      ...place,
      ...verdictOf(last, exits, count, unused),
      exits,
      outputs: outputView(last, ids.join(', ') || 'NULL'),
    };
  } finally {
    await scratch.release();
  }
}

/** Every input of a run and of those that fed it, each table once, the run's own first. */
export function inputsOf(last: Run): { run: Run; input: number; entity: string }[] {
  const all = allRuns(last)
    .reverse()
    .flatMap((run) => run.inputs.map((each, input) => ({ run, input, entity: each.entity, origin: originOf(each) })));
  return all.filter((each) => all.find(({ origin }) => origin === each.origin) === each);
}

/**
 * The fate of the record with an id, or of each that has a key. Without `entity`, the source is searched first, and then
 * the other entities until one has the key. It gives nothing if none has.
 */
export async function fateOf(
  last: Run,
  wanted: { entity?: string } & ({ key: string } | { id: number }),
): Promise<Fate[]> {
  if (last.sampled)
    throw new Refusal(
      'NOT_SAMPLED',
      `This run's folder does not keep the way of every record. ${last.traceNotices?.at(-1) ?? ''}`,
    );
  const all = inputsOf(last);
  const names = [...new Set(all.map(({ entity }) => entity))];
  if (wanted.entity !== undefined && !names.includes(wanted.entity)) {
    throw new Refusal(
      'UNKNOWN_ENTITY',
      `This run read no entity "${wanted.entity}".${advice(nearest(wanted.entity, names), names)}`,
    );
  }
  const { engine } = last;
  const condition =
    'key' in wanted ? `t.key = ${engine.dialect.string(wanted.key)}` : `t.rowid = ${Math.trunc(wanted.id)}`;
  for (const { run, input } of all.filter(({ entity }) => entity === (wanted.entity ?? entity))) {
    const found = await engine.query(
      `SELECT t.rowid AS id FROM ${item(run.inputs, input).table} t WHERE ${condition} ORDER BY 1 LIMIT ${MOST_COPIES}`,
    );
    const fates: Fate[] = [];
    for (const { id } of found) fates.push(await fateOfRecord(last, run, input, Number(id)));
    // Of a key's copies in several epochs, the one that the run read comes first.
    if (fates.length > 0)
      return fates.sort((a, b) => Number(a.partition === 'OUT_OF_EPOCH') - Number(b.partition === 'OUT_OF_EPOCH'));
  }
  return [];
}

/** Records of any entity whose key holds a text, those that are just that text first. */
export async function searchKeys(
  last: Run,
  text: string,
  limit = 20,
): Promise<{ entity: string; key: string; id: number }[]> {
  const { engine } = last;
  const wanted = engine.dialect.string(text);
  const found: { entity: string; key: string; id: number }[] = [];
  for (const { run, input, entity } of inputsOf(last)) {
    const query = `SELECT t.rowid AS id, t.key FROM ${item(run.inputs, input).table} t WHERE contains(lower(t.key), lower(${wanted})) ORDER BY length(t.key), 1 LIMIT ${limit}`;
    found.push(...(await engine.query(query)).map(({ id, key }) => ({ entity, key: String(key), id: Number(id) })));
  }
  return found.sort((a, b) => Number(b.key === text) - Number(a.key === text)).slice(0, limit);
}
