import { slotsOf } from '../../expression/typed';
import { UNKNOWN } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { MorphismOf } from '../../project/schema/mapping';
import type { Builder } from '../chain/builder';
import type { Fact } from '../chain/dependencies';
import { aggregateField } from '../chain/fields';
import { rowKey, withField, type Scope } from '../chain/scope';
import { inputsOfMeasure, multiplies } from '../slots';
import type { Chain, Measure } from '../plan';
import { follow, resolveLegs } from './traverse';

/** The slots from before `first` that a slot is computed from. */
function outerInputs(builder: Builder, slots: number[], first: number): number[] {
  const found = new Set(slots);
  for (const slot of found) if (slot >= first) slotsOf([builder.slots[slot]?.expr], found);
  return [...found].filter((slot) => slot < first);
}

/**
 * What a folded value belongs to: the record whose children it is made of. Where several records can have the same
 * children, it is their join key, so that adding the value up over those records is seen as a repeat.
 */
function parentOf({ dependencies }: Builder, children: Chain): Fact[] | undefined {
  const hop = children.ops.find((op) => op.kind === 'hop' && op.cardinality === '1:N');
  if (hop?.kind !== 'hop') return undefined;
  const joinKey = hop.keys.map(({ slot }) => slot);
  return dependencies.closure(joinKey, [hop.from]).has(hop.from) ? [hop.from] : joinKey;
}

/** Gives the scope after the step, and the one inside it. */
export function fold(
  builder: Builder,
  scope: Scope,
  step: MorphismOf<'FOLD'>,
  path: ValuePath,
): { after: Scope; inner: Scope } {
  const { unit, dependencies } = builder;
  const { legs, whole } = resolveLegs(builder, scope, step.path, path);
  const lastMany = legs.findLastIndex(({ relationship }) => relationship.cardinality === '1:N');
  if (whole && lastMany < 0)
    unit.report(
      'CARDINALITY_MISMATCH',
      `${step.path} leads to one record, so there is nothing to fold. Use TRAVERSE.`,
      { path: [...path, 'path'] },
    );

  // The row's own record at the last 1:N hop, if it has one, is not among the children: those are found anew.
  const hidden = legs[lastMany]?.path;
  const visits = new Map(
    [...scope.visits].filter(([, { record }]) => !hidden?.every((name, index) => name === record.path[index])),
  );
  const outer = builder.chain;
  const children: Chain = { id: builder.id(`the row before ${step.name}`), ops: [], keeps: [] };
  builder.chain = children;
  const start: Scope = {
    ...scope,
    visits,
    open: scope.open || !whole || lastMany < 0,
    fold: { at: [...path, 'path'], path: legs.at(-1)?.path ?? [] },
  };
  const inner = follow(builder, start, legs, { ...step, on_missing: undefined }, path);
  const moments = children.ops.flatMap((op) =>
    op.kind === 'hop' && op.time && 'at' in op.time ? (op.time.at ?? []) : [],
  );

  const measures: Measure[] = [];
  const key = scope.rows.map(({ id }) => id);
  const ties = rowKey(scope);
  const finishes = step.fields.map((field, index) => {
    const at = [...path, 'fields', index];
    if (field.aggregation !== undefined) return aggregateField(builder, inner, field, at, key, measures);
    if (!unit.damaged(at)) unit.report('INVALID_CONFIG', 'A field of a FOLD needs an aggregation.', { path: at });
    return () => builder.slot(field.name, UNKNOWN);
  });
  builder.chain = outer;
  builder.cut({ kind: 'fold', step: builder.step.index, children, measures, strategy: step.strategy }, children.id);

  // A folded value belongs to the record whose children it is made of, and to whatever else of the row it reads.
  const first = children.ops.find(multiplies);
  const owners = first?.kind === 'hop' ? [first.from] : key;
  const parent = parentOf(builder, children);
  for (const measure of measures) {
    const read = outerInputs(
      builder,
      [
        ...inputsOfMeasure(measure).filter(
          (slot) => slot === measure.value || slot === measure.where || !ties.includes(slot),
        ),
        ...moments,
      ],
      children.id,
    );
    dependencies.add([...owners, ...read.map((slot) => dependencies.factOfSlot(slot))], [measure.slot]);
    dependencies.setTerms(measure.slot, [
      [...new Set([...(parent ?? owners), ...read.flatMap((slot) => dependencies.reads(builder.read(slot)))])],
    ]);
  }
  const after = step.fields.reduce(
    (before, { name }, index) =>
      withField(builder, before, name, finishes[index]?.() ?? -1, [...path, 'fields', index, 'name']),
    scope,
  );
  return { after, inner };
}
