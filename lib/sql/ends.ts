import { column, columns, sameIn, unionAll, where } from './clauses';
import { lastStage, madeTable, rowsTable, stageAt, type SqlContext } from './tables';

type Tables = Pick<SqlContext, 'plan' | 'prefix'>;

/** How a stage's row `r` leads to the row that comes into the next stage: a join, and that row's id. */
export function linkOf(context: Tables, stage: number): { join: string; id: string } {
  const { boundary } = stageAt(context, stage);
  if (boundary?.kind !== 'group') return { join: '', id: 'r.rowid' };
  return { join: ` JOIN ${madeTable(context, stage)} g ON ${sameIn(columns(boundary.by), 'r', 'g')}`, id: 'g.rowid' };
}

export const IS_ERROR = 'fate % 100 <> 0';
export const IS_FILTERED = 'fate <> 0 AND fate % 100 = 0';

export interface EndsOptions {
  /** Only the ends whose `fate` meets this condition. */
  only?: string;
  /** No row of a later stage than this is wanted or has left the chain, so those stages need not be read. */
  through?: number;
  /** Of the rows that left in the first stage that is read, only those with at least this fate. */
  least?: number;
}

/**
 * Where the rows that come into a stage end up, by the recorded links. It has a row for each way: the `id` that came in,
 * its `fate`, and the `detail` and `rowid` (as `last_row`) of the row that left the chain or reached the output.
 */
export function endsQuery(context: Tables, options: EndsOptions = {}, stage = 0): string {
  const { only, least, through = lastStage(context) } = options;
  const left = least === undefined ? 'fate <> 0' : `fate >= ${least}`;
  const id = column(stageAt(context, stage).id);
  const here = `SELECT ${id} AS id, fate, detail, rowid AS last_row FROM ${rowsTable(context, stage)}`;
  if (stage >= through) return here + where(only, least !== undefined && `(fate = 0 OR ${left})`);
  const link = linkOf(context, stage);
  const later = `SELECT r.${id} AS id, n.fate, n.detail, n.last_row FROM ${rowsTable(context, stage)} r${link.join}
JOIN (${endsQuery(context, { only, through }, stage + 1)}) n ON n.id = ${link.id} WHERE r.fate = 0`;
  return unionAll([here + where(left, only), later]);
}

/**
 * Each input record's `id` and `verdict`: 0 if any of its rows reached the output, else the fate of its first error,
 * else that of the last filter. Also whether it has a row that `passed`, `failed` or was `filtered`, as 0 or 1.
 */
export function verdictsQuery(context: Tables, multiplies: boolean, options: EndsOptions = {}, stage = 0): string {
  const flag = (condition: string): string => `CASE WHEN ${condition} THEN 1 ELSE 0 END`;
  const ends = `(${endsQuery(context, options, stage)}) e`;
  const [passed, failed, filtered] = ['fate = 0', IS_ERROR, IS_FILTERED].map(flag);
  if (!multiplies)
    return `SELECT id, fate AS verdict, ${passed} AS passed, ${failed} AS failed, ${filtered} AS filtered FROM ${ends}`;
  const verdict = `CASE WHEN min(fate) = 0 THEN 0 ELSE COALESCE(min(CASE WHEN ${IS_ERROR} THEN fate END), max(fate)) END`;
  return `SELECT id, ${verdict} AS verdict, max(${passed}) AS passed, max(${failed}) AS failed, max(${filtered}) AS filtered FROM ${ends} GROUP BY id`;
}
