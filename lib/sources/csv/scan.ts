import { pathLiteral } from '../../engine/duckdb';
import type { LocalEngine } from '../../engine/engine';
import { duckdbValues } from '../../sql/duckdb/values';
import type { Batch } from '../part';
import type { Shape } from './blocks';

export interface TidyCsv extends Omit<Shape, 'records'> {
  delimiter: string;
  width: number;
  header?: boolean;
  /** Whether `""` is an empty text. Otherwise it is null, like an empty cell. */
  keepsEmpty?: boolean;
}

/** DuckDB's own limit is 2 MB, and raising it makes its buffers larger. */
const USUAL_LINE_BYTES = 1_000_000;

/** Reads CSV that is known to be tidy as columns of text named c0, c1 and so on. Nothing is left to be sniffed. */
export function csvScan(path: string, csv: TidyCsv): string {
  const columns = Array.from({ length: csv.width }, (_, index) => `c${index}: 'VARCHAR'`).join(', ');
  const long = csv.longest > USUAL_LINE_BYTES;
  const options = [
    `columns = {${columns}}`,
    `delim = ${duckdbValues.string(csv.delimiter)}`,
    `new_line = '${csv.lineEnd === '\n' ? '\\n' : '\\r\\n'}'`,
    `header = ${csv.header ?? false}`,
    `allow_quoted_nulls = ${!csv.keepsEmpty}`,
    // Each thread would have to guess where its first record starts.
    `parallel = ${!csv.multiline && !long}`,
    `quote = '"', escape = '"', auto_detect = false, compression = 'none', hive_partitioning = false`,
    ...(long ? [`max_line_size = ${csv.longest + 16}, buffer_size = ${csv.longest * 4}`] : []),
  ];
  return `read_csv(${pathLiteral(path)}, ${options.join(', ')})`;
}

export async function* stagedBatch(
  engine: LocalEngine,
  bytes: Uint8Array,
  csv: TidyCsv,
  batch: Omit<Batch, 'from'>,
): AsyncIterable<Batch> {
  const file = await engine.stage(bytes);
  try {
    yield { ...batch, from: csvScan(file.path, csv) };
  } finally {
    await file.release();
  }
}
