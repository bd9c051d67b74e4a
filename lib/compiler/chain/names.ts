import { checkMembers } from '../../expression/check';
import { UNCHECKED } from '../../expression/convert';
import type { Name } from '../../expression/syntax';
import { quoteName, quotePath } from '../../expression/tokens';
import type { Expr } from '../../expression/typed';
import type { ValuePath } from '../../project/diagnostic';
import type { ResolvedEntity } from '../catalog';
import type { Named } from '../compilation';
import { typeLookup } from '../model/types';
import type { Lookups } from '../unit';
import type { Builder } from './builder';
import type { Scope, Visit } from './scope';
import { reportUntraversed } from './untraversed';

export const relationshipNames = ({ document }: ResolvedEntity): string[] =>
  document?.value.relationships?.map(({ name }) => name) ?? [];

/** The path without the source entity's name, which it may start with. */
export function withoutSource(scope: Scope, parts: Name[]): Name[] {
  const source = scope.visits.get('')?.entity;
  const [first, ...rest] = parts;
  const named = source && first?.name === source.value.name && !relationshipNames(source).includes(first.name);
  return named && rest.length > 0 ? rest : parts;
}

/** Notes the source entity's name, if a path starts with it, and gives the rest. */
export function afterSource({ unit }: Builder, scope: Scope, written: Name[], path: ValuePath): Name[] {
  const [parts, [first]] = [withoutSource(scope, written), written];
  if (first && parts !== written) unit.refer({ kind: 'entity', name: first.name }, { path, range: first });
  return parts;
}

/** Notes what names stand for in the model, from an entity on, whether or not the chain has gone that way. */
export function referAlong(
  { unit, catalog }: Builder,
  from: ResolvedEntity | undefined,
  parts: Name[],
  path: ValuePath,
  end: 'field' | 'record',
): void {
  let entity = from;
  for (const part of parts) {
    if (!entity) return;
    const [name, owner, site] = [part.name, entity.value.name, { path, range: part }];
    const relationship = end === 'field' && part === parts.at(-1) ? undefined : catalog.relationship(entity, name);
    if (relationship) unit.refer({ kind: 'relationship', owner, name }, site);
    else if (end === 'field' && entity.value.attributes.some((each) => each.name === name))
      unit.refer({ kind: 'attribute', owner, name }, site);
    entity = relationship?.target;
  }
}

/** The slot of a visit's attribute, or at the start of a path that of a field which a step made. */
function fieldAt(
  scope: Scope,
  visit: Visit | undefined,
  name: string,
  atStart: boolean,
): { slot: number; named: Named } | undefined {
  const made = atStart ? scope.fields.get(name) : undefined;
  if (made || !visit) return made;
  const { name: owner, attributes } = visit.entity.value;
  const slot = visit.record.attributes[attributes.findIndex((each) => each.name === name)];
  return slot === undefined ? undefined : { slot, named: { kind: 'attribute', owner, name } };
}

/** Reports that `part`, one of `parts`, is nothing that `visit` or the scope has. */
function reportUnknown(
  builder: Builder,
  scope: Scope,
  visit: Visit | undefined,
  parts: Name[],
  part: Name,
  path: ValuePath,
): void {
  const { unit } = builder;
  const site = { path, range: part, spell: quoteName };
  const [atStart, last] = [part === parts[0], parts.at(-1) ?? part];
  const relationships = visit ? relationshipNames(visit.entity) : [];
  if (relationships.includes(part.name))
    return unit.report('UNKNOWN_PATH', `"${part.name}" is a relationship. Name one of its fields after a dot.`, site);
  const lacking = visit
    ? `${visit.entity.value.name} has no ${part === last ? 'field' : 'relationship'} "${part.name}".`
    : `There is no field "${part.name}" here: ${scope.closedBy}.`;
  // After a group, what was `customer.name` is a field of its own.
  const joined = parts
    .slice(-2)
    .map(({ name }) => name)
    .join('_');
  const carried = visit ? undefined : [last.name, joined].find((name) => scope.fields.has(name));
  if (carried !== undefined) {
    const whole = { path, range: { start: part.start, end: last.end } };
    return unit.report('UNKNOWN_PATH', lacking, site, [
      unit.replace(whole, quoteName(carried), `Change to "${carried}"`),
    ]);
  }
  const near = [
    ...(visit?.entity.value.attributes.map(({ name }) => name) ?? []),
    ...(atStart ? scope.fields.keys() : []),
  ];
  const isStruct = (name: string): boolean =>
    builder.read(fieldAt(scope, visit, name, atStart)?.slot ?? -1).type.kind === 'Struct';
  unit.unknown(
    'UNKNOWN_PATH',
    lacking,
    site,
    part.name,
    part === last ? near : [...relationships, ...near.filter(isStruct)],
  );
}

function resolve(builder: Builder, scope: Scope, written: Name[], path: ValuePath): Expr {
  const { unit } = builder;
  const parts = afterSource(builder, scope, written, path);
  const names = parts.map(({ name }) => name);
  for (const [index, part] of parts.entries()) {
    const visit = scope.visits.get(quotePath(names.slice(0, index)));
    const sofar = quotePath(names.slice(0, index + 1));
    if (visit && index < parts.length - 1 && relationshipNames(visit.entity).includes(part.name)) {
      if (scope.visits.has(sofar)) {
        unit.refer({ kind: 'relationship', owner: visit.entity.value.name, name: part.name }, { path, range: part });
        continue;
      }
      referAlong(builder, visit.entity, parts.slice(index), path, 'field');
      reportUntraversed(builder, scope, visit, parts, index, path);
      return UNCHECKED;
    }
    const field = fieldAt(scope, visit, part.name, index === 0);
    if (field) {
      const expr = builder.read(field.slot);
      unit.refer(
        field.named,
        { path, range: part },
        { type: expr.type, tag: expr.tag, grain: builder.traits[field.slot]?.grain },
      );
      return checkMembers(unit.reporter(path), expr, parts.slice(index + 1));
    }
    if (!scope.open && !visit?.entity.open && !scope.reported.has(sofar))
      reportUnknown(builder, scope, visit, parts, part, path);
    return UNCHECKED;
  }
  return UNCHECKED;
}

/** What the names stand for in the mapping's expression at `path`. */
export const lookupsIn = (builder: Builder, scope: Scope, path: ValuePath): Lookups => ({
  resolve: (parts) => resolve(builder, scope, parts, path),
  namedType: typeLookup(builder.catalog, builder.unit, path),
  allowedValues: (expr) => builder.traitsOf(expr).allowedValues,
});
