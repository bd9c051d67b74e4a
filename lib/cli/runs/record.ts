import path from 'node:path';
import type { Compilation } from '../../compiler/compilation';
import { isUri } from '../../engine/uri';
import { keepsLineage } from '../../evidence/folder/manifest';
import type { RunSink } from '../../evidence/folder/sink';
import { writeRun } from '../../evidence/folder/write';
import { LINEAGE_FILE } from '../../evidence/lineage/events';
import { planOf } from '../../run/guards';
import { releaseRun, runMapping, type RunOptions } from '../../run/run';
import type { Workspace } from '../workspace';
import { postEvents } from './openlineage';
import { publish } from './publish';
import type { Recorded } from './summary';

export interface Recording extends Omit<RunOptions, 'engine'> {
  workspace: Workspace;
  compilation: Compilation;
  mapping: string;
  project: string;
  signal: AbortSignal;
  folderOf(runId: string): string;
  publishes: boolean;
}

/** Runs a mapping, writes its folder, and only then publishes it and tells of it. */
export async function recordRun(recording: Recording): Promise<Recorded> {
  const { workspace, compilation, project, bindings, signal, onProgress } = recording;
  const { files, documents } = compilation.project;
  const output = documents.cdme[0]?.value.output;
  const keyed = keepsLineage(planOf(compilation, recording.mapping).execution);
  const run = await runMapping({ ...recording, engine: workspace.engine, keyed });
  try {
    const folder = recording.folderOf(run.id);
    const place = { absolute: project, relative: isUri(folder) ? project : path.relative(folder, project) };
    const namespace = process.env.OPENLINEAGE_NAMESPACE || undefined;
    const events: string[] = [];
    const overheard = (sink: RunSink): RunSink => ({
      ...sink,
      file(name, bytes) {
        if (path.posix.basename(name) === LINEAGE_FILE)
          events.push(...new TextDecoder().decode(bytes).trim().split('\n'));
        return sink.file(name, bytes);
      },
    });
    const manifest = await workspace.writeFolder(folder, (sink) =>
      writeRun(run, overheard(sink), { files, bindings, project: place, namespace, signal, onProgress }),
    );
    const { published, notices } = await publish({
      workspace,
      project,
      folder,
      manifest,
      output: recording.publishes ? output : {},
    });
    const unsent = await postEvents(events, output?.openlineage_url, signal);
    return { run, folder, published, notices: [...run.notices, ...notices, ...unsent] };
  } finally {
    // The engine may be gone, and then the first error is the one to tell.
    await releaseRun(run).catch(() => undefined);
  }
}
