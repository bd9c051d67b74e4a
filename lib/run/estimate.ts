import type { Plan } from '../compiler/plan';
import { item } from '../sql/tables';

/** The share of rows that a filter is taken to keep, as database planners do when they know nothing of its values. */
const KEPT = 0.5;

/**
 * About how many rows there are after each step, from the number of records in each input alone. A 1:N hop is taken to
 * give each parent the average number of children, and a group to be no more than the records that it is keyed by.
 * `source` is the number of records in the epoch.
 */
export function estimateRows(plan: Plan, records: number[], source: number): number[] {
  const sizeOf = (id: number): number | undefined =>
    records[plan.records.find((record) => record.id === id)?.input ?? -1];
  const after: number[] = [];
  let rows = source;
  const note = (step: number): void => void after.fill(Math.round(rows), step);
  after.length = plan.steps.length;
  note(0);
  for (const { ops, boundary } of plan.stages) {
    for (const op of ops) {
      if (op.kind === 'filter') rows *= KEPT;
      if (op.kind === 'explode') rows *= 3;
      if (op.kind === 'hop' && op.cardinality === '1:N')
        rows *= item(records, op.record.input) / Math.max(sizeOf(op.from) ?? rows, 1);
      note(item(plan.points, op.point).step);
    }
    if (boundary?.kind !== 'group') continue;
    const groups = boundary.by.reduce((product, slot) => product * (sizeOf(slot) ?? Math.sqrt(rows)), 1);
    rows = boundary.by.length === 0 ? 1 : Math.min(rows, groups);
    note(boundary.step);
  }
  return after;
}
