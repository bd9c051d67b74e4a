import * as z from 'zod';

/** What a piece of text stands for, so that an editor can complete it, follow it and rename it. */
export type Role =
  'expression' | 'ordering' | 'path' | 'entity' | 'attribute' | 'type' | 'aggregation' | 'mapping' | 'per';

export const text = (description: string, role?: Role) => z.string().meta({ description, ...(role && { role }) });
export const name = (description: string) => z.string().min(1).describe(description);
export const expression = (description: string) => text(description, 'expression');
export const description = text('A note for people. It changes nothing.').optional();

/** One item, or a list of them. */
export const oneOrMany = <T extends z.ZodType>(item: T, about: string) =>
  z.union([item, z.array(item)]).describe(about);

export function listOf<T>(value: T | T[] | undefined): T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value];
}

export const cardinality = z.enum(['N:1', '1:1', '1:N']);
export type Cardinality = z.infer<typeof cardinality>;

export const grain = z
  .strictObject({
    level: name('ATOMIC, HOURLY, DAILY, WEEKLY, MONTHLY, QUARTERLY, YEARLY, or a name of your own.').optional(),
    key: z.array(text('A column of the key.', 'attribute')).describe('The columns that identify one row.'),
  })
  .describe('What one row stands for.');
export type GrainDocument = z.infer<typeof grain>;
