import { z } from 'zod';
import { SCHEMAS } from '../documents';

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
  const chosen = variants.find((variant) => z.safeParse(variant.shape.type, type).success);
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
