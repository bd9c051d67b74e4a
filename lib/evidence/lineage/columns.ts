/** Which attributes each output column is computed from, and which decide what rows there are. It reads only the plan. */
import type { Op, Plan } from '../../compiler/plan';
import { inputsOfOp } from '../../compiler/slots';
import { slotsOf } from '../../expression/typed';
import { item, passesOf } from '../../sql/tables';

/** In OpenLineage's words. The first three feed a value, from the least change to the most. */
const DIRECT = ['IDENTITY', 'TRANSFORMATION', 'AGGREGATION'] as const;
export type Use = (typeof DIRECT)[number] | 'CONDITIONAL' | 'SORT' | 'WINDOW' | 'FILTER' | 'JOIN' | 'GROUP_BY';

export interface Origin {
  input: number;
  attribute: string;
  use: Use;
}

export const isDirect = (use: Use): boolean => DIRECT.some((each) => each === use);

/** Of two uses along one way, the first that is indirect, or else the greater change. */
function combined(outer: Use, inner: Use): Use {
  const rank = (use: Use): number => (isDirect(use) ? DIRECT.findIndex((each) => each === use) : DIRECT.length);
  return rank(inner) > rank(outer) ? inner : outer;
}

type Edge = [slot: number | undefined, use: Use];
const all = (slots: Iterable<number>, use: Use): Edge[] => [...slots].map((slot) => [slot, use]);
const opsOf = (plan: Plan): Op[] => passesOf({ plan, prefix: '' }).flatMap(({ chain }) => chain.ops);

/** What each computed slot is made of. */
function edgesOf(plan: Plan): Map<number, Edge[]> {
  const edges = new Map<number, Edge[]>();
  for (const op of opsOf(plan)) {
    if (op.kind === 'derive')
      edges.set(op.slot, all(slotsOf([op.expr]), op.expr.kind === 'slot' ? 'IDENTITY' : 'TRANSFORMATION'));
    if (op.kind === 'explode') edges.set(op.element, [[op.array, 'TRANSFORMATION']]);
  }
  for (const { boundary } of plan.stages) {
    if (boundary?.kind === 'group') for (const { slot, from } of boundary.fields) edges.set(slot, [[from, 'IDENTITY']]);
    if (boundary?.kind === 'window') {
      const frame = all([...boundary.partition, ...boundary.order.map(({ slot }) => slot)], 'WINDOW');
      for (const { slot, value } of boundary.measures) edges.set(slot, [[value, 'AGGREGATION'], ...frame]);
    } else
      for (const { slot, value, where, order = [] } of boundary?.measures ?? [])
        edges.set(slot, [
          [value, 'AGGREGATION'],
          [where, 'CONDITIONAL'],
          ...all(
            order.map((each) => each.slot),
            'SORT',
          ),
        ]);
  }
  return edges;
}

export function columnLineage(plan: Plan): { columns: Origin[][]; rows: Origin[] } {
  const edges = edgesOf(plan);
  function originsOf(start: Edge[]): Origin[] {
    const found = new Map<string, Origin>();
    const seen = new Set<string>();
    const pending = [...start];
    for (const [slot, use] of pending) {
      if (slot === undefined || seen.has(`${slot} ${use}`)) continue;
      seen.add(`${slot} ${use}`);
      for (const [from, inner] of edges.get(slot) ?? []) pending.push([from, combined(use, inner)]);
      for (const { input, attributes } of plan.records.filter((record) => record.attributes.includes(slot))) {
        const { name } = item(item(plan.inputs, input).entity.attributes, attributes.indexOf(slot));
        found.set(JSON.stringify([input, name, use]), { input, attribute: name, use });
      }
    }
    return [...found.values()];
  }
  const deciding = opsOf(plan).flatMap((op): Edge[] => {
    if (op.kind !== 'hop') return op.kind === 'filter' || op.kind === 'check' ? all(inputsOfOp(op), 'FILTER') : [];
    return all([...inputsOfOp(op), ...op.keys.map(({ attribute }) => item(op.record.attributes, attribute))], 'JOIN');
  });
  const grouping = plan.stages.flatMap(({ boundary }) =>
    boundary?.kind === 'group' ? boundary.fields.filter(({ key }) => key).map(({ from }) => from) : [],
  );
  return {
    columns: plan.columns.map(({ slot }) => originsOf([[slot, 'IDENTITY']])),
    rows: originsOf([...deciding, ...all(grouping, 'GROUP_BY')]),
  };
}
