/** The queries that prove a run's ledger. They read only the run's lineage and the ids of its inputs. */
import { fateBase } from '../compiler/fates';
import type { Chain, Op } from '../compiler/plan';
import { idOfOp, multiplies } from '../compiler/slots';
import { column, columns, sameIn, unionAll } from './clauses';
import { endsQuery, verdictsQuery } from './ends';
import { failuresQuery } from './errors';
import { incomingIds } from './pass';
import type { Statement } from './statement';
import { childrenTable, errorsTable, item, madeTable, passesOf, rowsTable, stageAt, type SqlContext } from './tables';

/** The most keys of each kind of discrepancy that are named. */
export const MOST_NAMED = 100;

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
const distinctRows = (table: string, slots: number[], condition = 'TRUE'): string =>
  count(`SELECT DISTINCT ${columns(slots).join(', ')} FROM ${table} WHERE ${condition}`);

/** How many rows of each stage have each fate: `stage`, `fate`, `n`. */
export const fatesQuery = (context: SqlContext): string =>
  unionAll(
    context.plan.stages.map(
      (_, stage) => `SELECT ${stage} AS stage, fate, count(*) AS n FROM ${rowsTable(context, stage)} GROUP BY fate`,
    ),
  );

/**
 * One row of counts, each taken from the tables on its own so that they can disagree: for each stage `in` rows, `distinct`
 * rows and the `members` of its groups; for each point that multiplies or warns, the rows that it `meets` or `warns` of.
 */
export function countsQuery(context: SqlContext): string {
  const items = context.plan.stages.flatMap((chain, stage) => {
    const table = rowsTable(context, stage);
    const perOp = chain.ops.flatMap((op) => {
      if (multiplies(op))
        return [`${distinctRows(table, rowIdentity(chain, op), reaches(op.point))} AS meets${op.point}`];
      return op.kind === 'warn'
        ? [
            `${distinctRows(table, rowIdentity(chain, op), `${column(op.slot)} AND ${reaches(op.point)}`)} AS warns${op.point}`,
          ]
        : [];
    });
    const made = madeTable(context, stage);
    const sum = `(SELECT CAST(COALESCE(sum(members), 0) AS BIGINT) FROM ${made})`;
    const { kind } = chain.boundary ?? {};
    return [
      `${count(incomingIds(context, stage))} AS in${stage}`,
      ...(chain.ops.some(multiplies) ? [`${distinctRows(table, rowIdentity(chain))} AS distinct${stage}`] : []),
      ...(kind ? [`${kind === 'window' ? `(SELECT count(*) FROM ${made})` : sum} AS members${stage}`] : []),
      ...(kind === 'fold' ? [`(SELECT count(*) FROM ${childrenTable(context, stage)}) AS children${stage}`] : []),
      ...perOp,
    ];
  });
  return `SELECT ${items.join(',\n  ')}`;
}

/** Whether, as `same`, the ids in a stage's rows are just those that came into it. `most` bounds them. */
export function sameIdsQuery(context: SqlContext, stage: number, most: number): Statement {
  const recorded = `SELECT ${column(stageAt(context, stage).id)} AS id FROM ${rowsTable(context, stage)}`;
  const incoming = incomingIds(context, stage);
  const careful = `SELECT count(*) = 0 AS same FROM (${incoming}) a FULL JOIN (${recorded}) b ON a.id = b.id WHERE a.id IS NULL OR b.id IS NULL`;
  const bits = context.dialect.idSet?.('id', most).set;
  if (!bits) return careful;
  return {
    careful,
    sql: `SELECT a.bits IS NOT DISTINCT FROM b.bits AND b.whole AS same FROM (SELECT ${bits} AS bits FROM (${incoming}) i) a, (SELECT ${bits} AS bits, count(id) = count(*) AS whole FROM (${recorded}) r) b`,
  };
}

/** How many input records, as `n`, have each `verdict` and each mix of rows that `passed`, `failed` and were `filtered`. */
export const tallyQuery = (context: SqlContext, exact: boolean, through?: number): string =>
  `SELECT verdict, passed, failed, filtered, count(*) AS n FROM (${verdictsQuery(context, exact || planMultiplies(context), through)}) v GROUP BY verdict, passed, failed, filtered`;

/** The ids of the records with more or fewer error records than failed rows, with the `excess`. */
const errorGaps = (context: SqlContext, through?: number): string =>
  `SELECT id, sum(n) AS excess, min(n) AS least FROM (SELECT id, fate, -1 AS n FROM (${failuresQuery(context, through)}) f UNION ALL SELECT record, fate, 1 FROM ${errorsTable(context)}) u GROUP BY id, fate HAVING sum(n) <> 0`;

/** How many error `records` there are, and for how many source records they are `wrong`. */
export const errorCheckQuery = (context: SqlContext, through?: number): string =>
  `SELECT (SELECT count(*) FROM ${errorsTable(context)}) AS records, ${count(errorGaps(context, through))} AS wrong`;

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

/** The ids, as `id`, of an input's records that some hop has led to. Undefined if no hop leads to that input. */
export function reachedIds(context: SqlContext, input: number): string | undefined {
  const parts = passesOf(context).flatMap(({ chain, table }) =>
    chain.ops.flatMap((op) =>
      op.kind === 'hop' && op.record.input === input ? [`SELECT ${column(op.record.id)} AS id FROM ${table}`] : [],
    ),
  );
  return parts.length > 0 ? unionAll(parts) : undefined;
}

/** How many different ids, as `n`, a query has. */
export function distinctIdsQuery({ dialect }: SqlContext, ids: string, most: number): Statement {
  const careful = `SELECT count(DISTINCT id) AS n FROM (${ids}) i`;
  const size = dialect.idSet?.('id', most).size;
  return size ? { careful, sql: `SELECT ${size} AS n FROM (${ids}) i` } : careful;
}
