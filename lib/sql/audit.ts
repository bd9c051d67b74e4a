/** The queries that prove a run's ledger. They read only the run's lineage and the ids of its inputs. */
import { fateAt, fateBase } from '../compiler/fates';
import type { Chain, Op } from '../compiler/plan';
import { idOfOp, multiplies } from '../compiler/slots';
import { column, columns, sameIn, unionAll } from './clauses';
import type { Bitmaps } from './dialect';
import { endsQuery, verdictsQuery, type EndsOptions } from './ends';
import { failuresQuery, type Failed } from './errors';
import { incomingIds } from './pass';
import { sieveTable, writtenTable } from './layout';
import { childrenTable, errorsTable, item, madeTable, passesOf, rowsTable, stageAt, type SqlContext } from './tables';

/** The most keys of each kind of discrepancy that are named. */
export const MOST_NAMED = 100;

/** Up to this many different ids are quicker to count one by one than as a bitmap. */
const FEW_IDS = 1 << 18;

export const planMultiplies = ({ plan }: Pick<SqlContext, 'plan'>): boolean =>
  plan.stages.some(({ ops }) => ops.some(multiplies));

/** The ids that tell a pass's rows apart, as of just before an operation. */
export function rowIdentity({ id, ops }: Chain, before?: Op): number[] {
  const earlier = before ? ops.slice(0, ops.indexOf(before)) : ops;
  return [id, ...earlier.filter(multiplies).flatMap((op) => idOfOp(op) ?? [])];
}

/** Whether a row was still in the chain on reaching a point. */
export const reaches = (point: number): string => `(fate = 0 OR fate >= ${fateBase(point)})`;

const count = (query: string): string => `(SELECT count(*) FROM (${query}) c)`;

/** How many different values, other than null, the `id` of a query has. `most` bounds them. */
function distinctIds({ dialect: { bitmaps } }: SqlContext, ids: string, most = Infinity): string {
  const present = `SELECT id FROM (${ids}) i WHERE id IS NOT NULL`;
  return bitmaps && most > FEW_IDS
    ? `(SELECT ${bitmaps.size('bits')} FROM (${bitmaps.words(present)}) w)`
    : count(`${present} GROUP BY id`);
}

function distinctRows(context: SqlContext, table: string, slots: number[], condition = 'TRUE'): string {
  const query = `${columns(slots).join(', ')}${slots.length === 1 ? ' AS id' : ''} FROM ${table} WHERE ${condition}`;
  return slots.length === 1 ? distinctIds(context, `SELECT ${query}`) : count(`SELECT DISTINCT ${query}`);
}

/** How many different rows a stage that multiplies has. A child that only one row can have tells its row apart by itself. */
function distinctRowsOf(context: SqlContext, stage: number): string {
  const chain = stageAt(context, stage);
  const table = writtenTable(context, stage);
  const last = chain.ops.findLast(multiplies);
  const sieved =
    stage === 0 && context.layout?.sieve
      ? ` + (SELECT ${context.dialect.bitmaps?.size('bits')} FROM ${sieveTable(context)})`
      : '';
  if (last?.kind !== 'hop' || !last.keyIsUnique) return distinctRows(context, table, rowIdentity(chain)) + sieved;
  const childless = distinctRows(context, table, rowIdentity(chain, last), `${column(last.record.id)} IS NULL`);
  return `${distinctRows(context, table, [last.record.id])} + ${childless}${sieved}`;
}

/** How many rows of each stage have each fate: `stage`, `fate`, `n`. */
export function fatesQuery(context: SqlContext): string {
  const written = context.plan.stages.map(
    (_, stage) => `SELECT ${stage} AS stage, fate, count(*) AS n FROM ${writtenTable(context, stage)} GROUP BY fate`,
  );
  const sieved = context.layout?.sieve
    ? [`SELECT 0, fate, ${context.dialect.bitmaps?.size('bits')} FROM ${sieveTable(context)} GROUP BY fate`]
    : [];
  return unionAll([...written, ...sieved]);
}

/**
 * Counts by name, each taken from the tables on its own so that they can disagree: for each stage `in` rows, `distinct`
 * rows and the `members` of its groups; for each point that multiplies or warns, the rows that it `meets` or `warns` of.
 */
export function countsOf(context: SqlContext): Map<string, string> {
  const counts = new Map<string, string>();
  for (const [stage, chain] of context.plan.stages.entries()) {
    const rows = (op: Op, condition: string): string =>
      distinctRows(
        context,
        writtenTable(context, stage),
        rowIdentity(chain, op),
        `${condition} AND ${reaches(op.point)}`,
      );
    const made = madeTable(context, stage);
    const { kind } = chain.boundary ?? {};
    const members = kind === 'window' ? 'count(*)' : 'CAST(COALESCE(sum(members), 0) AS BIGINT)';
    counts.set(`in${stage}`, count(incomingIds(context, stage)));
    if (chain.ops.some(multiplies)) counts.set(`distinct${stage}`, distinctRowsOf(context, stage));
    if (kind) counts.set(`members${stage}`, `(SELECT ${members} FROM ${made})`);
    if (kind === 'fold') counts.set(`children${stage}`, `(SELECT count(*) FROM ${childrenTable(context, stage)})`);
    for (const op of chain.ops) {
      if (multiplies(op)) counts.set(`meets${op.point}`, rows(op, 'TRUE'));
      if (op.kind === 'warn') counts.set(`warns${op.point}`, rows(op, column(op.slot)));
    }
  }
  return counts;
}

/** A row for each count: `named` and `n`. As one row they would be a cross join, which takes long to plan. */
export const countsQuery = (counts: Iterable<[name: string, sql: string]>): string =>
  unionAll([...counts].map(([name, sql]) => `SELECT '${name}' AS named, ${sql} AS n`));

const recordedIds = (context: SqlContext, stage: number, table: string): string =>
  `SELECT ${column(stageAt(context, stage).id)} AS id FROM ${table}`;

/** Whether, as `same`, the ids in a stage's rows are just those that came into it. */
export const sameIdsQuery = (context: SqlContext, stage: number): string =>
  `SELECT count(*) = 0 AS same FROM (${incomingIds(context, stage)}) a FULL JOIN (${recordedIds(context, stage, rowsTable(context, stage))}) b ON a.id = b.id WHERE a.id IS NULL OR b.id IS NULL`;

/** The same by bitmaps. `all` is given if the ids that came in are all those below it. */
export function sameBitsQuery(context: SqlContext, bitmaps: Bitmaps, stage: number, all?: number): string {
  const written = bitmaps.words(recordedIds(context, stage, writtenTable(context, stage)));
  const recorded =
    stage === 0 && context.layout?.sieve
      ? // A word in which a record is both sieved and not is left null, and so matches nothing.
        `SELECT word, CASE WHEN ${bitmaps.size('bits')} = bit_count(bit_or(bits)) THEN bit_or(bits) END AS bits FROM (${written} UNION ALL SELECT word, bits FROM ${sieveTable(context)}) p GROUP BY word`
      : written;
  if (all !== undefined) return `SELECT ${bitmaps.areAll(all)} AS same FROM (${recorded}) b`;
  return `SELECT count(*) = 0 AS same FROM (${bitmaps.words(incomingIds(context, stage))}) a FULL JOIN (${recorded}) b ON a.word = b.word WHERE a.bits IS NULL OR a.bits IS DISTINCT FROM b.bits`;
}

/**
 * How many input records, as `n`, have each `verdict` and each mix of rows that `passed`, `failed` and were `filtered`.
 * It may start at a later stage whose rows still stand for one record each.
 */
export const tallyQuery = (context: SqlContext, exact: boolean, options: EndsOptions = {}, stage = 0): string =>
  `SELECT verdict, passed, failed, filtered, count(*) AS n FROM (${verdictsQuery(context, exact || planMultiplies(context), options, stage)}) v GROUP BY verdict, passed, failed, filtered`;

/** The ids of the records with more or fewer error records than failed rows, with the `excess`. */
const errorGaps = (context: SqlContext, failed?: Failed): string =>
  `SELECT id, sum(n) AS excess, min(n) AS least FROM (SELECT id, fate, -1 AS n FROM (${failuresQuery(context, failed, [])}) f UNION ALL SELECT record, fate, 1 FROM ${errorsTable(context)}) u GROUP BY id, fate HAVING sum(n) <> 0`;

/** How many `errors` are recorded and, if any row failed, for how many source records they are `wrong`. */
export function errorCounts(context: SqlContext, failed: Failed): Map<string, string> {
  const counts = new Map([['errors', `(SELECT count(*) FROM ${errorsTable(context)})`]]);
  return failed.fates.length === 0 ? counts : counts.set('wrong', count(errorGaps(context, failed)));
}

/** For each input that a hop leads to, how many of its records were `reached`. `records` is how many each has. */
export const reachCounts = (context: SqlContext, records: number[] = []): Map<string, string> =>
  new Map(
    context.inputs.flatMap((_, input): [string, string][] => {
      const ids = reachedIds(context, input);
      return ids ? [[`reached_${input}`, distinctIds(context, ids, records[input])]] : [];
    }),
  );

/** The rows of a stage's boundary that have another number of members than their own count says, as `n`. */
export function miscountedQuery(context: SqlContext, stage: number): string | undefined {
  const { boundary } = stageAt(context, stage);
  if (!boundary) return undefined;
  const made = madeTable(context, stage);
  const [keys, rows] =
    boundary.kind === 'group'
      ? [columns(boundary.by), `SELECT * FROM ${rowsTable(context, stage)} WHERE fate = 0`]
      : [
          ['parent'],
          boundary.kind === 'fold'
            ? `SELECT ${column(boundary.children.id)} AS parent FROM ${childrenTable(context, stage)}`
            : `SELECT rowid AS parent FROM ${rowsTable(context, stage)} WHERE fate = 0`,
        ];
  const counted = `SELECT ${[...keys, 'count(*) AS n'].join(', ')} FROM (${rows}) r${keys.length > 0 ? ` GROUP BY ${keys.join(', ')}` : ''}`;
  return `SELECT count(*) AS n FROM ${made} g LEFT JOIN (${counted}) c ON ${sameIn(keys, 'g', 'c')} WHERE COALESCE(c.n, 0) <> ${boundary.kind === 'window' ? 1 : 'g.members'}`;
}

/** The input records that the lineage and the errors do not account for: `kind`, `key`, and how many of that kind there are, `n`. */
export function discrepanciesQuery(context: SqlContext): string {
  const chain = stageAt(context, 0);
  const id = column(chain.id);
  const rows = rowsTable(context, 0);
  const ends = `(${endsQuery(context)})`;
  const input = `(${incomingIds(context, 0)})`;
  const gaps = `(${errorGaps(context)})`;
  const kinds = {
    missing: [
      `SELECT i.id FROM ${input} i LEFT JOIN ${ends} e ON e.id = i.id WHERE e.id IS NULL`,
      `SELECT id FROM ${gaps} g WHERE excess < 0`,
    ],
    extra: [
      `SELECT r.${id} AS id FROM ${rows} r LEFT JOIN ${input} i ON i.id = r.${id} WHERE i.id IS NULL`,
      `SELECT id FROM ${gaps} g WHERE excess > 0 AND least > 0`,
    ],
    doubled: [
      planMultiplies(context)
        ? `SELECT ${id} AS id FROM ${rows} GROUP BY ${columns(rowIdentity(chain)).join(', ')} HAVING count(*) > 1`
        : `SELECT id FROM ${ends} e GROUP BY id HAVING count(*) > 1`,
      `SELECT id FROM ${gaps} g WHERE excess > 0 AND least < 0`,
    ],
  };
  const found = unionAll(
    Object.entries(kinds).map(
      ([kind, queries]) => `SELECT DISTINCT '${kind}' AS kind, id FROM (${unionAll(queries)}) u`,
    ),
  );
  const numbered = `SELECT kind, id, count(*) OVER (PARTITION BY kind) AS n, row_number() OVER (PARTITION BY kind ORDER BY id) AS place FROM (${found}) f`;
  return `SELECT d.kind, d.id, d.n, t.key FROM (${numbered}) d LEFT JOIN ${item(context.inputs, 0).table} t ON t.rowid = d.id WHERE d.place <= ${MOST_NAMED} ORDER BY d.kind, d.place`;
}

function hopIds(context: SqlContext, input: number, rest: (op: Op) => string): string | undefined {
  const parts = passesOf(context).flatMap(({ chain, table, stage }) => {
    const from = table === rowsTable(context, stage) ? writtenTable(context, stage) : table;
    return chain.ops.flatMap((op) =>
      op.kind === 'hop' && op.record.input === input
        ? [`SELECT ${column(op.record.id)} AS id FROM ${from}${rest(op)}`]
        : [],
    );
  });
  return parts.length > 0 ? unionAll(parts) : undefined;
}

/** The ids, as `id`, of an input's records that the lineage names after a hop. Undefined if no hop leads to that input. */
export const linkedIds = (context: SqlContext, input: number): string | undefined => hopIds(context, input, () => '');

/** Those that were reached. An ambiguous lookup names whichever of its matches came first, and reaches none. */
export const reachedIds = (context: SqlContext, input: number): string | undefined =>
  hopIds(context, input, (op) => ` WHERE fate <> ${fateAt(op.point, 'TARGET_AMBIGUOUS')}`);
