import { outcomeOf, pointOf } from '../compiler/fates';
import type { Plan } from '../compiler/plan';
import { multiplies } from '../compiler/slots';
import { item } from '../sql/tables';
import type { StepMetrics } from './result';

/** What `fatesQuery`, `countsQuery` and `tallyQuery` found. */
export interface Counts {
  fates: { stage: number; fate: number; n: number }[];
  named: Record<string, number | undefined>;
  tally: { verdict: number; passed: number; failed: number; filtered: number; n: number }[];
}

export const total = (items: { n: number }[]): number => items.reduce((sum, { n }) => sum + n, 0);
export const isError = (fate: number): boolean => fate !== 0 && outcomeOf(fate) !== 'FILTERED';

/**
 * Follows the count of rows along the chain. Wherever it is also known from the tables (before a hop that multiplies,
 * at a boundary, at the output) the two must agree, or the step in between does not balance. `onGap` is told by
 * how much they differ, each time.
 */
export function stepMetrics(
  plan: Plan,
  { fates, named, tally }: Counts,
  onGap?: (step: number, gap: number) => void,
): StepMetrics[] {
  const stepOf = (fate: number): number => plan.points[pointOf(fate)]?.step ?? -1;
  const steps = plan.steps.map(({ name }, index): StepMetrics => {
    const own = fates.filter(({ fate }) => fate !== 0 && stepOf(fate) === index);
    const decided = tally.filter(({ verdict }) => verdict !== 0 && stepOf(verdict) === index);
    return {
      step: name,
      rows_in: 0,
      rows_out: 0,
      filtered: total(own.filter(({ fate }) => !isError(fate))),
      errors: total(own.filter(({ fate }) => isError(fate))),
      warnings: {},
      records_filtered: total(decided.filter(({ verdict }) => !isError(verdict))),
      records_failed: total(decided.filter(({ verdict }) => isError(verdict))),
      balanced: true,
    };
  });
  let [rows, current] = [named.in0 ?? 0, 0];
  item(steps, 0).rows_in = rows;
  function moveTo(step: number): void {
    for (; current < step; current += 1) item(steps, current).rows_out = item(steps, current + 1).rows_in = rows;
  }
  function expect(count: number | undefined, wanted = rows): void {
    onGap?.(current, (count ?? 0) - wanted);
    if (count !== wanted) item(steps, current).balanced = false;
  }

  for (const [stage, { ops, boundary }] of plan.stages.entries()) {
    const own = fates.filter((each) => each.stage === stage);
    const leaving = (condition: (point: number) => boolean): number =>
      total(own.filter(({ fate }) => fate !== 0 && condition(pointOf(fate))));
    const alive = total(own.filter(({ fate }) => fate === 0));
    // Rows that failed on reading, or for a child of a fold, have left before the stage's first operation.
    rows -= leaving((point) => !ops.some((op) => op.point === point));
    for (const op of ops) {
      moveTo(item(plan.points, op.point).step);
      if (op.kind === 'warn')
        item(steps, current).warnings = { ...item(steps, current).warnings, [op.rule]: named[`warns${op.point}`] ?? 0 };
      if (multiplies(op)) {
        expect(named[`meets${op.point}`]);
        const next = ops.find((each) => each.point > op.point && multiplies(each));
        rows =
          (next ? (named[`meets${next.point}`] ?? 0) : alive) +
          leaving((point) => point >= op.point && point < (next?.point ?? Infinity));
      }
      rows -= leaving((point) => point === op.point);
    }
    moveTo(boundary?.step ?? steps.length - 1);
    expect(alive);
    if (boundary && boundary.kind !== 'fold') expect(named[`members${stage}`]);
    if (boundary?.kind === 'fold') expect(named[`members${stage}`], named[`children${stage}`] ?? 0);
    rows = boundary ? (named[`in${stage + 1}`] ?? 0) : alive;
  }
  item(steps, current).rows_out = rows;
  return steps;
}
