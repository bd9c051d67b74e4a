/** Follows a record forwards: what became of it, why, and which output rows it reached. */
import { outcomeOf, pointOf, type Outcome } from '../compiler/fates';
import type { Point } from '../compiler/plan';
import { idsOf, outputsOfOp } from '../compiler/slots';
import type { Value } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { parseExpression } from '../expression/parse';
import { quotePath, quoteString, tokenize } from '../expression/tokens';
import type { ValuePath } from '../project/diagnostic';
import { advice, nearest } from '../project/nearest';
import { contextOf, countRows, originOf } from '../run/context';
import { passedAs } from '../run/ledger';
import type { Partition, Run } from '../run/result';
import { allRuns } from '../run/run';
import { anyOf, column, columns } from '../sql/clauses';
import { linkOf } from '../sql/ends';
import { sourceScope } from '../sql/pass';
import { reasonOf } from '../sql/records';
import { lineageQuery, replayQuery } from '../sql/replay';
import { childrenTable, item, rowsTable, stageAt, typeOf } from '../sql/tables';
import { entityOf, RECORD_COLUMNS, recordsView } from './record-views';
import { Scratch } from './scratch';
import { namedValue, readPage, type View } from './view';
import { outputView } from './views';

/** One way in which rows made from a record left a chain. */
export interface Exit {
  mapping: string;
  step: string;
  outcome: Outcome;
  rows: number;
  /** What a row had to meet, and the same with the first such row's values in it. */
  rule: string;
  filled: string;
  values: Record<string, Value>;
  /** For an error, what was found. */
  detail?: string;
  /** Where the mapping says so. */
  at: ValuePath;
}

export interface Fate {
  entity: string;
  id: number;
  key: string;
  file: string | null;
  record: number;
  /** Its attributes, if they are at hand. Those of an invalid record are texts. */
  values?: Record<string, Value>;
  /** UNREACHED is for a record that is no input, and that no row led to; OUT_OF_EPOCH for one of another epoch. */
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
export const MOST_OUTPUTS = 10_000;

const spell = (value: Value, quoted: boolean): string =>
  value === null
    ? 'NULL'
    : typeof value === 'object'
      ? JSON.stringify(value)
      : quoted
        ? quoteString(String(value))
        : String(value);

/** A rule with each of its paths replaced by its value, or with the values after it if it is no expression. */
function fill(rule: string, texts: Map<string, string>): string {
  if (parseExpression(rule).problem)
    return [rule, [...texts].map(([name, text]) => `${name} = ${text}`).join(', ')].filter(Boolean).join(': ');
  const tokens = tokenize(rule);
  let [filled, done] = ['', 0];
  for (let index = 0; index < tokens.length; index += 1) {
    const first = item(tokens, index);
    if (first.kind !== 'word' && first.kind !== 'quoted') continue;
    const names = [first.text];
    for (; tokens[index + 1]?.text === '.' && tokens[index + 2]; index += 2) names.push(item(tokens, index + 2).text);
    const text = [names, names.slice(1)]
      .flatMap((path) => [texts.get(quotePath(path)), texts.get(path.join('.'))])
      .find((each) => each !== undefined);
    if (text === undefined || tokens[index + 1]?.text === '(') continue;
    filled += rule.slice(done, first.start) + text;
    done = item(tokens, index).end;
  }
  return filled + rule.slice(done);
}

async function valuesAt(run: Run, stage: number, point: Point, row: number): Promise<Map<number, Value>> {
  const context = contextOf(run);
  const chain = stageAt(run, stage);
  const inner = run.plan.stages[stage - 1]?.boundary;
  const ofChildren =
    inner?.kind === 'fold' ? inner.children.ops.some((op) => run.plan.points[op.point] === point) : false;
  if (ofChildren || point.shows.length === 0 || !run.inputs.every(({ hasValues }) => hasValues)) return new Map();
  const filled = new Set(chain.ops.filter((op) => item(run.plan.points, op.point) === point).flatMap(outputsOfOp));
  const shows = point.shows.filter((slot) => !filled.has(slot));
  const rows = `(${lineageQuery(context, { stage }, `WHERE r.rowid = ${row}`)})`;
  const [found] = await run.engine.query(
    `SELECT ${columns(shows).join(', ')} FROM (${replayQuery(context, { stage }, rows, shows)}) r`,
  );
  return new Map(shows.map((slot) => [slot, namedValue(found?.[column(slot)] ?? null, typeOf(run, slot))]));
}

async function exitsIn(run: Run, stage: number, rows: string): Promise<Exit[]> {
  const { plan } = run;
  const exits: Exit[] = [];
  for (const row of await run.engine.query(
    `SELECT fate, count(*) AS n, min(row_id) AS row_id, min(detail) AS detail FROM ${rows} WHERE fate <> 0 GROUP BY fate ORDER BY fate`,
  )) {
    const point = item(plan.points, pointOf(Number(row.fate)));
    const values = [...(await valuesAt(run, stage, point, Number(row.row_id)))].map(([slot, value]) => ({
      ...item(plan.slots, slot),
      value,
    }));
    const texts = new Map(
      values.map(({ label, type, value }) => [
        label,
        spell(value, ['String', 'Date', 'Timestamp'].includes(type.kind)),
      ]),
    );
    exits.push({
      mapping: plan.mapping,
      step: item(plan.steps, point.step).name,
      outcome: outcomeOf(Number(row.fate)),
      rows: Number(row.n),
      rule: point.expected,
      filled: fill(point.expected, texts),
      values: Object.fromEntries(values.map(({ label, value }) => [label, value])),
      detail: row.detail ? String(row.detail) : undefined,
      at: point.at,
    });
  }
  return exits;
}

/** Follows some records through a run. `ids` gives a query of them for an input. The result is a query of output rows' ids. */
async function forward(
  scratch: Scratch,
  run: Run,
  ids: (input: number) => string | undefined,
  exits: Exit[],
): Promise<string | undefined> {
  const { plan } = run;
  const holding = (slots: number[]): string[] =>
    plan.records.flatMap(({ id, input }) =>
      slots.includes(id) && ids(input) ? [`${column(id)} IN (${ids(input)})`] : [],
    );
  let carried: string[] = [];
  for (const [stage, chain] of plan.stages.entries()) {
    const conditions = [...holding(idsOf(chain)), ...carried.map((query) => `${column(chain.id)} IN (${query})`)];
    const { boundary } = chain;
    const children = boundary?.kind === 'fold' ? holding(idsOf(boundary.children)) : [];
    carried =
      boundary?.kind === 'fold' && children.length > 0
        ? [`SELECT ${column(boundary.children.id)} FROM ${childrenTable(run, stage)} WHERE ${anyOf(children)}`]
        : [];
    if (conditions.length === 0) continue;
    const rows = await scratch.store(
      `SELECT rowid AS row_id, fate, detail FROM ${rowsTable(run, stage)} WHERE ${anyOf(conditions)}`,
    );
    exits.push(...(await exitsIn(run, stage, rows)));
    const link = linkOf(run, stage);
    carried.push(
      `SELECT ${link.id} FROM ${rowsTable(run, stage)} r${link.join} WHERE r.rowid IN (SELECT row_id FROM ${rows} WHERE fate = 0)`,
    );
  }
  return carried[0];
}

/** Follows one record through every run that reads it, and on through those that they feed. */
async function follow(
  scratch: Scratch,
  last: Run,
  origin: string,
  id: number,
): Promise<{ exits: Exit[]; outputs?: string }> {
  const reached = new Map<Run, string | undefined>();
  const exits: Exit[] = [];
  for (const run of allRuns(last)) {
    const ids = (input: number): string | undefined => {
      const own = item(run.inputs, input);
      if (originOf(own) === origin) return String(id);
      const fed = own.upstream.flatMap((from, producer) =>
        reached.get(from) ? [`(producer = ${producer} AND origin IN (${reached.get(from)}))`] : [],
      );
      return fed.length > 0 ? `SELECT rowid FROM ${own.table} WHERE ${anyOf(fed)}` : undefined;
    };
    reached.set(run, await forward(scratch, run, ids, exits));
  }
  return { exits, outputs: reached.get(last) };
}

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
  if (filter) return { partition: 'FILTERED', step: filter.step, reason: `It did not meet ${filter.filled}.`, split };
  return { ...unused, split };
}

async function fateOfRecord(last: Run, run: Run, input: number, id: number): Promise<Fate> {
  const { engine } = run;
  const { table, hasValues } = item(run.inputs, input);
  const entity = entityOf(run, input);
  const scope = input === 0 && hasValues ? sourceScope(contextOf(run)) : { bad: 'bad', condition: undefined };
  const [own] = await engine.query(
    `SELECT ${reasonOf(engine.dialect, entity, scope.bad)} AS problem, ${scope.bad} AS bad FROM ${table} WHERE rowid = ${id}`,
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
    const outside = input === 0 && run.plan.epoch !== undefined && entity.epochField !== undefined;
    const unused: Pick<Fate, 'partition' | 'reason'> = outside
      ? { partition: 'OUT_OF_EPOCH', reason: `It is not in the epoch ${run.epoch}.` }
      : {
          partition: 'UNREACHED',
          reason: `No row led to it.${invalid ? ` It is also invalid (${String(own?.problem)}).` : ''}`,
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
