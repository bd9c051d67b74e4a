/**
 * Writing a full row for each record that a filter leaves out, and carrying it through every later join, would be most
 * of a run's work. So where the engine allows, a stage's table is a view over parts:
 *
 * - Its legs. A leg ends before a hop that follows a filter, and the next takes only the rows that are still alive.
 * - The sieve, if the first filters leave out many records. Those are then kept as a bitmap for each fate.
 */
import { fateAt } from '../compiler/fates';
import type { Chain, Op, Plan } from '../compiler/plan';
import { inputsOfOp, outputsOfOp } from '../compiler/slots';
import { STRING } from '../expression/types';
import { column, columns, unionAll } from './clauses';
import type { Bitmaps } from './dialect';
import { nullOf } from './expression';
import { item, rowsTable, tablesOf, type SqlContext } from './tables';

type Named = Pick<SqlContext, 'prefix'>;

/** A stage's operations from `start` up to but not with `until`. */
export interface Leg {
  start: number;
  until: number;
}

/** The bitmaps: `word`, `bits` and `fate`. */
export const sieveTable = ({ prefix }: Named): string => `${prefix}sieve`;
export const legTable = ({ prefix }: Named, stage: number, until: number): string => `${prefix}leg${stage}_${until}`;

/** A stage's rows but for those in the sieve. */
export const writtenTable = (context: SqlContext, stage: number): string =>
  stage === 0 && context.layout?.sieve ? `${context.prefix}written` : rowsTable(context, stage);

/** How many operations the sieve takes in: those up to the last filter that has nothing but the source record to go by. */
export function sieveLength(plan: Plan): number {
  const { ops } = item(plan.stages, 0);
  const other = ops.findIndex(({ kind }) => kind !== 'filter' && kind !== 'derive' && kind !== 'check');
  return ops.slice(0, other < 0 ? undefined : other).findLastIndex(({ kind }) => kind === 'filter') + 1;
}

export const sievedFates = (plan: Plan): number[] =>
  item(plan.stages, 0)
    .ops.slice(0, sieveLength(plan))
    .flatMap(({ kind, point }) => (kind === 'filter' ? [fateAt(point, 'FILTERED')] : []));

const filters = (op: Op): boolean => op.kind === 'filter' || ('onMissing' in op && op.onMissing === 'FILTER');

/** The filters of the sieve end no leg: either they are in it, or they leave out too few rows to be worth one. */
export function legsOf(plan: Plan, stage: number): Leg[] {
  const { ops } = item(plan.stages, stage);
  const legs: Leg[] = [];
  let start = 0;
  for (const [index, op] of ops.entries()) {
    const from = Math.max(start, stage === 0 ? sieveLength(plan) : 0);
    if (op.kind !== 'hop' || !ops.slice(from, index).some(filters)) continue;
    legs.push({ start, until: index });
    start = index;
  }
  return [...legs, { start, until: ops.length }];
}

/** The slots that a pass has before an operation, of those that are read or kept from there on. */
export function liveBefore(chain: Chain, index: number): number[] {
  const later = chain.ops.slice(index);
  const unfilled = new Set(later.flatMap(outputsOfOp));
  return [...new Set([...chain.keeps, ...later.flatMap(inputsOfOp)])].filter((slot) => !unfilled.has(slot));
}

/** Each part's `rowid`s start this far from the last's. */
const SPAN = 2 ** 40;

/** The last leg's rows, and those that left in the others. `detailed` says which legs have a `detail`. */
export function legsQuery(context: SqlContext, stage: number, detailed: boolean[]): string {
  const chain = item(context.plan.stages, stage);
  const legs = legsOf(context.plan, stage);
  const parts = legs.map(({ until }, index) => {
    const [own, last] = [liveBefore(chain, until), index === legs.length - 1];
    const values = chain.keeps.map((slot) => (own.includes(slot) ? column(slot) : 'NULL'));
    const detail = detailed[index] ? 'detail' : `${nullOf(context.dialect, STRING)} AS detail`;
    const items = [`rowid${last ? '' : ` + ${(index + 1) * SPAN}`} AS rowid`, ...values, 'fate', detail];
    return `SELECT ${items.join(', ')} FROM ${legTable(context, stage, until)}${last ? '' : ' WHERE fate > 0'}`;
  });
  return unionAll(parts.reverse());
}

/** The first stage's rows. One that is in the sieve has a negative `rowid`. */
export function unsievedQuery(context: SqlContext, bitmaps: Bitmaps): string {
  const { id, keeps } = item(context.plan.stages, 0);
  const values = columns(keeps).map((name) => (name === column(id) ? 'id' : 'NULL'));
  return unionAll([
    `SELECT * FROM ${writtenTable(context, 0)}`,
    `SELECT ${['-1 - id', ...values, 'fate', 'NULL'].join(', ')} FROM (${bitmaps.ids(sieveTable(context), ['fate'])}) i`,
  ]);
}

/** What drops all of a run's tables. */
export function dropsOf(context: SqlContext): string[] {
  const { dialect, plan, layout } = context;
  const stages = layout ? [...plan.stages.keys()] : [];
  const views = new Set(stages.flatMap((stage) => [rowsTable(context, stage), writtenTable(context, stage)]));
  const parts = [
    ...stages.flatMap((stage) => legsOf(plan, stage).map(({ until }) => legTable(context, stage, until))),
    ...(layout?.sieve ? [sieveTable(context)] : []),
  ];
  const tables = [...tablesOf(context).filter((name) => !views.has(name)), ...parts];
  return [
    ...[...views].map((name) => dialect.drop(name, 'view')),
    ...tables.map((name) => dialect.drop(name, 'table')),
  ];
}
