/** Reads a stored run's inputs again, and makes from them the lineage that its folder does not keep. */
import type { Plan } from '../../compiler/plan';
import { Refusal } from '../../engine/refusal';
import { contextOf, countRows, execute } from '../../run/context';
import type { Run } from '../../run/result';
import { allRuns, releaseRun, requestFor, runMapping } from '../../run/run';
import type { LoadedTable, SourceLoader } from '../../sources/source';
import { errorsTable, item } from '../../sql/tables';
import { FATE_PACKING, FATE_RANGES, fatesQuery } from './key-ranges';
import { entriesOf, type RunEntry } from './manifest';
import { unpacked } from './ranges';
import { loadTable, readLedger, readPlan, type StoredRun } from './stored';
import { ERRORS_PATH } from './tables';

export interface Rereading {
  /** Reads the input files again, for their values. Without it, a run that kept only keys has only those. */
  loader?: SourceLoader;
  signal?: AbortSignal;
}

/** An input as the run read it, if its files are still the same. Otherwise, why not. */
export async function reread(
  entry: RunEntry,
  plan: Plan,
  index: number,
  { loader, signal }: Rereading,
): Promise<string | LoadedTable> {
  const { entity, binding, files } = item(entry.inputs, index);
  const options = { epoch: entry.epoch ?? undefined, bindings: binding && { [entity]: binding }, signal };
  const request = binding && requestFor(plan, index, item(plan.inputs, index), options);
  if (!loader || !request) return 'its files are not at hand';
  try {
    const loaded = await loader.load(request);
    const same =
      loaded.files.length === files.length &&
      loaded.files.every(({ sha256, records }, at) => sha256 === files[at]?.sha256 && records === files[at]?.records);
    return same ? loaded : `${binding?.physical.location} has changed since the run`;
  } catch (error) {
    if (error instanceof Refusal) return `its files cannot be read as they were (${error.message})`;
    throw error;
  }
}

/** The run's plan with those that fed it, each bound as it ran. If an input is not as it was, which and why. */
async function wholePlan(stored: StoredRun, options: Rereading): Promise<Plan | string> {
  const plans = new Map<string, Plan>();
  for (const entry of entriesOf(stored.manifest)) {
    const plan = await readPlan(stored, entry);
    for (const [index, { entity, binding, upstream }] of entry.inputs.entries()) {
      const again = upstream.length === 0 && (await reread(entry, plan, index, options));
      if (typeof again === 'string') return `${entity} cannot be read again: ${again}`;
      const input = item(plan.inputs, index);
      input.entity.binding = binding;
      input.upstream = upstream.flatMap((folder) => plans.get(folder) ?? []);
    }
    plans.set(entry.folder, { ...plan, epoch: plan.epoch === undefined ? undefined : (entry.epoch ?? undefined) });
  }
  return item([...plans.values()], plans.size - 1);
}

/** Checks a run that was made again against the stored one, and gives it that one's name, ledger and error records. */
async function adopt(stored: StoredRun, run: Run, entry: RunEntry): Promise<void> {
  const { engine } = stored;
  const { dialect } = engine;
  const kept = unpacked(dialect, await loadTable(stored, entry, FATE_RANGES), FATE_PACKING);
  const lost = await countRows(engine, `(${kept} EXCEPT ${fatesQuery(contextOf(run))}) d`);
  const ledger = await readLedger(stored, entry);
  if (lost > 0 || JSON.stringify(ledger.steps) !== JSON.stringify(run.ledger.steps))
    throw new Refusal(
      'NOT_REPRODUCED',
      `Running ${entry.mapping} again on the same files does not give what is stored, so it cannot be traced. It was run by cdme ${stored.manifest.product_version}.`,
    );
  const errors = `SELECT * FROM ${await loadTable(stored, entry, ERRORS_PATH)}`;
  await execute(engine, [dialect.drop(errorsTable(run), 'table'), ...dialect.materialize(errorsTable(run), errors)]);
  Object.assign(run, { id: entry.run_id, startedAt: entry.started_at, durationMs: entry.duration_ms, ledger });
}

/** The run, made again from inputs whose hashes match. If they do not, a sentence that says so. */
export async function deriveRun(stored: StoredRun, options: Rereading): Promise<Run | string> {
  const { engine, manifest } = stored;
  const { loader, signal } = options;
  const plan = await wholePlan(stored, options);
  if (typeof plan === 'string' || !loader) return String(plan);
  const last = await runMapping({ plan, engine, loader, signal, epoch: manifest.epoch ?? undefined });
  stored.cleanup.push(() => releaseRun(last));
  for (const [index, run] of allRuns(last).entries()) await adopt(stored, run, item(entriesOf(manifest), index));
  return last;
}
