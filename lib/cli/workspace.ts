import { Option } from 'commander';
import type { Engine, EngineName, LocalEngine } from '../engine/engine';
import { isUri } from '../engine/uri';
import { diskStore } from '../sources/disk-store';
import { createLoader } from '../sources/loader';
import type { Progress, SourceLoader } from '../sources/source';
import type { RunSink } from '../evidence/folder/sink';
import { openStored, type StoredRun } from '../evidence/folder/stored';
import { diskSink, requireFree, writeWhole } from './disk-sink';

export interface EngineOptions {
  engine?: EngineName;
  memoryLimit?: string;
  remote?: string;
  scratch?: string;
}

export const engineOption = (): Option =>
  new Option('--engine <name>', "the engine: native DuckDB, the browser's, or Spark")
    .choices(['duckdb', 'wasm', 'spark'])
    .default('duckdb');
export const localEngineOption = (): Option =>
  new Option('--engine <name>', "the engine: native DuckDB, or the browser's")
    .choices(['duckdb', 'wasm'])
    .default('duckdb');
export const memoryOption = (): Option =>
  new Option('--memory-limit <size>', 'the most memory for native DuckDB, such as 8GB; past it, it spills to disk');

export const remoteOption = (): Option =>
  new Option('--remote <address>', "Spark's address, such as sc://localhost:15002 (default: SPARK_REMOTE)");
export const scratchOption = (): Option =>
  new Option('--scratch <uri>', 'a folder for Spark to work in, which all of the cluster can reach');

/** An engine, with all that a command needs around it. */
export interface Workspace {
  engine: Engine;
  /** Reads the data of the project in a folder. */
  loader(project: string): SourceLoader;
  /** Refuses a folder that a run could not be written to. */
  requireFree(folder: string): Promise<void>;
  /** Fills a new folder, which is a run only once it is whole. */
  writeFolder<T>(folder: string, fill: (sink: RunSink) => Promise<T>): Promise<T>;
  /** A listener that also hears how far the engine is with each statement, if the engine tells. */
  progress(listener: (progress: Progress) => void): (progress: Progress) => void;
  openRun(folder: string): Promise<StoredRun>;
}

export async function openLocal({ engine, memoryLimit }: EngineOptions): Promise<LocalEngine> {
  if (engine === 'wasm') return (await import('../engine/wasm-node')).openWasmEngine();
  return (await import('../engine/native')).openNativeEngine({ memoryLimit });
}

async function openWorkspace(options: EngineOptions, signal: AbortSignal, folder = ''): Promise<Workspace> {
  if (options.engine === 'spark' || isUri(folder)) {
    return (await import('./spark-workspace')).openSparkWorkspace(options, signal, folder);
  }
  const engine = await openLocal(options);
  return {
    engine,
    loader: (project) => createLoader(engine, diskStore(project)),
    requireFree,
    writeFolder: (run, fill) => writeWhole(run, (partial) => fill(diskSink(engine, partial))),
    progress: (listener) => listener,
    openRun: (run) => openStored(diskStore(run), engine),
  };
}

/**
 * Does some work with an engine, which Ctrl-C interrupts and which is closed afterwards. If the `folder` of the run
 * that it is about is remote, the engine is Spark.
 */
export async function withWorkspace<T>(
  options: EngineOptions,
  signal: AbortSignal,
  work: (workspace: Workspace) => Promise<T>,
  folder?: string,
): Promise<T> {
  const workspace = await openWorkspace(options, signal, folder);
  const interrupt = (): void => workspace.engine.interrupt?.();
  signal.addEventListener('abort', interrupt);
  try {
    return await work(workspace);
  } finally {
    signal.removeEventListener('abort', interrupt);
    await workspace.engine.close();
  }
}
