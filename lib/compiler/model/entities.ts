import { aType } from '../../expression/agree';
import { commonType, formatType, isNested } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { Catalog, Declared, ResolvedEntity, ResolvedMapping } from '../catalog';
import type { Attribute, Entity } from '../model';
import type { Unit } from '../unit';
import { resolveWritten, withRules, withSemantics } from './types';

/** The index of the attribute that the value at `path` names, or -1. */
export function attributeAt(
  owner: Pick<ResolvedEntity, 'value' | 'open'>,
  unit: Unit,
  path: ValuePath,
  onKey = false,
): number {
  const { name: entity, attributes } = owner.value;
  const name = onKey ? String(path.at(-1)) : unit.textAt(path);
  const index = attributes.findIndex((attribute) => attribute.name === name);
  const message = `${entity} has no attribute "${name}".`;
  if (index >= 0)
    unit.refer(
      { kind: 'attribute', owner: entity, name },
      { path },
      { type: attributes[index]?.type, grain: entity, onKey },
    );
  else if (onKey && !owner.open) unit.report('UNKNOWN_PATH', message, { path });
  else if (!owner.open)
    unit.unknown(
      'UNKNOWN_PATH',
      message,
      { path },
      name,
      attributes.map((attribute) => attribute.name),
    );
  return index;
}

function readAttributes(catalog: Catalog, { document, unit }: Declared<'entity'>): Attribute[] {
  const { name: owner, attributes } = document.value;
  unit.distinct(attributes, ['attributes'], 'an attribute');
  return attributes.map((written, index) => {
    const path = ['attributes', index];
    const { name, semantic_type: semantic } = written;
    const base = resolveWritten(catalog, unit, [...path, 'type']);
    const tagged =
      semantic === undefined ? base : withSemantics(catalog, unit, [...path, 'semantic_type'], base, semantic);
    const ruled = withRules(catalog, unit, path, tagged, written);
    unit.refer(
      { kind: 'attribute', owner, name },
      { path: [...path, 'name'] },
      { definition: true, type: ruled.type, tag: ruled.tag, grain: owner },
    );
    return { ...ruled, name, nullable: written.nullable ?? true };
  });
}

function readKey(resolved: ResolvedEntity, { document, unit }: Declared<'entity'>): void {
  const { grain, attributes } = document.value;
  const entity = resolved.value;
  const marked = attributes.flatMap((attribute, index) => (attribute.primary_key ? [index] : []));
  const named = grain?.key.map((_, index) => attributeAt(resolved, unit, ['grain', 'key', index]));
  entity.key = [...new Set(named ?? marked)].filter((index) => index >= 0);
  if (named?.includes(-1) || unit.damaged(['grain'])) resolved.open = true;
  for (const [index, attribute] of entity.attributes.entries()) {
    if (!entity.key.includes(index)) continue;
    attribute.nullable = false;
    if (isNested(attribute.type))
      unit.report('TYPE_MISMATCH', `A key cannot be ${aType(attribute.type)}.`, {
        path: ['attributes', index, 'type'],
      });
  }
}

function bind(resolved: ResolvedEntity, { document, unit }: Declared<'binding'>): void {
  const entity = resolved.value;
  const { physical, boundaries, generation_grain: generation } = document.value;
  resolved.unit.use(unit);
  entity.binding = document.value;
  unit.refer({ kind: 'entity', name: entity.name }, { path: ['entity'] });
  if (physical.location === '')
    unit.report('INVALID_CONFIG', 'The location is empty.', { path: ['physical', 'location'] });
  for (const name of Object.keys(physical.columns ?? {}))
    attributeAt(resolved, unit, ['physical', 'columns', name], true);
  const path = ['boundaries', 'epoch', 'field'];
  const field = boundaries?.epoch ? attributeAt(resolved, unit, path) : -1;
  const type = entity.attributes[field]?.type;
  if (boundaries?.epoch && !type) resolved.open = true;
  if (!type) return;
  if (isNested(type)) unit.report('TYPE_MISMATCH', `An epoch field cannot be ${aType(type)}.`, { path });
  entity.epochField = field;
  entity.snapshots = generation === 'SNAPSHOT';
}

/** An entity without its relationships, which are resolved when they are followed. */
export function declaredEntity(
  catalog: Catalog,
  declared: Declared<'entity'>,
  producers: string[],
  binding?: Declared<'binding'>,
): ResolvedEntity {
  const { document, unit } = declared;
  const { name, grain } = document.value;
  unit.refer({ kind: 'entity', name }, { path: ['name'] }, { definition: true });
  if (document.value.attributes.length === 0 && binding)
    unit.report('INVALID_CONFIG', `${name} needs an attribute to read.`, { path: ['attributes'] });
  const attributes = readAttributes(catalog, declared);
  const value: Entity = {
    name,
    declared: true,
    level: grain?.level ?? 'ATOMIC',
    key: [],
    attributes,
    relationships: [],
    snapshots: false,
    producers,
  };
  const unnamed = attributes.some((attribute) => attribute.name === '');
  const resolved = { value, unit, document, open: unnamed || unit.spoiled(['attributes']) };
  readKey(resolved, declared);
  if (binding) bind(resolved, binding);
  return resolved;
}

/** The entity that mappings make when none declares it. Several must agree on their columns. */
export function inferredEntity(
  first: ResolvedMapping,
  others: ResolvedMapping[],
  unitFor: (mapping: ResolvedMapping) => Unit,
): ResolvedEntity {
  const unit = unitFor(first);
  const attributes = first.output.attributes.map((attribute) => ({ ...attribute }));
  const shape = ({ output }: ResolvedMapping): string =>
    output.attributes.map(({ name, type }) => `${name} ${formatType(type)}`).join(', ');
  for (const other of others.filter(({ open }) => !open && !first.open)) {
    const agrees = attributes.every((attribute) => {
      const theirs = other.output.attributes.find(({ name }) => name === attribute.name);
      const type = theirs && commonType(attribute.type, theirs.type);
      if (type)
        Object.assign(attribute, {
          type,
          allowedValues: undefined,
          tag: attribute.tag === theirs.tag ? theirs.tag : undefined,
        });
      return type !== undefined;
    });
    if (agrees && attributes.length === other.output.attributes.length) continue;
    const theirs = unitFor(other);
    theirs.report(
      'TARGET_MISMATCH',
      `${first.value.name} also makes ${first.output.name}, with other columns: ${shape(first)}.`,
      { path: ['target', 'entity'] },
    );
    unit.use(theirs);
  }
  const all = [first, ...others];
  for (const mapping of all) unit.use(mapping.unit);
  return {
    value: { ...first.output, attributes, producers: all.map(({ value }) => value.name) },
    unit,
    open: all.some(({ open }) => open),
  };
}
