/** Parquet for the WASM build of DuckDB, which has none: parquet-wasm reads it, and Arrow carries the rows across. */
import { DataType, tableFromIPC, TimeUnit, type Field, type Schema } from 'apache-arrow';
import type * as ParquetWasm from 'parquet-wasm/esm';
import { duckdbValues } from '../sql/duckdb/values';

export type ParquetCodec = Omit<typeof ParquetWasm, 'default' | 'initSync'>;

/** A WASM memory never shrinks, so a large file is not unpacked all at once. */
const SLICE_ROWS = 1 << 20;

/**
 * The file's rows as Arrow streams, of which there is at least one. The library's asynchronous reader is of no use
 * here: on a damaged file it panics outside any call, and its promise never settles.
 */
export function* arrowSlices({ readParquet }: ParquetCodec, bytes: Uint8Array): Iterable<Uint8Array> {
  for (let offset = 0, rows = SLICE_ROWS; rows === SLICE_ROWS; offset += rows) {
    const slice = readParquet(bytes, { offset, limit: SLICE_ROWS, batchSize: 65_536 });
    rows = 0;
    for (const batch of slice.recordBatches()) {
      rows += batch.numRows;
      batch.free();
    }
    yield slice.intoIPCStream();
  }
}

/**
 * Spark's INT96 instants arrive as nanoseconds in 64 bits, which wrap round outside the years 1677 to 2262. Spark has
 * only microseconds, so the last three digits tell how often.
 */
function unwrapped(column: string): string {
  const turns = Array.from({ length: 19 }, (_, index) => BigInt(index - 4) << 64n);
  const cases = turns.map((turn) => `WHEN ${((-turn % 1000n) + 1000n) % 1000n} THEN ${turn}`).join(' ');
  const nanos = `epoch_ns(${column})::HUGEINT + CASE (epoch_ns(${column}) % 1000 + 1000) % 1000 ${cases} ELSE 0 END`;
  return `make_timestamp(((${nanos}) // 1000)::BIGINT)`;
}

function mended({ name, type }: Field, fromSpark: boolean): string | undefined {
  const column = duckdbValues.identifier(name);
  if (DataType.isFixedSizeBinary(type) && type.byteWidth === 16) return `hex(${column})::UUID AS ${column}`;
  const isInt96 = fromSpark && DataType.isTimestamp(type) && type.unit === TimeUnit.NANOSECOND && !type.timezone;
  return isInt96 ? `${unwrapped(column)} AS ${column}` : undefined;
}

/** A query of the table that the slices went into, which gives what the native build would have read. */
export function asNativelyRead({ readSchema }: ParquetCodec, bytes: Uint8Array, table: string): string {
  let schema: Schema;
  try {
    schema = tableFromIPC(readSchema(bytes).intoIPCStream()).schema;
  } catch {
    // The file names newer Arrow types than this Arrow knows, so it is not from Spark.
    return `FROM ${table}`;
  }
  const fromSpark = [...schema.metadata.keys()].some((key) => key.startsWith('org.apache.spark.'));
  const columns = schema.fields.flatMap((field) => mended(field, fromSpark) ?? []);
  return columns.length > 0 ? `SELECT * REPLACE (${columns.join(', ')}) FROM ${table}` : `FROM ${table}`;
}
