import type { Change, ValuePath } from '@/lib/project/diagnostic';
import type { AnyDocument, Located, Project } from '@/lib/project/documents';
import { addressOf, valueAt } from '@/lib/project/places';
import type { RelationshipDocument } from '@/lib/project/schema/model';
import {
  flipped,
  joinKeys,
  keyOf,
  pairsOf,
  relationshipOf,
  REVERSED,
  reverseDraft,
  type Draft,
} from './propose-relationship';
import { entityNamed } from './subject';

/** Sets a value. Clearing the last key of a map takes the map with it, so that no `options: {}` is left. */
export function setValue(document: AnyDocument, path: ValuePath, value: unknown): Change {
  const parent = path.slice(0, -1);
  if (value === undefined && typeof parent.at(-1) === 'string') {
    const keys = Object.keys(valueAt(document, parent) ?? {});
    if (keys.length === 1 && keys[0] === path.at(-1)) return setValue(document, parent, undefined);
  }
  return { kind: 'set', at: addressOf(document, path), value };
}

export function append(document: AnyDocument, path: ValuePath, value: unknown, skip = 0): Change {
  const list = valueAt(document, path);
  return { kind: 'insert', at: addressOf(document, [...path, (Array.isArray(list) ? list.length : 0) + skip]), value };
}

export function setKey(document: Located<'entity'>, key: string[]): Change[] {
  const { grain, attributes } = document.value;
  const unmarked = attributes.flatMap(({ name, primary_key }, index) =>
    primary_key && !key.includes(name) ? [setValue(document, ['attributes', index, 'primary_key'], undefined)] : [],
  );
  return [
    grain ? setValue(document, ['grain', 'key'], key) : setValue(document, ['grain'], { level: 'ATOMIC', key }),
    ...unmarked,
  ];
}

export function addRelationship(
  from: Located<'entity'>,
  to: Located<'entity'>,
  draft: Draft,
  withReverse: boolean,
): Change[] {
  const forward = append(from, ['relationships'], relationshipOf(draft, to.value));
  if (!withReverse) return [forward];
  return [forward, append(to, ['relationships'], relationshipOf(reverseDraft(draft), from.value), from === to ? 1 : 0)];
}

export interface Side {
  document: Located<'entity'>;
  index: number;
  relationship: RelationshipDocument;
}

/** The relationship that joins the same attributes the other way. */
export function reverseOf(project: Project, { document, relationship }: Side): Side | undefined {
  const target = entityNamed(project, relationship.target);
  if (!target) return undefined;
  const text = (pairs: string[][]) =>
    pairs
      .map((pair) => JSON.stringify(pair))
      .sort()
      .join();
  const wanted = text(pairsOf(relationship, keyOf(target.value)).map(([own, other]) => [other, own]));
  return (target.value.relationships ?? [])
    .map((each, index) => ({ document: target, index, relationship: each }))
    .find(
      ({ relationship: each }) =>
        each !== relationship &&
        each.target === document.value.name &&
        each.cardinality === REVERSED[relationship.cardinality] &&
        text(pairsOf(each, keyOf(document.value))) === wanted,
    );
}

export function setJoin(
  { document, index }: Side,
  join: Pick<Draft, 'pairs' | 'cardinality'>,
  targetKey: string[],
): Change[] {
  const values = {
    cardinality: join.cardinality,
    target_key: undefined,
    ...joinKeys(join.pairs, join.cardinality, targetKey),
  };
  return Object.entries(values).map(([key, value]) => setValue(document, ['relationships', index, key], value));
}

/** Changes how a relationship joins, and its reverse with it, as the two are one line. */
export function setJoinBothWays(
  project: Project,
  side: Side,
  join: Pick<Draft, 'pairs' | 'cardinality'>,
  targetKey: string[],
): Change[] {
  const reverse = reverseOf(project, side);
  const back = { pairs: flipped(join.pairs), cardinality: REVERSED[join.cardinality] };
  return [...setJoin(side, join, targetKey), ...(reverse ? setJoin(reverse, back, keyOf(side.document.value)) : [])];
}
