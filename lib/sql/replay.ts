import type { Chain } from '../compiler/plan';
import { idsOf, linksOf, outputsOfBoundary, outputsOfOp, admissionsOf } from '../compiler/slots';
import { slotsOf } from '../expression/typed';
import { column, columns } from './clauses';
import { emit } from './expression';
import { chainOf, type Pass } from './pass';
import { Pipeline } from './pipeline';
import { attributeColumn } from './records';
import { childrenTable, item, madeTable, rowsTable, stageAt, type SqlContext } from './tables';

/** Where a replay takes the values that its pass does not compute. */
export interface ReplaySources {
  /** An input's records, with `rowid` and the attributes that are wanted. */
  records(input: number): string;
  /** What a stage's boundary made, with its `rowid` or `parent` and the slots that are wanted. */
  made(stage: number): string;
  /** A stage's rows of the given ids, with `row_id` and the slots. */
  rows(stage: number, ids: string, slots: number[]): string;
}

/** The slots of a pass's lineage: what it is made of, and where it goes. */
export function lineageOf(context: Pick<SqlContext, 'plan'>, pass: Pass): number[] {
  const stage = stageAt(context, pass.stage);
  const links = !pass.children
    ? linksOf(stage)
    : stage.boundary?.kind === 'fold'
      ? admissionsOf(stage.boundary.measures)
      : [];
  return [...new Set([...idsOf(chainOf(context, pass)), ...links])];
}

export const tableOf = (context: Pick<SqlContext, 'prefix'>, { stage, children }: Pass): string =>
  (children ? childrenTable : rowsTable)(context, stage);

/** The lineage of a pass's rows `r`, with their `row_id` and `fate`. `rest` may join and must choose the rows. */
export const lineageQuery = (context: SqlContext, pass: Pass, rest: string): string =>
  `SELECT ${['r.rowid AS row_id', 'r.fate', ...columns(lineageOf(context, pass), 'r')].join(', ')} FROM ${tableOf(context, pass)} r ${rest}`;

/** The slots, and all that a pass computes them from. */
export function neededIn({ ops }: Chain, slots: Iterable<number>, known: number[] = []): Set<number> {
  const needed = new Set(slots);
  for (const op of ops.toReversed()) {
    if (op.kind === 'derive' && needed.has(op.slot) && !known.includes(op.slot)) slotsOf([op.expr], needed);
    if (op.kind === 'explode' && needed.has(op.element) && !known.includes(op.element)) needed.add(op.array);
  }
  return needed;
}

/** Those of the slots that come into a pass from before it. */
export function incomingOf(chain: Chain, slots: Iterable<number>): number[] {
  const own = new Set([chain.id, ...chain.ops.flatMap(outputsOfOp)]);
  return [...slots].filter((slot) => !own.has(slot));
}

/** The values as the run had them. */
export function storedSources(context: SqlContext): ReplaySources {
  const sources: ReplaySources = {
    records: (input) => item(context.inputs, input).table,
    made: (stage) => madeTable(context, stage),
    rows: (stage, ids, slots) =>
      `(${replayQuery(context, { stage }, `(${lineageQuery(context, { stage }, `WHERE r.fate = 0 AND r.rowid IN (${ids})`)})`, slots, sources)})`,
  };
  return sources;
}

/**
 * Computes slots again for some recorded rows of a pass, from the records that their lineage names. Nothing is
 * filtered or matched anew. `rows` is a relation of `lineageQuery`; the result has its columns, and the slots.
 */
export function replayQuery(
  context: SqlContext,
  pass: Pass,
  rows: string,
  slots: number[],
  sources = storedSources(context),
): string {
  const { plan, dialect } = context;
  const chain = chainOf(context, pass);
  const recorded = lineageOf(context, pass);
  const wanted = [...neededIn(chain, slots, recorded)].filter((slot) => !recorded.includes(slot));
  const id = `r.${column(chain.id)}`;
  const items: string[] = [];
  const joins: string[] = [];
  function take(from: () => string, on: (alias: string) => string, own: number[], name = column): void {
    if (own.length === 0) return;
    const alias = `j${joins.length}`;
    joins.push(` LEFT JOIN ${from()} ${alias} ON ${on(alias)}`);
    items.push(...own.map((slot) => `${alias}.${name(slot)} AS ${column(slot)}`));
  }
  for (const { id: record, input, attributes } of plan.records.filter((each) => idsOf(chain).includes(each.id))) {
    const own = attributes.filter((slot) => wanted.includes(slot));
    take(
      () => sources.records(input),
      (alias) => `${alias}.rowid = r.${column(record)}`,
      own,
      (slot) => attributeColumn(attributes.indexOf(slot)),
    );
  }
  const before = pass.children ? pass.stage : pass.stage - 1;
  const boundary = pass.children ? undefined : plan.stages[before]?.boundary;
  const incoming = before < 0 ? [] : incomingOf(chain, wanted);
  const made = incoming.filter((slot) => boundary && outputsOfBoundary(boundary).includes(slot));
  const passed = incoming.filter((slot) => !made.includes(slot));
  take(
    () => sources.made(before),
    (alias) => `${alias}.${boundary?.kind === 'group' ? 'rowid' : 'parent'} = ${id}`,
    made,
  );
  take(
    () => sources.rows(before, `SELECT ${id} FROM ${rows} r`, passed),
    (alias) => `${alias}.row_id = ${id}`,
    passed,
  );

  const pipeline = new Pipeline(`SELECT ${['r.*', ...items].join(', ')} FROM ${rows} r${joins.join('')}`);
  for (const op of chain.ops) {
    if (op.kind === 'derive' && wanted.includes(op.slot))
      pipeline.define(column(op.slot), emit({ dialect, pipeline }, op.expr).sql);
    if (op.kind === 'explode' && wanted.includes(op.element))
      pipeline.define(column(op.element), dialect.element(column(op.array), column(op.position)));
  }
  return pipeline.select(['s.*']);
}
