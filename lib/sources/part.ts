/** What every format's reader gives the loader. */
import type { LocalEngine } from '../engine/engine';
import type { Type } from '../expression/types';
import type { ReadOptions } from '../project/schema/binding';
import type { Partition } from './paths';
import type { Stored } from './stored-types';
import type { FileStore } from './source';

export interface DataFile {
  path: string;
  size: number;
  stamp: string;
  partition: Partition;
}

export interface Opening {
  engine: LocalEngine;
  store: FileStore;
  /** As the binding states them. */
  options: ReadOptions;
  /** The columns that are looked for, which helps to find the header. Without them all columns are wanted. */
  names?: string[];
  signal?: AbortSignal;
}

export interface SourceColumn {
  /** As the file has it: it may be empty or doubled. */
  name: string;
  /** Its type, where the file tells it. */
  type?: Type;
}

/** A column by its index, and the type that it will be read as. */
export interface Wanted {
  column: number;
  type: Type;
}

/** How to get one wanted column from a batch, in SQL. */
export type Cell =
  /** `text` is as a person wrote it. `exact` stands in for it where the file had a true number or date. */
  | { kind: 'text'; text: string; exact?: string }
  /** `raw` is its text. Where only that is set, the value did not have the shape that was wanted. */
  | { kind: 'stored'; value: string; stored: Stored; raw?: string };

/** Some of a file's records, which SQL can read until the next batch is asked for. */
export interface Batch {
  from: string;
  cells: Cell[];
  /** The text of a malformed line, else null. */
  malformed?: string;
  /** How many rows it must give, where the reader has counted them. */
  records?: number;
  /** How much of the file is done after it, from 0 to 1. */
  fraction: number;
}

/** One file, opened. */
export interface Part {
  columns: SourceColumn[];
  /** What it is read with, as far as the reader decides it. */
  options: ReadOptions;
  notices: string[];
  /** Set where the format has no null of its own, so that an empty text or a word such as NULL stands for one. */
  textual?: true;
  /** Set where a column that this file lacks is null, if another file has it. */
  sparse?: true;
  /** May be called again. */
  batches(wanted: Wanted[]): AsyncIterable<Batch>;
  /** Turns an engine's error in reading a batch into a refusal, if the file is at fault. */
  explain?(error: unknown): unknown;
  close?(): Promise<void>;
}
