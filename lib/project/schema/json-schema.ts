import * as z from 'zod';
import { DOCUMENT } from './walk';

type JsonSchema = z.core.JSONSchema.BaseSchema;

/** Says what the loader lets pass and the zod schemas do not: a bare `2024` or `true` is text where text is expected. */
function loosen(schema: JsonSchema): void {
  delete schema.role;
  delete schema.propertyNames;
  const numbers = (schema.enum ?? []).map(Number).filter(Number.isFinite);
  if (schema.enum && numbers.length > 0) {
    schema.enum = [...new Set([...schema.enum, ...numbers])];
    delete schema.type;
  } else if (schema.type === 'string' && !schema.enum && schema.const === undefined) {
    Object.assign(schema, { type: ['string', 'number', 'boolean'] });
  }
}

/** The format of one document as a JSON Schema, for other editors. */
export function jsonSchema(): JsonSchema {
  const schema = z.toJSONSchema(DOCUMENT, { target: 'draft-7', override: ({ jsonSchema }) => loosen(jsonSchema) });
  // A config needs no settings, so `cdme:` may stand alone.
  Object.assign(schema.properties?.cdme ?? {}, { type: ['object', 'null'] });
  return { title: 'A document of a CDME project', ...schema, minProperties: 1, maxProperties: 1 };
}
