import * as z from 'zod';
import { fieldsOf, required, schemaWithin, variantsOf, type Schema } from '../../project/schema/walk';
import { isMapSchema } from './caret';

/** Keys that may be left out, but seldom are. */
const USUAL = ['grain', 'level', 'source'];
/** Where the caret stops. `numbered` makes each a tab stop. */
const STOP = '$_';

export const numbered = (snippet: string): string => {
  let count = 0;
  return snippet.replaceAll(STOP, () => `$${++count}`);
};

export const isListSchema = (schema: Schema | undefined): boolean => !!schema && required(schema) instanceof z.ZodArray;
export const asItem = (lines: string[]): string[] => lines.map((line, index) => (index === 0 ? '- ' : '  ') + line);

/** A key with a place for its value, and for each key that the value must have. */
export function pairSkeleton(key: string, schema: Schema): string[] {
  const bare = required(schema);
  const item = isListSchema(bare) ? schemaWithin(bare, 0) : undefined;
  if (bare instanceof z.ZodLiteral) return [`${key}: ${bare.value}`];
  if (item && !isMapSchema(item)) return [`${key}: [${STOP}]`];
  if (!item && !isMapSchema(bare)) return [`${key}: ${STOP}`];
  return [`${key}:`, ...(item ? asItem(mapSkeleton(item)) : mapSkeleton(bare)).map((line) => `  ${line}`)];
}

export function mapSkeleton(schema: Schema): string[] {
  // A step's keys depend on its type, which is chosen first.
  const fields = variantsOf(schema).length > 0 ? [] : [...fieldsOf(schema)];
  const wanted = fields.filter(([key, field]) => !(field instanceof z.ZodOptional) || USUAL.includes(key));
  return wanted.length === 0 ? [STOP] : wanted.flatMap(([key, field]) => pairSkeleton(key, field));
}
