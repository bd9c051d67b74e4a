import type { Value } from '../../engine/engine';
import type { Reason } from './reasons';

export const MOVES = ['entered', 'left', 'changed'] as const;
export type Move = (typeof MOVES)[number];

export interface Cause extends Reason {
  /** An entity, or the step that made a group. */
  entity: string;
  key: string;
  change: Move;
  /** What it adds to the difference. Null if the cell is no total, or if it counts only through another record. */
  contribution: Value;
}

export interface Explanation {
  column: string;
  before: Value;
  after: Value;
  /** After less before, where the contributions add up to that. A row that is not there counts as 0. */
  difference: Value;
  /** Of all the records, listed or not. Those that are `counted` have a contribution of their own. */
  totals: Record<Move, { records: number; counted: number; contribution: Value }>;
  /** The greatest contributions first. */
  records: Cause[];
  notices: string[];
}
