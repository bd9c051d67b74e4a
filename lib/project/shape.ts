import { isAlias, isMap, isNode, isScalar, isSeq, type Alias, type Node, type Scalar, type YAMLMap } from 'yaml';
import * as z from 'zod';
import type { DiagnosticCode, ValuePath } from './diagnostic';
import type { Place } from './documents';
import { LIMITS } from './limits';
import { advice, nearest } from './nearest';
import { variantsOf, type Schema } from './schema/walk';

/** A problem of one document, before it is known which file and offset the document has. */
export interface ShapeProblem {
  code: DiagnosticCode;
  message: string;
  path: ValuePath;
  start: number;
  end: number;
  /** A misspelt key's right name, or the right value and the keys that it was cut into. */
  remedy?: { rename: string } | { set: string; remove: string[] };
}

export interface Reader {
  text: string;
  aliases: Map<Alias, Node>;
  /** How many more values aliases may expand to. */
  budget: number;
  problems: ShapeProblem[];
}

interface Cursor {
  node: Node | undefined;
  place: Place;
  path: ValuePath;
  aliased: boolean;
}

const subject = (path: ValuePath): string => {
  const last = path.at(-1);
  if (last === undefined) return 'The document';
  return typeof last === 'number' ? `Each item of "${path.at(-2)}"` : `"${last}"`;
};

function complain(reader: Reader, at: Cursor, message: string, more: Partial<ShapeProblem> = {}): undefined {
  const { start, end } = at.place.start === at.place.end ? (at.place.key ?? at.place) : at.place;
  reader.problems.push({ code: 'INVALID_CONFIG', message, path: at.path, start, end, ...more });
  return undefined;
}

export function cursorAt(reader: Reader, item: unknown, path: ValuePath, aliased: boolean, key?: Scalar): Cursor {
  const node = isNode(item) ? item : undefined;
  const keyEnd = key?.range?.[1] ?? 0;
  const [start, end] = node?.range ?? [keyEnd, keyEnd];
  const place: Place = { start, end };
  if (key?.range) place.key = { start: key.range[0], end: key.range[1] };
  if (isScalar(node)) place.raw = reader.text.slice(start, end);
  const at: Cursor = { node, place, path, aliased: aliased || isAlias(node) };
  if (isAlias(node)) {
    at.node = reader.aliases.get(node);
    if (!at.node) complain(reader, at, `No anchor is named "${node.source}".`, { code: 'YAML_SYNTAX' });
  }
  if ((at.aliased && --reader.budget < 0) || path.length > LIMITS.yamlDepth) {
    const message = `Aliases may expand to at most ${LIMITS.aliasValues} values, ${LIMITS.yamlDepth} levels deep.`;
    complain(reader, at, message, { code: 'LIMIT_EXCEEDED' });
    reader.budget = 0;
    at.node = undefined;
  }
  return at;
}

function child(reader: Reader, parent: Cursor, name: string | number, item: unknown, key?: Scalar): Cursor {
  const at = cursorAt(reader, item, [...parent.path, name], parent.aliased, key);
  (parent.place.children ??= new Map()).set(name, at.place);
  return at;
}

/** A scalar as it was written, so that `007` and `1.50` keep their digits. */
export const scalarText = (node: Scalar): string => (typeof node.value === 'string' ? node.value : (node.source ?? ''));

/** A bare NULL is text in a list and in an expression. Elsewhere it is the same as leaving the key out. */
const isAbsent = ({ node, path }: Cursor): boolean =>
  !node ||
  (isScalar(node) &&
    node.value === null &&
    (!node.source || (typeof path.at(-1) !== 'number' && node.source !== 'NULL')));

/** What stands in for a required value that is missing or wrong. */
export function blank(schema: Schema): unknown {
  if (schema instanceof z.ZodObject) {
    const required = Object.entries<Schema>(schema.shape).filter(([, field]) => !(field instanceof z.ZodOptional));
    return Object.fromEntries(required.map(([name, field]) => [name, blank(field)]));
  }
  if (schema instanceof z.ZodUnion) return schema.options[0] && blank(schema.options[0]);
  if (schema instanceof z.ZodEnum) return schema.options[0];
  if (schema instanceof z.ZodLiteral) return schema.value;
  if (schema instanceof z.ZodArray) return [];
  return schema instanceof z.ZodRecord ? {} : '';
}

function entries(reader: Reader, at: Cursor, map: YAMLMap): Map<string, Cursor> {
  const found = new Map<string, Cursor>();
  for (const { key, value } of map.items) {
    if (!isScalar(key)) {
      complain(
        reader,
        cursorAt(reader, key, at.path, at.aliased),
        'A key must be a plain name. Quote a value that has { or [ in it.',
      );
      continue;
    }
    const name = scalarText(key);
    if (!found.has(name)) found.set(name, child(reader, at, name, value, key));
    else
      complain(reader, cursorAt(reader, key, [...at.path, name], false), `"${name}" is given twice.`, {
        code: 'YAML_SYNTAX',
      });
  }
  return found;
}

/** Inside `{ }` a bare `Decimal(18,2)` ends at its comma, and the rest becomes keys with no value. */
function rejoinAtCommas(reader: Reader, found: Map<string, Cursor>, known: string[]): void {
  const list = [...found];
  list.forEach(([name, at], index) => {
    if (!known.includes(name) || !isScalar(at.node) || at.node.type !== 'PLAIN') return;
    const rest = list.slice(index + 1, index + 50);
    const stop = rest.findIndex(([key, next]) => known.includes(key) || next.node);
    const strays = stop === -1 ? rest : rest.slice(0, stop);
    const end = strays.at(-1)?.[1].place.key?.end;
    if (end === undefined) return;
    const whole = reader.text.slice(at.place.start, end);
    const remove = strays.map(([key]) => key);
    complain(reader, at, `Put quotes around ${whole}: inside { } a comma ends the value.`, {
      end,
      remedy: { set: whole, remove },
    });
    for (const key of remove) found.delete(key);
  });
}

function readObject(reader: Reader, at: Cursor, schema: z.ZodObject, map: YAMLMap): unknown {
  const fields = new Map(Object.entries<Schema>(schema.shape));
  const known = [...fields.keys()];
  const found = entries(reader, at, map);
  if (map.flow) rejoinAtCommas(reader, found, known);
  for (const [name, item] of [...found].filter(([key]) => !fields.has(key))) {
    const meant =
      reader.problems.length < 200
        ? nearest(
            name,
            known.filter((key) => !found.has(key)),
          )
        : undefined;
    const remedy = meant === undefined ? undefined : { rename: meant };
    complain(reader, item, `"${name}" is not a key here.${advice(meant, known)}`, { ...item.place.key, remedy });
    // Read it as what was meant, so that the slip is the only problem reported.
    if (meant !== undefined) found.set(meant, item);
  }
  const value: Record<string, unknown> = {};
  for (const [name, field] of fields) {
    const item = found.get(name);
    const given = item && !isAbsent(item) ? readValue(reader, item, field) : undefined;
    if (given !== undefined) value[name] = given;
    if (given !== undefined || field instanceof z.ZodOptional) continue;
    value[name] = blank(field);
    if (item && !isAbsent(item)) continue;
    const near = item?.place.key ?? at.place.key ?? found.values().next().value?.place.key ?? at.place;
    complain(reader, at, `"${name}" is missing.`, { path: [...at.path, name], start: near.start, end: near.end });
  }
  return value;
}

function readChoice(reader: Reader, at: Cursor, choices: string[]): string | undefined {
  const given = isScalar(at.node) ? scalarText(at.node) : '';
  if (choices.includes(given)) return given;
  const meant = nearest(given, choices);
  const message = `${subject(at.path)} cannot be "${given}".${advice(meant, choices)}`;
  complain(reader, at, message, { remedy: meant === undefined ? undefined : { set: meant, remove: [] } });
  return meant;
}

function readVariant(reader: Reader, at: Cursor, variants: z.ZodObject[], map: YAMLMap): unknown {
  const types = variants.map((variant) => String(blank(variant.shape.type)));
  const pair = map.items.find(({ key }) => isScalar(key) && key.value === 'type');
  const typed = child(reader, at, 'type', pair?.value, isScalar(pair?.key) ? pair.key : undefined);
  if (!pair) return complain(reader, at, `"type" is missing.${advice(undefined, types)}`);
  const variant = variants[types.indexOf(readChoice(reader, typed, types) ?? '')];
  return variant && readObject(reader, at, variant, map);
}

/** A value of any shape. Numbers become their text. */
function readFree(reader: Reader, at: Cursor): unknown {
  const { node } = at;
  if (isSeq(node)) return node.items.map((item, index) => readFree(reader, child(reader, at, index, item)));
  if (isMap(node))
    return Object.fromEntries([...entries(reader, at, node)].map(([key, item]) => [key, readFree(reader, item)]));
  if (!isScalar(node) || node.value === null) return null;
  return typeof node.value === 'boolean' ? node.value : scalarText(node);
}

function readScalar(reader: Reader, at: Cursor, schema: Schema): unknown {
  const what = subject(at.path);
  if (!isScalar(at.node)) return complain(reader, at, `${what} must be one value. Quote text that starts with { or [.`);
  if (schema instanceof z.ZodLiteral) return schema.value;
  if (schema instanceof z.ZodEnum) return readChoice(reader, at, schema.options.map(String));
  const { value } = at.node;
  if (schema instanceof z.ZodString)
    return scalarText(at.node) || (schema.minLength ? complain(reader, at, `${what} is empty.`) : '');
  if (z.safeParse(schema, value).success) return value;
  if (!(schema instanceof z.ZodNumber)) return complain(reader, at, `${what} must be true or false.`);
  const range =
    (schema.maxValue ?? Infinity) < 1e15
      ? `from ${schema.minValue} to ${schema.maxValue}`
      : `of at least ${schema.minValue}`;
  return complain(reader, at, `${what} must be a ${schema.format === 'safeint' ? 'whole ' : ''}number ${range}.`);
}

/** Reads a node as its schema says, noting each value's place. What cannot be read is undefined, with a problem. */
export function readValue(reader: Reader, at: Cursor, schema: Schema): unknown {
  const { node } = at;
  const notMap = (): undefined => complain(reader, at, `${subject(at.path)} must be a map of keys and values.`);
  if (schema instanceof z.ZodOptional) return readValue(reader, at, schema.unwrap());
  if (schema instanceof z.ZodUnknown) return readFree(reader, at);
  if (schema instanceof z.ZodObject) return isMap(node) ? readObject(reader, at, schema, node) : notMap();
  if (schema instanceof z.ZodDiscriminatedUnion)
    return isMap(node) ? readVariant(reader, at, variantsOf(schema), node) : notMap();
  if (schema instanceof z.ZodUnion) {
    const option = schema.options.find((each) => each instanceof z.ZodArray === isSeq(node));
    return option && readValue(reader, at, option);
  }
  if (schema instanceof z.ZodArray) {
    if (!isSeq(node)) return complain(reader, at, `${subject(at.path)} must be a list.`);
    return node.items.map(
      (item, index) => readValue(reader, child(reader, at, index, item), schema.element) ?? blank(schema.element),
    );
  }
  if (schema instanceof z.ZodRecord) {
    if (!isMap(node)) return notMap();
    const values = [...entries(reader, at, node)].map(
      ([key, item]) => [key, readValue(reader, item, schema.valueType)] as const,
    );
    return Object.fromEntries(values.filter(([, value]) => value !== undefined));
  }
  return readScalar(reader, at, schema);
}
