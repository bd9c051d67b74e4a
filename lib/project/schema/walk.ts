import * as z from 'zod';
import type { ValuePath } from '../diagnostic';
import { SCHEMAS, type DocumentKind } from '../documents';
import type { Role } from './common';

export type Schema = z.core.$ZodType;

/** A whole document, whose one key says its kind. */
export const DOCUMENT: Schema = z.strictObject(SCHEMAS).partial();

export const required = (schema: Schema): Schema => (schema instanceof z.ZodOptional ? schema.unwrap() : schema);

export const variantsOf = (schema: Schema): z.ZodObject[] =>
  schema instanceof z.ZodDiscriminatedUnion ? schema.options.filter((option) => option instanceof z.ZodObject) : [];

/** The keys that a map may have, in order. Those of a step depend on its `type`; with none, they are the shared ones. */
export function fieldsOf(schema: Schema | undefined, type?: unknown): Map<string, Schema> {
  const bare = schema && required(schema);
  if (bare instanceof z.ZodObject) return new Map(Object.entries<Schema>(bare.shape));
  const variants = bare ? variantsOf(bare) : [];
  const chosen = variants.find((variant) => variant.shape.type.value === type);
  if (chosen) return fieldsOf(chosen);
  if (variants.length === 0) return new Map();
  return new Map([...fieldsOf(variants[0])].filter(([key]) => variants.every((variant) => key in variant.shape)));
}

/** The schema of a value within another. `type` is the outer value's `type` key, if it has one. */
export function schemaWithin(schema: Schema | undefined, part: string | number, type?: unknown): Schema | undefined {
  const bare = schema && required(schema);
  if (bare instanceof z.ZodRecord) return bare.valueType;
  if (typeof part === 'string') return fieldsOf(bare, type).get(part);
  const list = bare instanceof z.ZodUnion ? bare.options.find((option) => option instanceof z.ZodArray) : bare;
  return list instanceof z.ZodArray ? list.element : undefined;
}

/** The schema of a value in a document. A step's is found by the `type` that `value` gives it. */
export function schemaAt(kind: DocumentKind, value: unknown, path: ValuePath): Schema | undefined {
  const inner = (outer: unknown, part: string | number): unknown =>
    typeof outer === 'object' && outer !== null ? Reflect.get(outer, part) : undefined;
  let schema: Schema | undefined = SCHEMAS[kind];
  let current = value;
  for (const part of path)
    [schema, current] = [schemaWithin(schema, part, inner(current, 'type')), inner(current, part)];
  return schema;
}

export const descriptionOf = (schema: Schema): string | undefined =>
  z.globalRegistry.get(required(schema))?.description;

/** What a text stands for. Where one item or a list may be given, it is what the item stands for. */
export function roleOf(schema: Schema | undefined): Role | undefined {
  const bare = schema && required(schema);
  if (bare instanceof z.ZodUnion) return roleOf(bare.options[0]);
  // `text` in common.ts is the only writer of this key.
  return bare && (z.globalRegistry.get(bare)?.role as Role | undefined);
}
