/** Each error code, with its `error_type`. */
export const ERROR_TYPES = {
  CAST_FAILED: 'TYPE',
  DIVISION_BY_ZERO: 'TYPE',
  OVERFLOW: 'TYPE',
  MALFORMED_ROW: 'TYPE',
  NULL_VALUE: 'NULL',
  REFINEMENT_FAILED: 'REFINEMENT',
  NOT_ALLOWED: 'REFINEMENT',
  TARGET_MISSING: 'JOIN',
  TARGET_INVALID: 'JOIN',
  TARGET_AMBIGUOUS: 'JOIN',
  RULE_FAILED: 'VALIDATION',
  DUPLICATE_KEY: 'VALIDATION',
} as const;
export type ErrorCode = keyof typeof ERROR_TYPES;
export type Outcome = 'FILTERED' | ErrorCode;

/** Run folders store positions in this list, so it only ever grows at its end. */
export const OUTCOMES = ['FILTERED', ...Object.keys(ERROR_TYPES)] as Outcome[];

/** A fate is 0 for a row that is still in the chain. Otherwise its hundreds name a point, and the rest an outcome. */
export const fateBase = (point: number): number => (point + 1) * 100;
export const fateAt = (point: number, outcome: Outcome): number => fateBase(point) + OUTCOMES.indexOf(outcome);
export const pointOf = (fate: number): number => Math.floor(fate / 100) - 1;
export const outcomeOf = (fate: number): Outcome => OUTCOMES[fate % 100] ?? 'FILTERED';
