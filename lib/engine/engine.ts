import type { Dialect } from '../sql/dialect';
import type { Statement } from '../sql/statement';

/**
 * A value as JSON has it. A Decimal is a string with its exact digits, an Integer past 2^53 a string, a Date
 * `2024-12-15`, and a Timestamp ISO 8601 in UTC with a fraction only if it has one.
 */
export type Value = null | boolean | number | string | Value[] | { [name: string]: Value };
export type Row = Record<string, Value>;

export type EngineName = 'duckdb' | 'wasm' | 'spark';

/** A database that holds tables for as long as it is open. Calls are made one at a time. */
export interface Engine {
  readonly name: EngineName;
  readonly dialect: Dialect;
  /** Runs a statement and gives its rows, if it has any. See `Statement` for its `careful` form. */
  query(statement: Statement): Promise<Row[]>;
  /** Ends the statement that is running, if the engine can be reached meanwhile. Its call throws an AbortError. */
  interrupt?(): void;
  close(): Promise<void>;
}

/** Parquet data: a file that the engine can reach, or the file's bytes. */
export type ParquetFile = { path: string } | { bytes: Uint8Array };

/** Bytes that SQL can read as a file until they are released. */
export interface StagedFile {
  path: string;
  release(): Promise<void>;
}

/** An engine in this process, which can take files in and give them out. */
export interface LocalEngine extends Engine {
  /** Whether its SQL can name files on this machine's disk, and read Parquet by itself. */
  readonly readsDisk: boolean;
  stage(bytes: Uint8Array): Promise<StagedFile>;
  /** Makes a table of a Parquet file's rows, in the file's order and with its column names. */
  loadParquet(table: string, file: ParquetFile): Promise<void>;
  /** A query's rows as the bytes of a Parquet file. */
  toParquet(query: string): Promise<Uint8Array>;
  /**
   * Writes a query's rows straight to a file. Only an engine that reaches the disk has it. A table that is mostly `ids`
   * and keys is written with Parquet's delta encodings, in which it is quicker to write and about half the size.
   */
  writeParquet?(query: string, path: string, options?: { ids?: boolean }): Promise<void>;
}
