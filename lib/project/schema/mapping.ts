import * as z from 'zod';
import { cardinality, description, expression, grain, name, oneOrMany, text } from './common';
import { execution } from './config';

const orderBy = oneOrMany(text('An expression, then ASC or DESC.', 'ordering'), 'The order. Nulls come last.');
const per = text('Count each record of this entity or path once. ROW says that repeats are meant.', 'per').optional();
const severity = z
  .enum(['ERROR', 'WARNING'])
  .describe('ERROR sends a failing row to the errors; WARNING only counts it.')
  .optional();
const onMissing = z.enum(['ERROR', 'FILTER', 'KEEP']).describe('What becomes of a row with no match.').optional();

const strategy = z
  .strictObject({
    type: z.enum(['PARTIAL', 'SALTED', 'BUCKETED', 'BROADCAST']).describe('How the work is spread.'),
    buckets: z.int().min(1).max(100_000).describe('How many salts or buckets.').optional(),
  })
  .describe('How a cluster computes this step. Results are the same either way.')
  .optional();
export type Strategy = NonNullable<z.infer<typeof strategy>>;

const time = {
  temporal: z
    .enum(['SAME_EPOCH', 'ALL', 'LATEST', 'EXACT', 'AS_OF'])
    .describe('Which records of an entity with epochs to use.')
    .optional(),
  version: text('For EXACT: the epoch, snapshot or table version.').optional(),
  at: expression("For AS_OF: each row's own moment. Default: the end of the run's epoch.").optional(),
};
export type Temporal = NonNullable<z.infer<typeof time.temporal>>;

const projection = z.strictObject({
  name: name("The column's name."),
  source: expression('The value. COUNT needs none.').optional(),
  aggregation: text('SUM, COUNT, or another aggregation.', 'aggregation').optional(),
  where: expression('Aggregate only the rows for which this is true.').optional(),
  per,
  with: z
    .record(z.string(), oneOrMany(expression('A further input.'), 'A further input.'))
    .describe("The aggregation's further inputs.")
    .optional(),
  description,
});
export type ProjectionDocument = z.infer<typeof projection>;

export const WINDOW_FUNCTIONS = [
  'SUM',
  'COUNT',
  'AVG',
  'MIN',
  'MAX',
  'ROW_NUMBER',
  'RANK',
  'DENSE_RANK',
  'LAG',
  'LEAD',
] as const;

const windowField = z.strictObject({
  name: name("The field's name."),
  function: z.enum(WINDOW_FUNCTIONS).describe('What to compute over the window.'),
  source: expression('The value.').optional(),
  per,
  with: z
    .strictObject({ offset: z.int().min(0).max(1e9).describe('How many rows away. Default 1.').optional() })
    .describe('For LAG and LEAD.')
    .optional(),
  description,
});
export type WindowFieldDocument = z.infer<typeof windowField>;

const step = <T extends string, S extends z.ZodRawShape>(type: T, about: string, shape: S) =>
  z
    .strictObject({ name: name("The step's name."), type: z.literal(type).describe(about), ...shape, description })
    .describe(about);

const morphism = z.discriminatedUnion('type', [
  step('FILTER', 'Keeps the rows for which a condition is true.', {
    predicate: expression('The condition to keep a row.'),
  }),
  step('TRAVERSE', 'Follows relationships and brings their fields into scope.', {
    path: text('The relationships to follow, joined by dots.', 'path'),
    cardinality: cardinality.describe('What you expect of the path. It is checked.').optional(),
    on_missing: onMissing,
    ...time,
    strategy,
  }),
  step('DERIVE', 'Adds computed fields.', {
    fields: z
      .array(z.strictObject({ name: name("The field's name."), source: expression('The value.'), description }))
      .describe('Each may use those before it.'),
  }),
  step('VALIDATE', 'Sends the rows that break a rule to the errors.', {
    expression: expression('The rule. Null passes.'),
    severity,
  }),
  step('FOLD', "Aggregates each row's children and keeps the grain.", {
    path: text('The way to the children. It has a 1:N hop.', 'path'),
    fields: z.array(projection).describe('What to compute from the children.'),
    ...time,
    strategy,
  }),
  step('EXPLODE', 'Makes one row for each element of an array.', {
    path: expression('The array.'),
    as: name("The element's name."),
    on_missing: onMissing,
  }),
  step('WINDOW', 'Computes over neighbouring rows and keeps the grain.', {
    partition_by: oneOrMany(expression('A value that neighbours share.'), 'What neighbours share.').optional(),
    order_by: orderBy.optional(),
    frame: z
      .strictObject({
        type: z.enum(['ROWS', 'RANGE']).describe('ROWS counts rows; RANGE measures along the order.').optional(),
        start: text('UNBOUNDED, CURRENT or a signed offset.').optional(),
        end: text('UNBOUNDED, CURRENT or a signed offset.').optional(),
      })
      .describe('Which neighbours are aggregated.')
      .optional(),
    fields: z.array(windowField).describe('What to compute.'),
  }),
  step('AGGREGATE', 'Regroups the rows. Afterwards only its fields are in scope.', {
    grain,
    fields: z.array(projection).describe('The key and the aggregates.'),
    strategy,
  }),
]);
export type MorphismDocument = z.infer<typeof morphism>;
export type MorphismOf<T extends MorphismDocument['type']> = Extract<MorphismDocument, { type: T }>;

export const mapping = z
  .strictObject({
    name: name("The mapping's name."),
    description,
    source: z
      .strictObject({
        entity: text('The entity whose records are the input.', 'entity'),
        epoch: text("An epoch, or ${epoch} for the run's. Without it, all records are input.").optional(),
      })
      .describe('The input.'),
    target: z
      .strictObject({ entity: text('The entity that the output is.', 'entity'), grain: grain.optional() })
      .describe('The output.'),
    morphisms: z.array(morphism).describe('The steps, in order.').optional(),
    projections: z.array(projection).describe("The output's columns."),
    validations: z
      .array(
        z.strictObject({
          name: name("The rule's name."),
          expression: expression('The rule. Null passes.'),
          severity,
          description,
        }),
      )
      .describe("Rules on the output's columns.")
      .optional(),
    strategy,
    execution: execution.optional(),
  })
  .describe('A chain of steps from one entity to another.');
export type MappingDocument = z.infer<typeof mapping>;

export const aggregator = z
  .strictObject({
    name: name("The aggregator's name."),
    description,
    inputs: z
      .array(z.string())
      .describe("`value` is the projection's source; the others come from its `with`.")
      .optional(),
    state: z.array(projection).describe('Aggregations of the inputs.'),
    finish: expression('The result, from the state.'),
  })
  .describe('An aggregation composed of others.');
export type AggregatorDocument = z.infer<typeof aggregator>;
