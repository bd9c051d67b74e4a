import type { Entity } from '../compiler/model';
import type { BindingDocument, ReadOptions } from '../project/schema/binding';
import type { Dataset } from './dataset';
import type { ColumnForm } from './forms/standard';

/** The files that a project can read. Paths use `/`, and are relative to the project's folder or absolute. */
export interface FileStore {
  /** `stamp` changes whenever the content may have. */
  stat(path: string): Promise<{ kind: 'file'; size: number; stamp: string } | { kind: 'folder' } | undefined>;
  /** The paths of all files below a folder, sorted. With `depth`, those deeper than that may be left out. */
  list(folder: string, depth?: number): Promise<string[]>;
  read(path: string): Promise<Uint8Array>;
  /** The file in pieces, so that a large one is never held whole. */
  stream?(path: string): AsyncIterable<Uint8Array>;
  sha256?(path: string, signal?: AbortSignal): Promise<string>;
  /** The file's path on this machine's disk, if it has one. */
  diskPath?(path: string): string;
  /** A PostgreSQL table, or why its server cannot be reached. A browser cannot reach one at all. */
  databaseTable?(location: string, table: string): Promise<Dataset | string>;
}

export interface Progress {
  /** What is being done, in a user's words. */
  label: string;
  /** From 0 to 1, where it is known. */
  fraction?: number;
}

export interface LoadRequest {
  entity: Entity;
  /** The entity's own binding, or what `--data` put in its place. */
  binding: BindingDocument;
  /** Fills `${epoch}` in the location. */
  epoch?: string;
  /** Whether partitions outside `epoch` may be left unread. */
  prune?: boolean;
  /** For a Delta table: a version, or the newest one at the end of an epoch. Default: the newest. */
  version?: { exact: string } | { asOf: string };
  /**
   * Keep about this many records if there are more, the same ones each time. Records that share a key stay or go
   * together. It is for a preview's source alone: a sampled lookup would invent join errors.
   */
  sample?: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

export interface InputFile {
  path: string;
  bytes: number;
  sha256: string;
  /** How many records it gave. The table has each file's records in turn. */
  records: number;
}

/**
 * An entity's records as they were read, before its rules are checked. The table has these columns:
 *
 * - `rowid`: the record's position, dense from 0. In DuckDB it may be the built-in column, which `*` leaves out.
 * - `a0`, `a1`, ...: each attribute's value, in its type. It is null where it could not be read.
 * - `unread`: null; or the index of the first attribute that could not be read; or -1 for a malformed line.
 * - `raw`: null unless `unread` is set; then each attribute's text, or the one text of a malformed line.
 */
export interface LoadedTable {
  table: string;
  records: number;
  files: InputFile[];
  /** The options that it was read with, stated or detected. */
  options: ReadOptions;
  /** How each attribute's cells were written, in more detail than `options` can say. */
  forms?: ColumnForm[];
  /** What the user should be told, such as that a sample stood in for the location. */
  notices: string[];
  /** Set when the table is a sample: how many records there are in all. */
  sampledFrom?: number;
}

/** Turns bindings into tables of one engine. It throws a `Refusal` for data that cannot be read. */
export interface SourceLoader {
  /** Gives the same table again, without reading, while the files and the attributes' names and types are the same. */
  load(request: LoadRequest): Promise<LoadedTable>;
}
