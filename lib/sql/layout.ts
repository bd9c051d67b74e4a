/**
 * Writing a full row for each record that a filter leaves out, and carrying it through every later join, would be most
 * of a run's work. So where the engine allows, a stage's table is a view over parts:
 *
 * - Its legs. A leg ends before a hop that follows a filter, and the next takes only the rows that are still alive.
 * - The sieve, if the first filters leave out many records. Those are then kept as a bitmap for each fate.
 * - The siding, if the filters after the first lookups leave out many. Those rows are then kept as just their ids.
 *
 * Each part picks its own rows from the inputs, so the ledger's proof that they are all there, once, can still fail.
 */
import { fateAt } from '../compiler/fates';
import type { Chain, Op, Plan } from '../compiler/plan';
import { idsOf, inputsOfOp, outputsOfOp } from '../compiler/slots';
import { STRING } from '../expression/types';
import { column, columns, unionAll } from './clauses';
import type { Bitmaps } from './dialect';
import { nullOf } from './expression';
import { item, rowsTable, tablesOf, type Layout, type SqlContext } from './tables';

type Named = Pick<SqlContext, 'prefix'>;

/** A stage's operations from `start` up to but not with `until`. */
export interface Leg {
  start: number;
  until: number;
}

/** The bitmaps: `word`, `bits` and `fate`. */
export const sieveTable = ({ prefix }: Named): string => `${prefix}sieve`;
export const sidingTable = ({ prefix }: Named): string => `${prefix}siding`;
export const legTable = ({ prefix }: Named, stage: number, until: number): string => `${prefix}leg${stage}_${until}`;

/** A stage's rows but for those in the sieve. */
export const writtenTable = (context: SqlContext, stage: number): string =>
  stage === 0 && context.layout?.sieve ? `${context.prefix}written` : rowsTable(context, stage);

/** How many of some operations there are up to the last filter that comes before any that does not `fit`. */
function filteringLength(ops: Op[], fits: (op: Op) => boolean): number {
  const other = ops.findIndex((op) => op.kind !== 'filter' && op.kind !== 'derive' && op.kind !== 'check' && !fits(op));
  return ops.slice(0, other < 0 ? undefined : other).findLastIndex(({ kind }) => kind === 'filter') + 1;
}

/** How many operations the sieve takes in: those up to the last filter that has nothing but the source record to go by. */
const sieveLength = (plan: Plan): number => filteringLength(item(plan.stages, 0).ops, () => false);

/** The rows that have one of these `fates` after the first stage's operations up to but not with `until`. */
export interface Part {
  until: number;
  fates: number[];
}

function partOf(plan: Plan, start: number, until: number): Part | undefined {
  const ops = item(plan.stages, 0).ops.slice(start, until);
  const fates = ops.flatMap(({ kind, point }) => (kind === 'filter' ? [fateAt(point, 'FILTERED')] : []));
  return fates.length > 0 ? { until, fates } : undefined;
}

/** What the sieve would take. */
export const sieveOf = (plan: Plan): Part | undefined => partOf(plan, 0, sieveLength(plan));

/** What the siding would take: the first leg's other filters, while its lookups are sure, and so cheap to make twice. */
export function sidingOf(plan: Plan, { sieve, sure }: Omit<Layout, 'siding'>): Part | undefined {
  const ops = item(plan.stages, 0).ops.slice(0, item(legsOf(plan, 0), 0).until);
  const until = filteringLength(ops, (op) => op.kind === 'hop' && sure.includes(op.record.id));
  return until > sieveLength(plan) ? partOf(plan, sieve ? sieveLength(plan) : 0, until) : undefined;
}

/** The parts that a stage has beside its legs. */
export function partsOf({ plan, layout }: SqlContext, stage = 0): { sieve?: Part; siding?: Part } {
  if (!layout || stage > 0) return {};
  return {
    sieve: layout.sieve ? sieveOf(plan) : undefined,
    siding: layout.siding ? sidingOf(plan, layout) : undefined,
  };
}

/** The slots that a row of the siding keeps. */
export function sidingIds(plan: Plan, { until }: Part): number[] {
  const chain = item(plan.stages, 0);
  return idsOf({ ...chain, ops: chain.ops.slice(0, until) });
}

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

/** What a leg's table can hold: rows that left the chain, and a `detail` for them. */
export interface Written {
  loses: boolean;
  detailed: boolean;
}

/** The last leg's rows, and those that left in the others or to the siding. */
export function legsQuery(context: SqlContext, stage: number, written: Written[]): string {
  const chain = item(context.plan.stages, stage);
  const legs = legsOf(context.plan, stage);
  const select = (span: number, own: number[], fate: string, hasDetail = false): string => {
    const values = chain.keeps.map((slot) => (own.includes(slot) ? column(slot) : 'NULL'));
    const detail = hasDetail ? 'detail' : `${nullOf(context.dialect, STRING)} AS detail`;
    return `SELECT ${[`rowid${span > 0 ? ` + ${span * SPAN}` : ''} AS rowid`, ...values, fate, detail].join(', ')}`;
  };
  const parts = legs.flatMap(({ until }, index) => {
    const { loses, detailed } = item(written, index);
    const last = index === legs.length - 1;
    // DuckDB would see that such a leg adds no rows, and then forget the ranges of the others' ids.
    if (!last && !loses) return [];
    const items = select(last ? 0 : index + 1, liveBefore(chain, until), 'fate', detailed);
    return `${items} FROM ${legTable(context, stage, until)}${last ? '' : ' WHERE fate > 0'}`;
  });
  const { siding } = partsOf(context, stage);
  if (siding) {
    const fate = siding.fates.length === 1 ? String(siding.fates[0]) : 'fate';
    parts.unshift(`${select(legs.length, sidingIds(context.plan, siding), fate)} FROM ${sidingTable(context)}`);
  }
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
    ...(layout?.siding ? [sidingTable(context)] : []),
  ];
  const tables = [...tablesOf(context).filter((name) => !views.has(name)), ...parts];
  return [
    ...[...views].map((name) => dialect.drop(name, 'view')),
    ...tables.map((name) => dialect.drop(name, 'table')),
  ];
}
