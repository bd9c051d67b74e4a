import type { LocalEngine } from '../../engine/engine';
import { hashPieces } from '../../sources/bytes';
import type { StoredFile } from './manifest';

/** Where a run folder is written. Paths are from the folder's root. */
export interface RunSink {
  /** Writes a query's rows as Parquet: one file at the path, or several in a folder there. */
  table(path: string, query: string): Promise<StoredFile[]>;
  file(path: string, bytes: Uint8Array): Promise<StoredFile>;
}

export async function describeBytes(path: string, bytes: Uint8Array): Promise<StoredFile> {
  async function* whole(): AsyncIterable<Uint8Array> {
    yield bytes;
  }
  return { path, bytes: bytes.length, sha256: await hashPieces(whole()) };
}

/** A run folder in memory, as a zip is made from. */
export function memorySink(engine: LocalEngine): RunSink & { files: Record<string, Uint8Array> } {
  const files: Record<string, Uint8Array> = {};
  const file: RunSink['file'] = (path, bytes) => describeBytes(path, (files[path] = bytes));
  return { files, file, table: async (path, query) => [await file(path, await engine.toParquet(query))] };
}
