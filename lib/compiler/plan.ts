import type { Expr } from '../expression/typed';
import type { Type } from '../expression/types';
import type { ValuePath } from '../project/diagnostic';
import type { Cardinality } from '../project/schema/common';
import type { ExecutionDocument } from '../project/schema/config';
import type { MorphismDocument, Strategy } from '../project/schema/mapping';
import type { ErrorCode } from './fates';
import type { Entity } from './model';

/**
 * A checked mapping, as plain data. Run folders store it, so its shape is part of their format.
 *
 * Every value that a row has is a numbered slot, and so is the id of every record that it is made of. The chain is
 * cut into stages wherever rows must meet (a group, a fold, a window). Within a stage no row is dropped: one that
 * is filtered or fails carries its fate to the stage's end.
 */
export interface Plan {
  mapping: string;
  target: string;
  /** `source.epoch` as it was written. */
  epoch?: string;
  /** Whether a run must be given an epoch. */
  needsEpoch: boolean;
  /** Whether the checks of grain hold only if the epoch selects one snapshot of the source. */
  needsOneSnapshot: boolean;
  execution: Execution;
  /** The first is the source. */
  inputs: PlanInput[];
  slots: Slot[];
  records: PlanRecord[];
  steps: PlanStep[];
  /** The places where a row can leave the chain, in order. A fate names one. */
  points: Point[];
  stages: Stage[];
  /** A number has `noTotal` if its sum over several rows would mean nothing, or count something twice. */
  columns: { name: string; type: Type; slot: number; noTotal?: boolean }[];
  /** Indexes of the key's columns. */
  key: number[];
  /** The slots that the output is ordered by: its key, then what breaks ties. */
  order: number[];
}

export type Execution = Required<Omit<ExecutionDocument, 'error_limit' | 'mode'>> &
  Pick<ExecutionDocument, 'error_limit'>;

export interface PlanInput {
  entity: Entity;
  /** For a Delta table: a version, or the one at the end of the run's epoch. */
  version?: { exact: string } | 'epoch';
  /** The mappings whose outputs are its records, if it has no binding. */
  upstream: Plan[];
}

export interface Slot {
  /** In a user's words, such as `customer.name`. */
  label: string;
  type: Type;
  /** The expression that a `derive` computes it from. */
  expr?: Expr;
  /** The SUM or COUNT whose result it is, so that it can be split into contributions. */
  total?: number;
}

/** The source record, or a record that a hop leads to. */
export interface PlanRecord {
  /** The slot of its id, which is null where there was no match. */
  id: number;
  input: number;
  /** The relationships that lead to it. */
  path: string[];
  /** The slot of each attribute. */
  attributes: number[];
}

/** How a step can be undone: wholly, but for rows that it drops, by its recorded groups, or neither way alone. */
export type AdjointClass = 'isomorphism' | 'embedding' | 'projection' | 'lossy';

export interface PlanStep {
  name: string;
  /** The first step reads the source, and the last makes the projections. */
  type: MorphismDocument['type'] | 'READ' | 'OUTPUT';
  /** The grain after the step: its level, and what one row stands for. */
  level: string;
  grain: string;
  cardinality: Cardinality;
  adjoint: AdjointClass;
  /** The stage in which the step ends. */
  stage: number;
  /** What is in scope after it, by the names that an expression would use. */
  fields: { name: string; slot: number }[];
}

export interface Point {
  step: number;
  /** The step's name, and the field or rule within it. */
  label: string;
  /** What a row must meet to pass. */
  expected: string;
  /** The slots whose values explain why a row did not. */
  shows: number[];
  /** Where the mapping says so. */
  at: ValuePath;
}

export type TimeChoice =
  { mode: 'SAME_EPOCH' | 'LATEST' } | { mode: 'EXACT'; version: string } | { mode: 'AS_OF'; at?: number };
export type OnMissing = 'ERROR' | 'FILTER' | 'KEEP';

export interface Hop {
  kind: 'hop';
  record: PlanRecord;
  /** The id of the record that the hop leaves. */
  from: number;
  cardinality: Cardinality;
  /** Each slot must equal the target's attribute of that index. */
  keys: { slot: number; attribute: number }[];
  onMissing: OnMissing;
  /** Whether two records on this side could share a 1:1 target. */
  mayShare: boolean;
  /** Whether no two rows have the same join key, so that no target is joined twice. */
  keyIsUnique: boolean;
  time?: TimeChoice;
  strategy?: Strategy;
}

export type Operation =
  | { kind: 'derive'; slot: number; expr: Expr }
  /** Rows for which the condition is not true are filtered. */
  | { kind: 'filter'; condition: Expr }
  /** Rows for which the condition is false fail. */
  | { kind: 'check'; condition: Expr; code: ErrorCode }
  /** Rows for which the slot is true are counted. */
  | { kind: 'warn'; slot: number; rule: string }
  /** Every row whose key another has too fails. */
  | { kind: 'unique'; key: number[] }
  | { kind: 'explode'; array: number; element: number; position: number; onMissing: OnMissing }
  | Hop;
export type Op = Operation & { point: number };

/** One pass over the rows of a table. */
export interface Chain {
  /** The slot of the id of the row that came in. */
  id: number;
  ops: Op[];
  /** The slots that its table stores. */
  keeps: number[];
}

export interface Stage extends Chain {
  /** What is made of its rows for the next stage. The last stage has none: its rows are the output. */
  boundary?: Boundary;
}

export interface Ordering {
  slot: number;
  descending: boolean;
  nullsFirst?: boolean;
}

/** One of the monoids that every aggregation is composed of. It is null over nothing, and where it overflows. */
export interface Measure {
  slot: number;
  kind: 'SUM' | 'COUNT' | 'COUNT_DISTINCT' | 'MIN' | 'MAX' | 'STDDEV' | 'TOP_N' | 'FIRST';
  value?: number;
  where?: number;
  /** The id of the record that counts once. */
  per?: number;
  /** For a COUNT: its value is never null, so it counts rows. */
  always?: boolean;
  n?: number;
  order?: Ordering[];
}

export interface Group {
  kind: 'group';
  step: number;
  /** The slots that rows are grouped on. A record's id stands for its attributes where it can. */
  by: number[];
  /** The unaggregated fields. With `record`, the value is fetched by that id, which is in `by`. */
  fields: { slot: number; from: number; key: boolean; record?: number }[];
  measures: Measure[];
  strategy?: Strategy;
}

export interface Fold {
  kind: 'fold';
  step: number;
  /** The pass that leads from each row to its children. Its `id` is also the next stage's. */
  children: Chain;
  measures: Measure[];
  strategy?: Strategy;
}

/** Offsets from the current row, in rows or along the order. Null is unbounded. */
export interface Frame {
  unit: 'ROWS' | 'RANGE';
  start: string | null;
  end: string | null;
}

export interface WindowMeasure {
  slot: number;
  /** SHIFT is the value in the frame's one row. */
  kind: 'SUM' | 'COUNT' | 'MIN' | 'MAX' | 'ROW_NUMBER' | 'RANK' | 'DENSE_RANK' | 'SHIFT';
  value?: number;
  per?: number;
  frame: Frame;
}

export interface Window {
  kind: 'window';
  step: number;
  partition: number[];
  order: Ordering[];
  /** The row's key, which breaks ties. */
  ties: number[];
  measures: WindowMeasure[];
}

export type Boundary = Group | Fold | Window;
