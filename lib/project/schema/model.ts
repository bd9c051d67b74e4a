import * as z from 'zod';
import { cardinality, description, expression, grain, name, oneOrMany, text } from './common';

const rules = {
  refinement: expression('A condition on `value` that every value must meet.').optional(),
  allowed_values: z.array(z.string()).describe('The only values that may occur.').optional(),
};

export const namedType = z
  .strictObject({
    name: name("The type's name."),
    description,
    base: text('The type that it narrows.', 'type'),
    ...rules,
  })
  .describe('A type with a name and rules of its own.');
export type TypeDocument = z.infer<typeof namedType>;

const attribute = z.strictObject({
  name: name("The attribute's name."),
  type: text(
    'String, Integer, Decimal(p,s), Double, Boolean, Date, Timestamp, Array<T>, Struct<name: T> or a named type.',
    'type',
  ),
  nullable: z.boolean().describe('Whether it may be null. Default true; key attributes never are.').optional(),
  primary_key: z.boolean().describe('Marks a key attribute. It is the key where the grain names none.').optional(),
  semantic_type: text(
    'A tag, or a named type. Values with different tags are not added or compared.',
    'type',
  ).optional(),
  ...rules,
  description,
});
export type AttributeDocument = z.infer<typeof attribute>;

const relationship = z.strictObject({
  name: name('The name by which paths follow it.'),
  target: text('The entity that it leads to.', 'entity'),
  cardinality: cardinality.describe('N:1 and 1:1 look up one record; 1:N leads to any number.'),
  join_key: oneOrMany(text("One of this entity's attributes.", 'attribute'), "This entity's side of the join."),
  target_key: oneOrMany(
    text("One of the target's attributes.", 'attribute'),
    "The target's side of the join. Default: its key for a lookup, the same names for 1:N.",
  ).optional(),
  description,
});
export type RelationshipDocument = z.infer<typeof relationship>;

export const entity = z
  .strictObject({
    name: name("The entity's name."),
    description,
    grain: grain.optional(),
    attributes: z.array(attribute).describe('Its columns.'),
    relationships: z.array(relationship).describe('The ways from it to other entities.').optional(),
  })
  .describe('A kind of record in the logical model.');
export type EntityDocument = z.infer<typeof entity>;
