import type { Plan } from '../../compiler/plan';
import { listEpochs } from '../../run/epochs';
import { allRuns, releaseRun, runMapping } from '../../run/run';
import type { SourceLoader } from '../../sources/source';
import type { EngineContext } from './context';
import { summaryOf, type RunSummary } from './summary';
import { trimTraces } from './traces';

/** The next preview needs the same files, so a load goes on even when the preview that began it has been dropped. */
const patient = (loader: SourceLoader): SourceLoader => ({
  load: (request) => loader.load({ ...request, signal: undefined }),
});

export function epochsOf({ engine, loader, onProgress }: EngineContext, plan: Plan) {
  return listEpochs({ engine, loader, plan, onProgress });
}

/** Drops a run's tables, and those of its traces. */
export async function closeRun({ runs }: EngineContext, id: string): Promise<void> {
  const run = runs.get(id);
  if (!run) return;
  runs.delete(id);
  for (const each of allRuns(run)) await trimTraces(each, 0);
  await releaseRun(run);
}

/** The previews that each engine holds. One that finished just as it was cancelled is unknown to the page. */
const previews = new WeakMap<object, Set<string>>();

/** Runs a plan. Of the earlier previews only `keep` stays: the one that the page shows until this one is ready. */
export async function preview(
  context: EngineContext,
  plan: Plan,
  { keep, ...options }: { epoch?: string; sample?: number; keep?: string },
): Promise<RunSummary> {
  const { engine, loader, signal, onProgress, runs } = context;
  const held = previews.get(engine) ?? new Set();
  previews.set(engine, held);
  for (const id of held) if (id !== keep && held.delete(id)) await closeRun(context, id);
  const run = await runMapping({ ...options, plan, engine, loader: patient(loader), signal, onProgress });
  runs.set(run.id, run);
  held.add(run.id);
  return summaryOf(run);
}
