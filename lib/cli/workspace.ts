import { Option } from 'commander';
import type { Engine, EngineName, LocalEngine } from '../engine/engine';
import { diskStore } from '../sources/disk-store';
import { createLoader } from '../sources/loader';
import type { SourceLoader } from '../sources/source';
import type { RunSink } from '../evidence/folder/sink';
import { openStored, type StoredRun } from '../evidence/folder/stored';
import { diskSink } from './disk-sink';

export interface EngineOptions {
  engine?: EngineName;
  memoryLimit?: string;
  threads?: number;
}

export const engineOption = (): Option =>
  new Option('--engine <name>', "the engine: native DuckDB, or the browser's")
    .choices(['duckdb', 'wasm'])
    .default('duckdb');
export const memoryOption = (): Option =>
  new Option('--memory-limit <size>', 'the most memory for native DuckDB, such as 8GB; past it, it spills to disk');

/** An engine, with all that a command needs around it. */
export interface Workspace {
  engine: Engine;
  /** Reads the data of the project in a folder. */
  loader(project: string): SourceLoader;
  /** Writes a run's files into a folder that exists. */
  sink(folder: string): RunSink;
  openRun(folder: string): Promise<StoredRun>;
}

async function openLocal({ engine, memoryLimit, threads }: EngineOptions): Promise<LocalEngine> {
  if (engine === 'wasm') return (await import('../engine/wasm-node')).openWasmEngine();
  return (await import('../engine/native')).openNativeEngine({ memoryLimit, threads });
}

/** Does some work with an engine, which Ctrl-C interrupts and which is closed afterwards. */
export async function withWorkspace<T>(
  options: EngineOptions,
  signal: AbortSignal,
  work: (workspace: Workspace) => Promise<T>,
): Promise<T> {
  const engine = await openLocal(options);
  const interrupt = (): void => engine.interrupt?.();
  signal.addEventListener('abort', interrupt);
  try {
    return await work({
      engine,
      loader: (project) => createLoader(engine, diskStore(project)),
      sink: (folder) => diskSink(engine, folder),
      openRun: (folder) => openStored(diskStore(folder), engine),
    });
  } finally {
    signal.removeEventListener('abort', interrupt);
    await engine.close();
  }
}
