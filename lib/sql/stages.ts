import { foldQuery, groupQuery, windowQuery } from './boundary';
import { column, columns, orderingSql, unionAll } from './clauses';
import type { Dialect } from './dialect';
import { nullOf } from './expression';
import { sidingQuery, sievedQuery } from './parts';
import { mayFail, passQuery, type Pass } from './pass';
import { legsOf, legsQuery, legTable, partsOf, sidingTable, sieveTable, unsievedQuery, writtenTable } from './layout';
import { attributeColumn } from './records';
import type { Statement } from './statement';
import { childrenTable, item, lastStage, madeTable, materialized, rowsTable, stageAt, type SqlContext } from './tables';
import type { Entity } from '../compiler/model';
import { arrayOf, STRING } from '../expression/types';

/** The making of one table. */
export interface Task {
  table: string;
  /** What it does, in a user's words. */
  title: string;
  /** The pass that it makes, if it is one. */
  pass?: Pass;
  statements: Statement[];
}

function passTitle({ plan }: SqlContext, stage: number): string {
  const { ops } = stageAt({ plan }, stage);
  const steps = new Set([...(stage === 0 ? [0] : []), ...ops.map(({ point }) => item(plan.points, point).step)]);
  return [...steps].map((step) => plan.steps[step]?.name).join(', ') || item(plan.steps, plan.steps.length - 1).name;
}

/** A stage's rows as `layout.ts` describes. */
function laidOut(context: SqlContext, stage: number): Statement[] {
  const { dialect } = context;
  const { bitmaps } = dialect;
  const { sieve, siding } = partsOf(context, stage);
  const store = (table: string, query: (context: SqlContext) => string): Statement[] =>
    materialized(dialect, table, (each) => query({ ...context, dialect: each }));
  const legs = legsOf(context.plan, stage);
  const written = [
    ...(siding ? store(sidingTable(context), (each) => sidingQuery(each, siding)) : []),
    ...legs.flatMap((leg) =>
      store(legTable(context, stage, leg.until), (each) => passQuery(each, { stage }, leg).query),
    ),
    dialect.view(
      writtenTable(context, stage),
      legsQuery(
        context,
        stage,
        legs.map((leg) => passQuery(context, { stage }, leg)),
      ),
    ),
  ];
  if (!sieve || !bitmaps) return written;
  return [
    ...store(sieveTable(context), (each) => bitmaps.words(sievedQuery(each, sieve), ['fate'])),
    ...written,
    dialect.view(rowsTable(context, stage), unsievedQuery(context, bitmaps)),
  ];
}

/** All that a plan computes, in order. Each task reads only the inputs and the tables before it. */
export function tasksOf(context: SqlContext): Task[] {
  return context.plan.stages.flatMap(({ boundary, keeps }, stage) => {
    const task = (table: string, title: string, query: (context: SqlContext) => string, pass?: Pass): Task => ({
      table,
      title,
      pass,
      statements: materialized(context.dialect, table, (dialect) => query({ ...context, dialect })),
    });
    const rows = task(
      rowsTable(context, stage),
      `Routing rows through ${passTitle(context, stage)}`,
      (each) => passQuery(each, { stage }).query,
      { stage },
    );
    if (context.layout) rows.statements = laidOut(context, stage);
    if (!boundary) return [rows];
    const { name } = item(context.plan.steps, boundary.step);
    const made = madeTable(context, stage);
    const alive = (...more: string[]): string =>
      `(SELECT ${[...more, ...columns(keeps)].join(', ')} FROM ${rows.table} WHERE fate = 0)`;
    if (boundary.kind === 'group')
      return [rows, task(made, `Grouping for ${name}`, (each) => groupQuery(each, boundary, alive()))];
    if (boundary.kind === 'window')
      return [
        rows,
        task(made, `Computing the window ${name}`, (each) => windowQuery(each, boundary, alive('rowid AS parent'))),
      ];
    const pass = { stage, children: true };
    const children = task(
      childrenTable(context, stage),
      `Finding the children for ${name}`,
      (each) => passQuery(each, pass).query,
      pass,
    );
    return [
      rows,
      children,
      task(made, `Folding for ${name}`, (each) => foldQuery(each, boundary, children.table, mayFail(each, pass))),
    ];
  });
}

type Finished = Pick<SqlContext, 'dialect' | 'plan' | 'prefix'>;

/** Each output column's value, in its own type. */
export const outputValues = ({ dialect, plan }: Finished): string[] =>
  plan.columns.map(({ slot, type }) =>
    type.kind === 'Decimal' || type.kind === 'Array' ? `CAST(${column(slot)} AS ${dialect.type(type)})` : column(slot),
  );

export const outputOrder = ({ plan }: Finished): string[] => columns(plan.order).map((sql) => orderingSql({ sql }));

/** The FROM clause of the output's rows. */
export const outputRows = (context: Finished): string => `${rowsTable(context, lastStage(context))} WHERE fate = 0`;

/** The outputs of mappings as the loaded records of the entity that they target. */
export function producedQuery(dialect: Dialect, entity: Entity, producers: Finished[]): string {
  const parts = producers.map((context, producer) => {
    const values = entity.attributes.map(({ name, type }, index) => {
      const { slot } = item(
        context.plan.columns,
        context.plan.columns.findIndex((each) => each.name === name),
      );
      return `TRY_CAST(${column(slot)} AS ${dialect.type(type)}) AS ${attributeColumn(index)}`;
    });
    // Without a key, a record is known by its position, so that must be the same in every run.
    const position =
      entity.key.length > 0 ? '0' : `row_number() OVER (ORDER BY ${outputOrder(context).join(', ') || 'fate'})`;
    return `SELECT ${values.join(', ')}, ${producer} AS producer, rowid AS origin, ${position} AS position FROM ${outputRows(context)}`;
  });
  const values = entity.attributes.map((_, index) => attributeColumn(index));
  const order = ['producer', 'position', ...entity.key.map((index) => orderingSql({ sql: attributeColumn(index) }))];
  const items = [
    ...values,
    'CAST(NULL AS SMALLINT) AS unread',
    `${nullOf(dialect, arrayOf(STRING))} AS raw`,
    'producer',
    'origin',
  ];
  return `SELECT ${items.join(', ')} FROM (\n${unionAll(parts)}\n) p ORDER BY ${order.join(', ')}`;
}
