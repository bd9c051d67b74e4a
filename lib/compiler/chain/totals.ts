import { childrenOf, slotsOf, type Expr } from '../../expression/typed';
import type { Builder } from './builder';
import type { Scope } from './scope';

/** Whether an expression is made of amounts by adding, choosing and scaling: not a ratio, and not of a maximum or a rank. */
function isAmount(builder: Builder, whole: Expr): boolean {
  const { slots, traits, stages } = builder;
  const boundaries = stages.flatMap(({ boundary }) => boundary ?? []);
  const summed = (slot: number): boolean =>
    boundaries.every(({ kind, measures }) =>
      measures.every((each) => each.slot !== slot || (kind !== 'window' && ['SUM', 'COUNT'].includes(each.kind))),
    );
  const carried = boundaries.flatMap((each) => (each.kind === 'group' ? each.fields : []));
  const seen = new Set<number>();
  function holds(expr: Expr): boolean {
    if (expr.kind === 'case') return [...expr.branches.map(({ then }) => then), expr.otherwise].every(holds);
    if (expr.kind !== 'slot') {
      const divides =
        (expr.kind === 'arithmetic' && expr.operator === '/') || (expr.kind === 'call' && expr.name === 'DIVIDE');
      const operands = childrenOf(expr);
      return !(divides && slotsOf([operands[1]]).size > 0) && operands.every(holds);
    }
    const { slot } = expr;
    if (seen.has(slot)) return true;
    seen.add(slot);
    const field = carried.find((each) => each.slot === slot);
    const from = field ? builder.read(field.from) : slots[slot]?.expr;
    return !traits[slot]?.nonAdditive && !field?.key && summed(slot) && (!from || holds(from));
  }
  return holds(whole);
}

/** Whether several of the scope's rows can hold one record's value, as orders do their customer's credit limit. */
export function repeats(builder: Builder, scope: Scope, value: Expr): boolean {
  const { dependencies } = builder;
  return dependencies.termsOf(value).some((term) => {
    const known = dependencies.closure(term, term);
    return scope.rows.some(({ id }) => !known.has(id));
  });
}

/** Whether a slot's values in the scope's rows can be added up. */
export const addsUp = (builder: Builder, scope: Scope, slot: number): boolean =>
  !repeats(builder, scope, builder.read(slot)) && isAmount(builder, builder.read(slot));
