import * as z from 'zod';
import { description, text } from './common';

const options = z
  .strictObject({
    encoding: text('The text encoding, such as utf-8, utf-16le or windows-1252.').optional(),
    delimiter: text('The character between cells.').optional(),
    skip_rows: z.int().min(0).describe('How many lines stand above the header.').optional(),
    decimal_mark: z.enum(['.', ',']).describe('The mark before the fraction of a number.').optional(),
    date_format: text('How dates are written, such as DD/MM/YYYY.').optional(),
    null_values: z.array(z.string()).describe('Texts that mean null.').optional(),
    trim: z.boolean().describe('Drop the spaces around each cell.').optional(),
    sheet: text('The sheet of a workbook.').optional(),
  })
  .describe('How to read the file. What is not stated is detected.');
export type ReadOptions = z.infer<typeof options>;

export const binding = z
  .strictObject({
    entity: text('The entity whose records these are.', 'entity'),
    description,
    physical: z
      .strictObject({
        type: z.enum(['CSV', 'PARQUET', 'JSON', 'XLSX', 'DELTA', 'JDBC']).describe('The format.'),
        location: text('A file, a folder or a glob, which may hold ${epoch}; or a JDBC address.'),
        table: text('For JDBC: the table or view, such as public.orders.').optional(),
        sample: text('A file that stands in wherever `location` cannot be reached.').optional(),
        partition_columns: z.array(z.string()).describe('The columns that are folder names.').optional(),
        columns: z
          .record(z.string(), z.string())
          .describe('The column of each attribute whose name differs.')
          .optional(),
        options: options.optional(),
      })
      .describe('Where the records are.'),
    boundaries: z
      .strictObject({
        epoch: z
          .strictObject({
            type: z.enum(['PARTITION_FILTER']).describe('How an epoch selects records.').optional(),
            field: text('The attribute that places a record in an epoch.', 'attribute'),
          })
          .describe('How the records fall into epochs.')
          .optional(),
      })
      .describe('How the records are divided.')
      .optional(),
    generation_grain: z
      .enum(['EVENT', 'SNAPSHOT'])
      .describe('EVENT: records add up over time. SNAPSHOT: each epoch replaces the last.')
      .optional(),
  })
  .describe("Where an entity's records are stored.");
export type BindingDocument = z.infer<typeof binding>;
