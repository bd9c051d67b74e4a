import { slotsOf } from '../expression/typed';
import type { Boundary, Chain, Measure, Op, Plan, Stage, WindowMeasure } from './plan';

const defined = (...slots: (number | undefined)[]): number[] => slots.filter((slot) => slot !== undefined);

export function inputsOfMeasure(measure: Measure | WindowMeasure): number[] {
  const more = 'frame' in measure ? [] : [measure.where, ...(measure.order ?? []).map(({ slot }) => slot)];
  return defined(measure.value, measure.per, ...more);
}

export function inputsOfOp(op: Op): number[] {
  switch (op.kind) {
    case 'derive':
      return [...slotsOf([op.expr])];
    case 'filter':
    case 'check':
      return [...slotsOf([op.condition])];
    case 'warn':
      return [op.slot];
    case 'unique':
      return op.key;
    case 'explode':
      return [op.array];
    case 'hop':
      return defined(
        ...op.keys.map(({ slot }) => slot),
        op.mayShare ? op.from : undefined,
        op.time?.mode === 'AS_OF' ? op.time.at : undefined,
      );
  }
}

/** The slots that an operation fills. */
export function outputsOfOp(op: Op): number[] {
  if (op.kind === 'hop') return [op.record.id, ...op.record.attributes];
  return op.kind === 'derive' ? [op.slot] : op.kind === 'explode' ? [op.element, op.position] : [];
}

/** The slots that a boundary fills. */
export const outputsOfBoundary = (boundary: Boundary): number[] =>
  [...(boundary.kind === 'group' ? boundary.fields : []), ...boundary.measures].map(({ slot }) => slot);

export const multiplies = (op: Op): boolean => op.kind === 'explode' || (op.kind === 'hop' && op.cardinality === '1:N');

/** The slot that tells apart the rows that an operation makes of one, or the record that it looks up. */
export const idOfOp = (op: Op): number | undefined =>
  op.kind === 'hop' ? op.record.id : op.kind === 'explode' ? op.position : undefined;

/** The slots that say which records a row of a pass is made of. */
export const idsOf = (chain: Chain): number[] => defined(chain.id, ...chain.ops.map(idOfOp));

/** The slots of a stage's rows that say where each goes at its boundary. With the ids, they are the stage's lineage. */
export function linksOf({ boundary }: Stage): number[] {
  if (!boundary || boundary.kind === 'fold') return [];
  if (boundary.kind === 'group') return [...boundary.by, ...admissionsOf(boundary.measures)];
  return [...boundary.partition, ...boundary.order.map(({ slot }) => slot)];
}

/** The slots that say which measures admit a row. */
export const admissionsOf = (measures: Measure[]): number[] => defined(...measures.map(({ where }) => where));

/** The slots that a pass reads and does not fill. */
function inputsOfChain(chain: Chain): number[] {
  const own = new Set([chain.id, ...chain.ops.flatMap(outputsOfOp)]);
  return [...chain.keeps, ...chain.ops.flatMap(inputsOfOp)].filter((slot) => !own.has(slot));
}

const keep = (chain: Chain, slots: number[]): void => {
  const warnings = chain.ops.flatMap((op) => (op.kind === 'warn' ? [op.slot] : []));
  chain.keeps = [...new Set([...idsOf(chain), ...slots, ...warnings])];
};

/** Fills in what each pass must store: its lineage, and the values that something after it reads. */
export function settleKeeps({ stages, columns, order }: Plan): void {
  let wanted = [...columns.map(({ slot }) => slot), ...order];
  for (const stage of stages.toReversed()) {
    const { boundary } = stage;
    const measured =
      boundary?.measures.flatMap((measure) =>
        inputsOfMeasure('always' in measure && measure.always ? { ...measure, value: undefined } : measure),
      ) ?? [];
    const made = boundary ? outputsOfBoundary(boundary) : [];
    const passing = wanted.filter((slot) => !made.includes(slot));
    if (boundary?.kind === 'fold') {
      keep(boundary.children, measured);
      keep(stage, [...passing, ...inputsOfChain(boundary.children)]);
    } else if (boundary?.kind === 'group') {
      keep(stage, [
        ...linksOf(stage),
        ...measured,
        ...boundary.fields.flatMap(({ from, record }) => (record === undefined ? [from] : [])),
      ]);
    } else keep(stage, [...linksOf(stage), ...measured, ...(boundary?.ties ?? []), ...passing]);
    wanted = inputsOfChain(stage);
  }
}

/** The plan, with a first stage that also stores its source record's key attributes. */
export function keepingKeys(plan: Plan): Plan {
  const keys = plan.inputs[0]?.entity.key.flatMap((index) => plan.records[0]?.attributes[index] ?? []) ?? [];
  return {
    ...plan,
    stages: plan.stages.map((stage, index) =>
      index > 0 ? stage : { ...stage, keeps: [...new Set([...stage.keeps, ...keys])] },
    ),
  };
}
