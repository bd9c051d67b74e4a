import { aType } from '../../expression/agree';
import { commonType, digitsOf, isNested, MAX_PRECISION } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import { listOf } from '../../project/schema/common';
import type { RelationshipDocument } from '../../project/schema/model';
import type { Catalog, ResolvedEntity } from '../catalog';
import type { Attribute, Relationship } from '../model';
import { itemPaths, type Unit } from '../unit';
import { attributeAt } from './entities';

function defaultTargetKey(
  unit: Unit,
  path: ValuePath,
  written: RelationshipDocument,
  target: ResolvedEntity,
  ownKey: number[],
): number[] {
  const { name, key, attributes } = target.value;
  const names = listOf(written.join_key);
  const found =
    written.cardinality === '1:N'
      ? names.map((each) => attributes.findIndex((attribute) => attribute.name === each))
      : key;
  if (target.open || ownKey.includes(-1) || (found.length > 0 && !found.includes(-1))) return found;
  const why =
    written.cardinality === '1:N' ? `${name} has no attribute "${names[found.indexOf(-1)]}"` : `${name} has no key`;
  unit.report('UNKNOWN_PATH', `${why}. Say with target_key which of its attributes to join on.`, {
    path: [...path, 'join_key'],
  });
  return [-1];
}

function checkPair(unit: Unit, path: ValuePath, own: Attribute, theirs: Attribute, target: string): void {
  const shared = commonType(own.type, theirs.type);
  const [a, b] = [digitsOf(own.type), digitsOf(theirs.type)];
  const tooWide = shared?.kind === 'Decimal' && Math.max(a.whole, b.whole) + shared.scale > MAX_PRECISION;
  if (!shared || isNested(shared) || tooWide) {
    unit.report(
      'TYPE_MISMATCH',
      `Cannot join ${own.name}, ${aType(own.type)}, to ${target}.${theirs.name}, ${aType(theirs.type)}.`,
      { path },
    );
  } else if (own.tag !== undefined && theirs.tag !== undefined && own.tag !== theirs.tag) {
    unit.report(
      'SEMANTIC_MISMATCH',
      `Cannot join ${own.name} (${own.tag}) to ${target}.${theirs.name} (${theirs.tag}).`,
      { path },
    );
  }
}

export function resolveRelationship(
  catalog: Catalog,
  owner: ResolvedEntity,
  unit: Unit,
  index: number,
  written: RelationshipDocument,
): { value: Relationship; target?: ResolvedEntity } {
  const path = ['relationships', index];
  const { name, cardinality } = written;
  unit.refer(
    { kind: 'relationship', owner: owner.value.name, name },
    { path: [...path, 'name'] },
    { definition: true },
  );
  const ownPaths = itemPaths([...path, 'join_key'], written.join_key);
  const joinKey = ownPaths.map((each) => attributeAt(owner, unit, each));
  const value: Relationship = { name, target: written.target, cardinality, joinKey, targetKey: [], sound: false };
  const target = catalog.entity(written.target, unit, { path: [...path, 'target'] });
  if (!target) return { value };
  value.targetKey =
    written.target_key === undefined
      ? defaultTargetKey(unit, path, written, target, joinKey)
      : itemPaths([...path, 'target_key'], written.target_key).map((each) => attributeAt(target, unit, each));
  if ([...joinKey, ...value.targetKey].includes(-1)) return { value, target };
  if (joinKey.length === 0 || joinKey.length !== value.targetKey.length) {
    const theirs = value.targetKey.map((each) => target.value.attributes[each]?.name).join(', ');
    const message = `The join key must have one attribute for each of ${written.target}'s (${theirs}). Change it, or set target_key.`;
    if (!target.open) unit.report('INVALID_CONFIG', message, { path: [...path, 'join_key'] });
    return { value, target };
  }
  ownPaths.forEach((each, pair) => {
    const [own, theirs] = [
      owner.value.attributes[joinKey[pair] ?? -1],
      target.value.attributes[value.targetKey[pair] ?? -1],
    ];
    if (own && theirs) checkPair(unit, each, own, theirs, written.target);
  });
  value.sound = unit.errors.length === 0;
  return { value, target };
}
