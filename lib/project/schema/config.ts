import * as z from 'zod';
import { description, text } from './common';

export const execution = z
  .strictObject({
    mode: z.enum(['BATCH', 'STREAMING']).describe('Only BATCH runs.').optional(),
    error_threshold: z
      .number()
      .min(0)
      .max(1)
      .describe('The share of input records that may have an error. Default 0.05.')
      .optional(),
    error_limit: z.int().min(0).describe('How many input records may have an error. Default: any number.').optional(),
    commit_partial: z.boolean().describe('Keep the output of a run that is over a threshold.').optional(),
    max_rows: z.int().min(1).describe('Refuse a run whose joins would make more rows. Default 50,000,000.').optional(),
    lineage_mode: z
      .enum(['BASIC', 'FULL', 'KEY_DERIVABLE', 'SAMPLED'])
      .describe('How much lineage a run folder keeps.')
      .optional(),
    sample_rate: z
      .number()
      .min(0)
      .max(1)
      .describe('The share of output rows whose lineage SAMPLED keeps. Default 0.01.')
      .optional(),
    adjoint_storage: z
      .enum(['SEPARATE_TABLE', 'INLINE', 'COMPRESSED'])
      .describe('How a run folder lays out its lineage.')
      .optional(),
  })
  .describe('How runs behave.');
export type ExecutionDocument = z.infer<typeof execution>;

export const config = z
  .strictObject({
    version: z.enum(['1.0']).describe('The version of the project format.').optional(),
    name: text("The project's name.").optional(),
    description,
    registry: z
      .strictObject({
        ldm_path: text('The folder of entities.').optional(),
        pdm_path: text('The folder of bindings.').optional(),
        types_path: text('The folder of named types and aggregators.').optional(),
        mappings_path: text('The folder of mappings.').optional(),
        tests_path: text('The folder of tests.').optional(),
      })
      .describe("Where the project's other files are.")
      .optional(),
    execution: execution.optional(),
    output: z
      .strictObject({
        runs_path: text('Where run folders are kept. Default runs/.').optional(),
        data_path: text('Where a run publishes its output.').optional(),
        error_path: text('Where a run publishes its errors.').optional(),
        lineage_path: text('Where a run publishes its ledger and OpenLineage events.').optional(),
        openlineage_url: text('An HTTP endpoint that is sent OpenLineage events.').optional(),
        retention_days: z.int().min(0).describe('How long `cdme prune` keeps a run.').optional(),
      })
      .describe('Where runs go.')
      .optional(),
  })
  .describe("The project's settings.");
export type ConfigDocument = z.infer<typeof config>;
