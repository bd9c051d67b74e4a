import { checkMembers } from '../../expression/check';
import { UNCHECKED } from '../../expression/convert';
import { parseOrdering } from '../../expression/parse';
import type { Name } from '../../expression/syntax';
import { quoteName, quotePath } from '../../expression/tokens';
import type { Expr } from '../../expression/typed';
import { isNested, UNKNOWN } from '../../expression/types';
import { aType } from '../../expression/agree';
import type { Diagnostic, ValuePath } from '../../project/diagnostic';
import { valueAt } from '../../project/places';
import type { Cardinality } from '../../project/schema/common';
import type { ResolvedEntity } from '../catalog';
import type { Named, ScopeField, ScopeInfo } from '../compilation';
import { memberLookup, typeLookup } from '../model/types';
import type { Ordering, PlanRecord } from '../plan';
import { itemPaths, type Lookups } from '../unit';
import type { Builder } from './builder';
import { reportUntraversed } from './untraversed';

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

export const relationshipNames = ({ document }: ResolvedEntity): string[] =>
  document?.value.relationships?.map(({ name }) => name) ?? [];

/** The path without the source entity's name, which it may start with. */
export function withoutSource(builder: Builder, scope: Scope, parts: Name[], path: ValuePath): Name[] {
  const source = scope.visits.get('')?.entity;
  const [first, ...rest] = parts;
  if (
    !source ||
    first?.name !== source.value.name ||
    rest.length === 0 ||
    relationshipNames(source).includes(first.name)
  )
    return parts;
  builder.unit.refer({ kind: 'entity', name: first.name }, { path, range: first });
  return rest;
}

function resolve(builder: Builder, scope: Scope, written: Name[], path: ValuePath): Expr {
  const { unit } = builder;
  const parts = withoutSource(builder, scope, written, path);
  const names = parts.map(({ name }) => name);
  const found = (slot: number, named: Named, index: number): Expr => {
    const expr = builder.read(slot);
    unit.refer(
      named,
      { path, range: parts[index] },
      { type: expr.type, tag: expr.tag, grain: builder.traits[slot]?.grain },
    );
    return checkMembers(memberLookup(unit, path), expr, parts.slice(index + 1));
  };
  for (const [index, part] of parts.entries()) {
    const visit = scope.visits.get(quotePath(names.slice(0, index)));
    const relationships = visit ? relationshipNames(visit.entity) : [];
    const owner = visit?.entity.value.name;
    const site = { path, range: part, spell: quoteName };
    if (visit && relationships.includes(part.name) && index < parts.length - 1) {
      unit.refer({ kind: 'relationship', owner, name: part.name }, site);
      if (scope.visits.has(quotePath(names.slice(0, index + 1)))) continue;
      reportUntraversed(builder, scope, visit, parts, index, path);
      return UNCHECKED;
    }
    const attributes = visit?.entity.value.attributes.map(({ name }) => name) ?? [];
    const field = index === 0 ? scope.fields.get(part.name) : undefined;
    const attribute = visit?.record.attributes[attributes.indexOf(part.name)];
    if (field) return found(field.slot, field.named, index);
    if (attribute !== undefined) return found(attribute, { kind: 'attribute', owner, name: part.name }, index);
    if (scope.open || visit?.entity.open || scope.reported.has(quotePath(names.slice(0, index + 1)))) return UNCHECKED;
    const near = [...attributes, ...(index === 0 ? scope.fields.keys() : [])];
    const isStruct = (name: string): boolean =>
      builder.read(scope.fields.get(name)?.slot ?? visit?.record.attributes[attributes.indexOf(name)] ?? -1).type
        .kind === 'Struct';
    const others = index < parts.length - 1 ? [...relationships, ...near.filter(isStruct)] : near;
    // After a group, what was `customer.name` is a field of its own.
    const last = parts.at(-1) ?? part;
    const carried = visit ? undefined : [last.name, names.slice(-2).join('_')].find((name) => scope.fields.has(name));
    const lacking = visit
      ? `${owner} has no ${index < parts.length - 1 ? 'relationship' : 'field'} "${part.name}".`
      : `There is no field "${part.name}" here: ${scope.closedBy}.`;
    if (relationships.includes(part.name))
      unit.report('UNKNOWN_PATH', `"${part.name}" is a relationship. Name one of its fields after a dot.`, site);
    else if (carried !== undefined) {
      const whole = { path, range: { start: part.start, end: last.end } };
      unit.report('UNKNOWN_PATH', lacking, site, [unit.replace(whole, quoteName(carried), `Change to "${carried}"`)]);
    } else unit.unknown('UNKNOWN_PATH', lacking, site, part.name, others);
    return UNCHECKED;
  }
  return UNCHECKED;
}

const lookupsIn = (builder: Builder, scope: Scope, path: ValuePath): Lookups => ({
  resolve: (parts) => resolve(builder, scope, parts, path),
  namedType: typeLookup(builder.catalog, builder.unit, path),
  allowedValues: (expr) => builder.traitsOf(expr).allowedValues,
});

/** Checks the mapping's expression at `path`. */
export const checkIn = (builder: Builder, scope: Scope, path: ValuePath, as: 'value' | 'condition' = 'value'): Expr =>
  builder.unit.expression(path, lookupsIn(builder, scope, path), as);

/** The slot of a value that rows are grouped or ordered by, which cannot be nested. */
export function holdComparable(builder: Builder, expr: Expr, at: ValuePath, name?: string): number {
  if (isNested(expr.type))
    builder.unit.report('TYPE_MISMATCH', `Rows cannot be grouped or ordered by ${aType(expr.type)}.`, { path: at });
  return builder.hold(expr, { name, expected: String(valueAt(builder.unit.document, at)), at });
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
    const parsed = builder.unit.parsed(at, parseOrdering(String(valueAt(builder.unit.document, at))));
    const expr = parsed
      ? builder.unit.expression(at, lookupsIn(builder, scope, at), 'value', parsed.syntax)
      : UNCHECKED;
    return { slot: holdComparable(builder, guard(expr), at), descending: parsed?.descending ?? false };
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
  const field = named ?? { kind: 'field', owner: `${String(valueAt(unit.document, ['name']))} ${step.index}`, name };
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
