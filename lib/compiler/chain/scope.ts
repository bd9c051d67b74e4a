import { aType } from '../../expression/agree';
import { quotePath } from '../../expression/tokens';
import type { Expr } from '../../expression/typed';
import { isNested, UNKNOWN } from '../../expression/types';
import type { Diagnostic, ValuePath } from '../../project/diagnostic';
import type { Cardinality } from '../../project/schema/common';
import type { ResolvedEntity } from '../catalog';
import type { Named, ScopeField, ScopeInfo } from '../compilation';
import type { Ordering, PlanRecord } from '../plan';
import { itemPaths } from '../unit';
import type { Builder } from './builder';
import { lookupsIn } from './names';

/** The source record, or one that has been traversed to. */
export interface Visit {
  record: PlanRecord;
  entity: ResolvedEntity;
  hop?: NonNullable<Diagnostic['repeatedBy']> & { cardinality: Cardinality; stepIndex: number; time: string };
}

/** What a chain's expressions can name, and what its rows are made of. Steps give a new one. */
export interface Scope {
  /** By their paths, as an expression spells them. The source's is empty. */
  visits: ReadonlyMap<string, Visit>;
  fields: ReadonlyMap<string, { slot: number; named: Named }>;
  /** The records that make a row what it is: the source or group, each child, each element. */
  rows: { id: number; label: string; key: number[] }[];
  level: string;
  /** A step before could not be read, so a name that is missing may be one of its fields. */
  open: boolean;
  /** Paths that have a diagnostic already. All of a mapping's scopes share it. */
  reported: Set<string>;
  /** Why other names are not in scope, for a message. */
  closedBy?: string;
  /** Inside a FOLD, where its path is written. */
  fold?: { at: ValuePath; path: string[] };
}

/** Checks the mapping's expression at `path`. */
export const checkIn = (builder: Builder, scope: Scope, path: ValuePath, as: 'value' | 'condition' = 'value'): Expr =>
  builder.unit.expression(path, lookupsIn(builder, scope, path), as);

/** The slot of a value that rows are grouped or ordered by, which cannot be nested. */
export function holdComparable(builder: Builder, expr: Expr, at: ValuePath, name?: string): number {
  if (isNested(expr.type))
    builder.unit.report('TYPE_MISMATCH', `Rows cannot be grouped or ordered by ${aType(expr.type)}.`, { path: at });
  return builder.hold(expr, { name, expected: builder.unit.textAt(at), at });
}

/** Checks the `order_by` at `path`. */
export function checkOrder(
  builder: Builder,
  scope: Scope,
  path: ValuePath,
  written: string | string[] | undefined,
  guard = (expr: Expr): Expr => expr,
): Ordering[] {
  return itemPaths(path, written).map((at) => {
    const { expr, descending } = builder.unit.ordering(at, lookupsIn(builder, scope, at));
    return { slot: holdComparable(builder, guard(expr), at), descending };
  });
}

/** Adds a field that the step at hand makes, named at `path`. */
export function withField(
  builder: Builder,
  scope: Scope,
  name: string,
  slot: number,
  path: ValuePath,
  named?: Named,
): Scope {
  const { unit, step } = builder;
  if (name === '') return { ...scope, open: true };
  if (
    scope.fields.has(name) ||
    scope.visits.get('')?.entity.value.attributes.some((attribute) => attribute.name === name)
  ) {
    unit.report('DUPLICATE_NAME', `There is already a field named "${name}" here.`, { path });
    return scope;
  }
  const { type, tag } = builder.read(slot);
  const traits = (builder.traits[slot] ??= {});
  traits.grain ??= grainOf(scope);
  const field = named ?? { kind: 'field', owner: `${unit.textAt(['name'])} ${step.index}`, name };
  unit.refer(field, { path }, { definition: true, type, tag, grain: traits.grain });
  return { ...scope, fields: new Map(scope.fields).set(name, { slot, named: field }) };
}

export const grainOf = (scope: Scope): string => scope.rows.map(({ label }) => label).join(' × ');
export const rowKey = (scope: Scope): number[] => scope.rows.flatMap(({ key }) => key);

export function describeScope(builder: Builder, scope: Scope): ScopeInfo & { slots: number[] } {
  const entries = [
    ...[...scope.visits.values()].flatMap(({ record, entity: { value } }) =>
      value.attributes.map(({ name }, index) => ({
        path: [...record.path, name],
        slot: record.attributes[index] ?? -1,
        entity: value.name,
      })),
    ),
    ...[...scope.fields].map(([name, { slot }]) => ({ path: [name], slot, entity: undefined })),
  ];
  const fields = entries.map(({ path, slot, entity }): ScopeField => {
    const { tag, allowedValues } = builder.traits[slot] ?? {};
    return { name: quotePath(path), path, type: builder.slots[slot]?.type ?? UNKNOWN, tag, allowedValues, entity };
  });
  const records = [...scope.visits.values()].map(({ record, entity }) => ({
    path: record.path,
    entity: entity.value.name,
  }));
  return { fields, records, slots: entries.map(({ slot }) => slot) };
}
