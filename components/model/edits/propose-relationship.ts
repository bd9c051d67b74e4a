import { listOf, type Cardinality } from '@/lib/project/schema/common';
import type { EntityDocument, RelationshipDocument } from '@/lib/project/schema/model';
import { freeName, plural, singular, withLast, wordsOf } from '@/lib/sources/infer/words';
import { snakeCase } from './names';

/** A relationship and its reverse, before they are written. */
export interface Draft {
  from: string;
  to: string;
  /** Each of `from`'s attributes, with the attribute of `to` that it equals. */
  pairs: [string, string][];
  cardinality: Cardinality;
  name: string;
  reverseName: string;
}

export const REVERSED = { 'N:1': '1:N', '1:1': '1:1', '1:N': 'N:1' } as const;

export function keyOf(entity: EntityDocument): string[] {
  if (entity.grain?.key.length) return entity.grain.key;
  return entity.attributes.filter((attribute) => attribute.primary_key).map((attribute) => attribute.name);
}

/** The pairs that a relationship joins on, with the language's default for `target_key` filled in. */
export function pairsOf(relationship: RelationshipDocument, targetKey: string[]): [string, string][] {
  const own = listOf(relationship.join_key);
  const implied = relationship.cardinality === '1:N' ? own : targetKey;
  const other = relationship.target_key === undefined ? implied : listOf(relationship.target_key);
  return own.map((name, index) => [name, other[index] ?? '']);
}

const covers = (names: string[], key: string[]) => key.length > 0 && key.every((name) => names.includes(name));
const sides = (pairs: Draft['pairs']) => [pairs.map(([own]) => own), pairs.map(([, other]) => other)] as const;

/** What the keys prove. Without a whole key on the far side only 1:N is safe, as it never claims a single match. */
export function cardinalityFromKeys(from: EntityDocument, to: EntityDocument, pairs: Draft['pairs']) {
  const [own, other] = sides(pairs);
  const [fromOne, toOne] = [covers(own, keyOf(from)), covers(other, keyOf(to))];
  const keyText = (entity: EntityDocument) => `${keyOf(entity).join(' + ')} is the key of ${entity.name}`;
  if (fromOne && toOne) return { cardinality: '1:1', proven: true, reason: 'Both sides are keys.' } as const;
  if (toOne) return { cardinality: 'N:1', proven: true, reason: `${keyText(to)}.` } as const;
  if (fromOne) return { cardinality: '1:N', proven: true, reason: `${keyText(from)}.` } as const;
  return {
    cardinality: '1:N',
    proven: false,
    reason: 'Neither side is a key, so both may match many records.',
  } as const;
}

/** Joins the rest of `keyed`'s composite key to the attributes of `other` that have the same names, if all do. */
function completeKey(keyed: EntityDocument, other: EntityDocument, [part, partner]: [string, string]) {
  const key = keyOf(keyed);
  if (!key.includes(part)) return undefined;
  const pairs = key.map((name): [string, string] | undefined => {
    if (name === part) return [part, partner];
    const match = other.attributes.find((each) => each.name !== partner && snakeCase(each.name) === snakeCase(name));
    return match && [name, match.name];
  });
  return pairs.every((pair) => pair !== undefined) ? pairs : undefined;
}

export const flipped = (pairs: Draft['pairs']): Draft['pairs'] => pairs.map(([a, b]) => [b, a]);

function pairsFor(from: EntityDocument, to: EntityDocument, pair: [string, string]): Draft['pairs'] {
  if (cardinalityFromKeys(from, to, [pair]).proven) return [pair];
  const lookup = completeKey(to, from, [pair[1], pair[0]]);
  return lookup ? flipped(lookup) : (completeKey(from, to, pair) ?? [pair]);
}

/** `ship_to_id` says more than the name of the entity that it points at. */
function roleOf(foreignKey: string[], referenced: string[]): string | undefined {
  const [only] = foreignKey;
  if (foreignKey.length !== 1 || only === undefined || snakeCase(only) === snakeCase(referenced[0] ?? ''))
    return undefined;
  return /^(.+)_(id|key|code|no|number|ref)$/.exec(snakeCase(only))?.[1];
}

const pluralOf = (name: string): string =>
  withLast(wordsOf(name), (word) => plural(singular(word))).join('_') || 'items';

export const memberNames = (entity: EntityDocument): string[] =>
  [...entity.attributes, ...(entity.relationships ?? [])].map((member) => member.name);

export function proposeNames(
  from: EntityDocument,
  to: EntityDocument,
  pairs: Draft['pairs'],
  cardinality: Cardinality,
) {
  const fromIsParent = cardinality === '1:N';
  const [child, parent] = fromIsParent ? [to, from] : [from, to];
  const [foreignKey, referenced] = sides(fromIsParent ? flipped(pairs) : pairs);
  const role = roleOf(foreignKey, referenced);
  const up = freeName(role ?? snakeCase(parent.name), memberNames(child));
  const children = cardinality === '1:1' ? snakeCase(child.name) : pluralOf(child.name);
  const taken = [...memberNames(parent), ...(parent.name === child.name ? [up] : [])];
  const down = freeName(taken.includes(children) && role ? `${role}_${children}` : children, taken);
  return fromIsParent ? { name: down, reverseName: up } : { name: up, reverseName: down };
}

/** The attribute of `to` that a drop on its card, and on no row, most likely means. */
function likelyPartner(from: EntityDocument, attribute: string, to: EntityDocument): string {
  const names = to.attributes.map((each) => each.name).filter((name) => from.name !== to.name || name !== attribute);
  const key = keyOf(to).filter((name) => names.includes(name));
  const named = (name: string) => names.find((each) => snakeCase(each) === name);
  return named(snakeCase(`${from.name} ${attribute}`)) ?? named(snakeCase(attribute)) ?? key[0] ?? names[0] ?? '';
}

/** The attribute of `from` that most likely leads to `to`: one named after `to` or its key, else its own key. */
function likelyAttribute(from: EntityDocument, to: EntityDocument): string {
  const own = from.attributes.map(({ name }) => name);
  const others = own.filter((name) => keyOf(from).join() !== name);
  const wanted = keyOf(to).flatMap((name) => [snakeCase(name), snakeCase(`${to.name} ${name}`)]);
  return others.find((name) => wanted.includes(snakeCase(name))) ?? keyOf(from)[0] ?? own[0] ?? '';
}

export function proposeRelationship(
  from: EntityDocument,
  given: string | undefined,
  to: EntityDocument,
  partner?: string,
): Draft {
  const attribute = given ?? likelyAttribute(from, to);
  const pairs = pairsFor(from, to, [attribute, partner ?? likelyPartner(from, attribute, to)]);
  const { cardinality } = cardinalityFromKeys(from, to, pairs);
  return { from: from.name, to: to.name, pairs, cardinality, ...proposeNames(from, to, pairs, cardinality) };
}

export function reverseDraft({ from, to, pairs, cardinality, name, reverseName }: Draft): Draft {
  return {
    from: to,
    to: from,
    pairs: flipped(pairs),
    cardinality: REVERSED[cardinality],
    name: reverseName,
    reverseName: name,
  };
}

/** The keys as they are written: one name bare, and `target_key` only where the default would be wrong. */
export function joinKeys(pairs: Draft['pairs'], cardinality: Cardinality, targetKey: string[]) {
  const [own, other] = sides(pairs);
  const bare = (names: string[]) => (names.length === 1 ? (names[0] ?? '') : names);
  const implied = cardinality === '1:N' ? own : targetKey;
  const isImplied = implied.length === other.length && implied.every((name, index) => name === other[index]);
  return { join_key: bare(own), ...(!isImplied && { target_key: bare(other) }) };
}

export function relationshipOf(draft: Draft, target: EntityDocument): RelationshipDocument {
  const { name, to, cardinality, pairs } = draft;
  return { name, target: to, cardinality, ...joinKeys(pairs, cardinality, keyOf(target)) };
}
