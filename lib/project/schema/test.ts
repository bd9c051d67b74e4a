import * as z from 'zod';
import { description, name, text } from './common';

/** Numbers arrive as the text they were written in, so that no digit is lost. */
const rows = z.array(z.record(z.string(), z.unknown()));

export const test = z
  .strictObject({
    name: name("The test's name."),
    description,
    mapping: text('The mapping to run.', 'mapping'),
    epoch: text("The run's epoch.").optional(),
    given: z.record(z.string(), rows).describe('The input rows of each entity.'),
    expect: z
      .strictObject({
        output: rows.describe('The whole output.').optional(),
        errors: z
          .array(z.strictObject({ key: text("The source record's key."), code: text('The error code.').optional() }))
          .describe('Every error record.')
          .optional(),
        filtered: z.array(z.string()).describe('The key of every filtered record.').optional(),
      })
      .describe('What the run must give.'),
  })
  .describe('Input rows for a mapping, and what they must give.');
export type TestDocument = z.infer<typeof test>;
