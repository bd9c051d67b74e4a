import { fateBase } from '../compiler/fates';
import type { Chain, Op } from '../compiler/plan';
import { inputsOfOp, outputsOfBoundary } from '../compiler/slots';
import { STRING } from '../expression/types';
import { column, columns, where } from './clauses';
import { nullOf } from './expression';
import { legTable, liveBefore, partsOf, type Leg, type Part, type Written } from './layout';
import { countChildren, writeHop, type Ahead } from './hop';
import { writeSureLookup } from './lookups';
import { Pipeline } from './pipeline';
import { attributeColumn, inEpoch } from './records';
import { Router } from './route';
import { item, madeTable, rowsTable, stageAt, type SqlContext } from './tables';

/** One pass of a plan: a stage, or the children of the fold that ends it. */
export interface Pass {
  stage: number;
  children?: boolean;
}

export function chainOf(context: Pick<SqlContext, 'plan'>, { stage, children }: Pass): Chain {
  const chain = stageAt(context, stage);
  return children && chain.boundary?.kind === 'fold' ? chain.boundary.children : chain;
}

/** Which of the source's records are the mapping's input, and their `bad`. */
export function sourceScope({ dialect, plan, epoch, inputs }: SqlContext, alias = ''): ReturnType<typeof inEpoch> {
  const { entity } = item(plan.inputs, 0);
  if (inputs[0]?.hasValues === false) return { ...inEpoch(dialect, entity, undefined, alias), condition: 'input' };
  return inEpoch(dialect, entity, plan.epoch === undefined ? undefined : epoch, alias);
}

/** The ids of the rows that come into a stage, as `id`. */
export function incomingIds(context: SqlContext, stage: number): string {
  if (stage === 0)
    return `SELECT rowid AS id FROM ${item(context.inputs, 0).table}${where(sourceScope(context).condition)}`;
  if (stageAt(context, stage - 1).boundary?.kind === 'group')
    return `SELECT rowid AS id FROM ${madeTable(context, stage - 1)}`;
  return `SELECT rowid AS id FROM ${rowsTable(context, stage - 1)} WHERE fate = 0`;
}

function fromSource(context: SqlContext, used: ReadonlySet<number>): Router {
  const { plan } = context;
  const record = item(plan.records, 0);
  const { table, invalid } = item(context.inputs, 0);
  const { condition, bad } = sourceScope(context);
  const mayFail = invalid !== 0 || bad !== 'bad';
  const values = record.attributes.flatMap((slot, index) =>
    used.has(slot) ? [`${attributeColumn(index)} AS ${column(slot)}`] : [],
  );
  const items = [
    `rowid AS ${column(record.id)}`,
    ...values,
    ...(mayFail ? [`${fateBase(0)} + ${bad} % 100 AS read_fate`] : []),
  ];
  const router = new Router(
    context,
    new Pipeline(`SELECT ${items.join(', ')}\n  FROM ${table}${where(condition)}`, item(plan.inputs, 0).entity.name),
  );
  if (mayFail) router.inherit('read_fate');
  return router;
}

function open(context: SqlContext, pass: Pass, used: ReadonlySet<number>): Router {
  const id = column(chainOf(context, pass).id);
  const among = (slots: number[], alias: string): string[] =>
    columns(
      slots.filter((slot) => used.has(slot)),
      alias,
    );
  const start = (items: string[], from: string): Router =>
    new Router(context, new Pipeline(`SELECT ${[`r.rowid AS ${id}`, ...items].join(', ')}\n  FROM ${from}`));
  if (pass.children)
    return start(
      among(stageAt(context, pass.stage).keeps, 'r'),
      `${rowsTable(context, pass.stage)} r WHERE r.fate = 0`,
    );
  const before = pass.stage - 1;
  const { boundary, keeps } = context.plan.stages[before] ?? { keeps: [] };
  if (!boundary) return fromSource(context, used);
  if (boundary.kind === 'group')
    return start(among(outputsOfBoundary(boundary), 'r'), `${madeTable(context, before)} r`);
  const fails = boundary.kind === 'fold' && mayFail(context, { stage: before, children: true });
  const failure = fails ? ['m.fate AS fold_fate', 'm.detail AS fold_detail'] : [];
  // A window has made a row of each; a fold only of those that have children.
  const join = boundary.kind === 'window' ? 'JOIN' : 'LEFT JOIN';
  const from = `${rowsTable(context, before)} r ${join} ${madeTable(context, before)} m ON m.parent = r.rowid WHERE r.fate = 0`;
  const router = start([...among(keeps, 'r'), ...among(outputsOfBoundary(boundary), 'm'), ...failure], from);
  if (fails) router.inherit('fold_fate', 'fold_detail');
  return router;
}

function write(router: Router, op: Op, ahead: Ahead): void {
  const { pipeline, context } = router;
  const { point } = op;
  switch (op.kind) {
    case 'derive':
      return void pipeline.define(column(op.slot), router.value(point, op.expr));
    case 'filter':
      return router.keepIf(point, router.judged.get(point) ?? router.value(point, op.condition));
    case 'check':
      return router.exit(point, op.code, `NOT ${router.value(point, op.condition)}`);
    case 'warn':
      return;
    case 'hop':
      return (context.layout?.sure.includes(op.record.id) ? writeSureLookup : writeHop)(router, op, ahead);
    case 'unique': {
      const partition = [router.fate(), ...columns(op.key)].filter(Boolean).join(', ');
      return router.exit(point, 'DUPLICATE_KEY', pipeline.once(`count(*) OVER (PARTITION BY ${partition}) > 1`));
    }
    case 'explode': {
      const [array, position] = [column(op.array), column(op.position)];
      pipeline.extend([`${context.dialect.positions(router.whileAlive(array))} AS ${position}`]);
      pipeline.define(column(op.element), context.dialect.element(array, position));
      if (op.onMissing !== 'KEEP')
        router.exit(point, op.onMissing === 'ERROR' ? 'TARGET_MISSING' : 'FILTERED', `${position} IS NULL`);
    }
  }
}

/**
 * Writes a pass's operations from `start`, which is 0 or the start of a leg, up to but not with the one at `until`. The rows
 * that go to the `others` are left out.
 */
export function route(
  context: SqlContext,
  pass: Pass,
  { start = 0, until }: Partial<Leg> = {},
  others: (Part | undefined)[] = [],
): Router {
  const { plan } = context;
  const chain = chainOf(context, pass);
  const used = new Set([...chain.keeps, ...chain.ops.flatMap(inputsOfOp)]);
  const carried = `SELECT ${columns(liveBefore(chain, start)).join(', ')} FROM ${legTable(context, pass.stage, start)} WHERE fate = 0`;
  const router = start === 0 ? open(context, pass, used) : new Router(context, new Pipeline(carried));
  const ops = chain.ops.slice(start, until);
  const forgetsFiltered = pass.children === true && context.layout !== undefined;
  for (const [index, op] of ops.entries()) {
    const { name } = item(plan.steps, item(plan.points, op.point).step);
    const { note } = router.pipeline;
    if (op.kind === 'hop') router.fate();
    router.pipeline.note = note === undefined || note.endsWith(name) ? (note ?? name) : `${note} - ${name}`;
    write(router, op, { used, ops: ops.slice(index + 1), forgetsFiltered });
    for (const part of others) if (part?.until === start + index + 1) router.drop(part.fates);
  }
  return router;
}

/** Whether a row of a pass can fail after it has been read. */
export const mayFail = (context: SqlContext, pass: Pass): boolean => route(context, pass).detail() !== undefined;

/** The rows of a pass, or of one leg of it, each with its fate. A row that has no children is no row of a fold's children. */
export function passQuery(context: SqlContext, pass: Pass, leg?: Leg): Written & { query: string } {
  const chain = chainOf(context, pass);
  const router = route(context, pass, leg, leg && Object.values(partsOf(context, pass.stage)));
  const fate = router.fate() ?? '0';
  const detail = context.brief ? undefined : router.detail();
  // Even a column of nulls takes time to write, so a leg leaves it to the view over it.
  const details =
    detail || !(leg || context.brief || pass.children)
      ? [`${detail ?? nullOf(context.dialect, STRING)} AS detail`]
      : [];
  const items = [...columns(liveBefore(chain, leg?.until ?? chain.ops.length)), `${fate} AS fate`, ...details];
  return {
    query: router.pipeline.select(items, where(pass.children && `(${fate} = 0 OR ${fate} % 100 <> 0)`)),
    loses: fate !== '0',
    detailed: detail !== undefined,
  };
}

/** How many rows, as `n`, a 1:N hop or an EXPLODE would leave, found without making them. */
export function fanOutQuery(context: SqlContext, pass: Pass, index: number): string {
  const router = route(context, pass, { until: index });
  const op = item(chainOf(context, pass).ops, index);
  const count =
    op.kind === 'hop'
      ? countChildren(router, op)
      : op.kind === 'explode'
        ? router.whileAlive(context.dialect.arrayLength(column(op.array)))
        : '1';
  return router.pipeline.select([`COALESCE(sum(CAST(GREATEST(COALESCE(${count}, 1), 1) AS DOUBLE)), 0) AS n`]);
}
