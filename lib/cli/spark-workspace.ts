import { Refusal } from '../engine/refusal';
import { openSparkEngine, type SparkEngine } from '../engine/spark/engine';
import { isUri } from '../engine/uri';
import type { RunSink } from '../evidence/folder/sink';
import { remoteSink, writeLocalTable } from '../evidence/spark/sink';
import { openStoredOnSpark } from '../evidence/spark/stored';
import { diskStore } from '../sources/disk-store';
import type { Progress } from '../sources/source';
import { createSparkLoader } from '../sources/spark/loader';
import { listFiles } from '../sources/spark/remote-store';
import { WrongCall } from './command';
import { alreadyExists, folderSink, requireFree, writeWhole } from './disk-sink';
import type { EngineOptions, Workspace } from './workspace';

async function requireFreeAnywhere(engine: SparkEngine, folder: string): Promise<void> {
  if (isUri(folder)) {
    if ((await listFiles(engine, folder)).length > 0) throw alreadyExists(folder);
  } else if (isUri(engine.scratch) && !engine.loopback) {
    throw new Refusal('UNREACHABLE', `The cluster cannot write to ${folder} on this machine. Name a URI with --out.`);
  } else await requireFree(folder);
}

/** `folder` is that of the run which the command writes or reads. Beside a remote one is room for scratch. */
export async function openSparkWorkspace(
  { remote = process.env.SPARK_REMOTE, scratch = process.env.CDME_SPARK_SCRATCH }: EngineOptions,
  signal: AbortSignal,
  folder = '',
): Promise<Workspace> {
  if (!remote) throw new WrongCall('Spark needs an address: give --remote sc://host:port, or set SPARK_REMOTE.');
  let report: ((progress: Progress) => void) | undefined;
  let current: Progress = { label: '' };
  const engine = await openSparkEngine({
    remote,
    scratch: scratch || (isUri(folder) ? folder.replace(/[^/]+\/*$/, '') : undefined),
    signal,
    onTasks: ({ done, total }) => total > 1 && report?.({ label: current.label, fraction: done / total }),
  });
  const localSink = (partial: string): RunSink =>
    folderSink(partial, (name, query) => writeLocalTable(engine, partial, name, query));
  return {
    engine,
    loader: (project) => createSparkLoader(engine, diskStore(project)),
    openRun: (run) => openStoredOnSpark(engine, run),
    requireFree: (run) => requireFreeAnywhere(engine, run),
    async writeFolder(run, fill) {
      if (!isUri(run)) return writeWhole(run, (partial) => fill(localSink(partial)));
      await requireFreeAnywhere(engine, run);
      return fill(remoteSink(engine, run.replace(/\/+$/, '')));
    },
    progress(listener) {
      report = listener;
      return (progress) => listener((current = progress));
    },
  };
}
