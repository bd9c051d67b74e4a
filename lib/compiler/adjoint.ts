import type { Builder } from './chain/builder';
import type { AdjointClass, Plan, PlanStep } from './plan';
import { multiplies } from './slots';

/** The class of steps in a row. Dropping rows and merging rows can each be undone from what is recorded, but not both at once. */
export function compose(classes: AdjointClass[]): AdjointClass {
  const kinds = new Set(classes.filter((each) => each !== 'isomorphism'));
  return kinds.size > 1 ? 'lossy' : ([...kinds][0] ?? 'isomorphism');
}

export const chainClass = (plan: Pick<Plan, 'steps'>): AdjointClass =>
  compose(plan.steps.map(({ adjoint }) => adjoint));

/** What the step that was just compiled does to the number of rows. Errors are aside: every step can make them. */
export function classify(
  { chain, stages, points, step }: Builder,
  type: PlanStep['type'],
): Pick<PlanStep, 'cardinality' | 'adjoint'> {
  const boundary = stages.at(-1)?.boundary;
  if (boundary?.step === step.index && boundary.kind !== 'window')
    return { cardinality: boundary.kind === 'group' ? 'N:1' : '1:1', adjoint: 'projection' };
  const ops = chain.ops.filter(({ point }) => points[point]?.step === step.index);
  const drops =
    type === 'VALIDATE'
      ? ops.some(({ kind }) => kind === 'check')
      : ops.some((op) => op.kind === 'filter' || ('onMissing' in op && op.onMissing === 'FILTER'));
  if (ops.some(multiplies)) return { cardinality: '1:N', adjoint: 'embedding' };
  return {
    cardinality: ops.some((op) => op.kind === 'hop' && op.cardinality === 'N:1') ? 'N:1' : '1:1',
    adjoint: drops ? 'embedding' : 'isomorphism',
  };
}
