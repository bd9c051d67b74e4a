import { fieldsOf, schemaWithin, type Schema } from '../schema/walk';
import { isRecord, pairsOf } from './scalars';
import { indexOf, keyOf, type Collection } from './tree';

/** A map's `type`, which says what other keys a step has. */
export function typeOf(map: Collection): unknown {
  const node = map.entries[indexOf(map, 'type')]?.value;
  return node?.kind === 'scalar' ? node.value : undefined;
}

/** The value with the keys of each map in the schema's order. */
export function inSchemaOrder(schema: Schema | undefined, value: unknown): unknown {
  if (Array.isArray(value)) return value.map((item, index) => inSchemaOrder(schemaWithin(schema, index), item));
  if (!isRecord(value)) return value;
  const order = [...fieldsOf(schema, value.type).keys()];
  const rank = (key: string): number => (order.includes(key) ? order.indexOf(key) : order.length);
  const pairs = pairsOf(value).sort(([a], [b]) => rank(a) - rank(b));
  return Object.fromEntries(
    pairs.map(([key, each]) => [key, inSchemaOrder(schemaWithin(schema, key, value.type), each)]),
  );
}

/** Where a new key goes: after the nearest key before it in the schema that the map has. */
export function placeForKey(schema: Schema | undefined, map: Collection, key: string): number {
  const order = [...fieldsOf(schema, typeOf(map)).keys()];
  if (!order.includes(key)) return map.entries.length;
  const written = map.entries.map(keyOf);
  return written.indexOf(order.slice(0, order.indexOf(key)).findLast((each) => written.includes(each)) ?? '\0') + 1;
}
