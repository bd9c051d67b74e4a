import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { Refusal } from '../engine/refusal';
import { reopenRun, type Reopening } from '../evidence/folder/reopen';
import type { StoredRun } from '../evidence/folder/stored';
import type { Run } from '../run/result';
import { splitPair } from './command';
import type { Terminal } from './terminal';
import {
  engineOption,
  memoryOption,
  remoteOption,
  scratchOption,
  withWorkspace,
  type EngineOptions,
  type Workspace,
} from './workspace';

export interface StoredRunOptions extends EngineOptions {
  project?: string;
}

/** Declares what every command on a run's folder takes. */
export const onStoredRun = (command: Command): Command =>
  command
    .argument('<run>', "the run's folder, or its URI if only Spark reaches it")
    .addOption(engineOption())
    .addOption(memoryOption())
    .addOption(remoteOption())
    .addOption(scratchOption());

export const INPUTS_OPTION = [
  '-p, --project <dir>',
  "where the run's input files are now, if the project has moved",
] as const;

/** Opens a run, and names the folder if it is none. */
export function openRun(workspace: Workspace, folder: string): Promise<StoredRun> {
  return workspace.openRun(folder).catch((error: unknown) => {
    if (!(error instanceof Refusal) || error.code !== 'NOT_A_RUN') throw error;
    throw new Refusal(error.code, `${folder}: ${error.message}`);
  });
}

/** The conditions that `--where` gives. No value means null. */
export const conditionsFrom = (where: string[] = []): [string, string | null][] =>
  where.map((text) => splitPair(text, '--where', 'COLUMN=VALUE')).map(([name, value]) => [name, value || null]);

export function withStoredRun<T>(
  folder: string,
  options: EngineOptions,
  terminal: Terminal,
  work: (stored: StoredRun, workspace: Workspace) => Promise<T>,
): Promise<T> {
  return withWorkspace(
    options,
    terminal.signal,
    async (workspace) => work(await openRun(workspace, folder), workspace),
    folder,
  );
}

/** A stored run with its lineage, and with its inputs' values if their files are still as it read them. */
export function restoreWithInputs(
  stored: StoredRun,
  workspace: Workspace,
  folder: string,
  { project }: StoredRunOptions,
  terminal: Terminal,
  need: Reopening['need'] = 'all',
): Promise<Run> {
  const known = stored.manifest.project;
  const places = known ? [known.absolute, path.resolve(folder, known.relative)] : [];
  terminal.progress({ label: 'Reading the lineage' });
  return reopenRun(stored, {
    need,
    loader: workspace.loader(project ?? places.find(existsSync) ?? '.'),
    signal: terminal.signal,
  });
}
