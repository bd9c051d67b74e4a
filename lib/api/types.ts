// The API's own shapes. They name no inner type, so that those can change without breaking a caller.

/** A Decimal is a string with its exact digits, as is an Integer past 2^53. Dates and Timestamps are ISO 8601. */
export type Value = null | boolean | number | string | Value[] | { [name: string]: Value };
export type Row = Record<string, Value>;

export interface Project {
  /** The folder that the bindings' locations start from. */
  readonly folder: string;
  /** The YAML and JSON texts, by their paths from the folder. */
  readonly files: Readonly<Record<string, string>>;
}

export interface RunOptions {
  epoch?: string;
  /** Native DuckDB, the default, or the browser's engine. */
  engine?: 'duckdb' | 'wasm';
  /** Stops the run between two of its statements. */
  signal?: AbortSignal;
  onProgress?(progress: { label: string; fraction?: number }): void;
}

/** A finished run. Its rows and lineage stay in an engine of its own until it is closed. */
export interface Run {
  readonly id: string;
  readonly status: 'SUCCESS' | 'PARTIAL' | 'FAILED';
  /** Why the status is not SUCCESS. */
  readonly reason?: string;
  readonly ledger: {
    /** Whether each input record was found in exactly one partition. */
    balanced: boolean;
    records: number;
    partitions: Record<'AGGREGATED' | 'PASS_THROUGH' | 'FILTERED' | 'ERROR', number>;
  };
  /** What you should know, such as that a sample stood in for a location. */
  readonly notices: string[];
  /** The output rows, in the order of their key. A FAILED run has none to give, and refuses. */
  output(): AsyncIterable<Row>;
  errors(): AsyncIterable<Row>;
  close(): Promise<void>;
}

export interface TraceOptions {
  /** The output rows whose columns have these values. Default: all rows. */
  where?: Record<string, string | number | boolean | null>;
  /** Only the records that fed this column. Default: all that took part in the rows. */
  column?: string;
}

export interface SourceRecord {
  key: string;
  file: string;
  /** Its number among the file's records, from 1. */
  record: number;
  values: Row;
}

export interface Trace {
  /** How many output rows were traced. */
  rows: number;
  /** The records that took part, by entity. */
  sources: Record<string, SourceRecord[]>;
  /** Whether the traced cells, computed again from those records, are what the run stored. */
  matches: boolean;
}
