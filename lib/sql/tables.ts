import type { Chain, Hop, Plan, Stage } from '../compiler/plan';
import { INTEGER, type Type } from '../expression/types';
import type { Dialect } from './dialect';
import type { Statement } from './statement';

/** An input's checked table, which `records.ts` describes. */
export interface InputTable {
  table: string;
  /** How many of its records are invalid, if that is known. With none, the SQL need not look. */
  invalid?: number;
  /** If false, it has no attributes, but says with `input` which records were the mapping's input. */
  hasValues?: boolean;
}

/** How a run that is under way is computed and kept. */
export interface Layout {
  /** Whether the first stage has these parts: see `layout.ts`. */
  sieve: boolean;
  siding: boolean;
  /** The records that every row has, by the slots of their ids: see `lookups.ts`. */
  sure: number[];
}

/** All that the SQL of one run of one plan is written from. */
export interface SqlContext {
  dialect: Dialect;
  plan: Plan;
  /** Starts the name of each table. */
  prefix: string;
  inputs: InputTable[];
  /** The epoch that the mapping reads: its own, or the run's. */
  epoch?: string;
  layout?: Layout;
  /** Whether the first stage's rows have their source record's key attributes. */
  keyed?: boolean;
  /** Leaves out what is only there for the text of errors, for people to read the SQL. */
  brief?: boolean;
}

type Named = Pick<SqlContext, 'prefix'>;

/**
 * A stage's rows, alive or not: `rowid`, a column for each slot that it keeps, `fate`, and for an error its `detail`.
 * The output is the last stage's rows whose fate is 0.
 */
export const rowsTable = ({ prefix }: Named, stage: number): string => `${prefix}rows${stage}`;

/** The children of a FOLD, with the same columns as a stage's rows, but a `detail` only if one can fail. */
export const childrenTable = ({ prefix }: Named, stage: number): string => `${prefix}children${stage}`;

/**
 * What a stage's boundary makes, with a column for each of its slots. A group has its `rowid`, the columns that it was
 * grouped by, and how many `members` it has. A fold and a window have the `parent` row; a fold also the `fate` and
 * `detail` of a child that failed, and a window the row's `position` in its partition.
 */
export const madeTable = ({ prefix }: Named, stage: number): string => `${prefix}made${stage}`;

/** The error records: see `errors.ts`. */
export const errorsTable = ({ prefix }: Named): string => `${prefix}errors`;

export function tablesOf(context: Named & Pick<SqlContext, 'plan'>): string[] {
  const ofStages = context.plan.stages.flatMap(({ boundary }, stage) => [
    rowsTable(context, stage),
    ...(boundary ? [madeTable(context, stage)] : []),
    ...(boundary?.kind === 'fold' ? [childrenTable(context, stage)] : []),
  ]);
  return [...ofStages, errorsTable(context)];
}

/** An item that a plan's own indexes promise. */
export function item<T>(list: readonly T[], index: number): T {
  const found = list[index];
  if (found === undefined) throw new Error(`A plan refers to item ${index} of ${list.length}.`);
  return found;
}

export const stageAt = ({ plan }: Pick<SqlContext, 'plan'>, index: number): Stage => item(plan.stages, index);
export const typeOf = ({ plan }: Pick<SqlContext, 'plan'>, slot: number): Type => plan.slots[slot]?.type ?? INTEGER;
export const lastStage = ({ plan }: Pick<SqlContext, 'plan'>): number => plan.stages.length - 1;

/** Each pass of a plan with its table: the stages, and the children of its folds. */
export function passesOf(context: Named & Pick<SqlContext, 'plan'>): { chain: Chain; table: string; stage: number }[] {
  return context.plan.stages.flatMap((chain, stage) => [
    { chain, table: rowsTable(context, stage), stage },
    ...(chain.boundary?.kind === 'fold'
      ? [{ chain: chain.boundary.children, table: childrenTable(context, stage), stage }]
      : []),
  ]);
}

/** Every hop of a plan, those of its folds too, in order. */
export const hopsOf = (plan: Plan): Hop[] =>
  passesOf({ plan, prefix: '' }).flatMap(({ chain }) => chain.ops.filter((op) => op.kind === 'hop'));

/** Statements that store a query's rows, in their fast form too where the dialect has one. */
export function materialized(dialect: Dialect, table: string, query: (dialect: Dialect) => string): Statement[] {
  const careful = dialect.materialize(table, query(dialect));
  const fast = dialect.fast?.materialize(table, query(dialect.fast)) ?? careful;
  return careful.map((sql, index) => (fast[index] === sql ? sql : { sql: item(fast, index), careful: sql }));
}
