import { Refusal } from '../../engine/refusal';
import type { Run } from '../../run/result';
import { item } from '../../sql/tables';
import { deriveRun, type Rereading } from './derive';
import { keepsLineage } from './manifest';
import { restoreRuns } from './restore';
import type { StoredRun } from './stored';

export interface Reopening extends Rereading {
  /**
   * What will do where a folder does not keep all of the lineage. `all` of it is made again from the inputs, or the run
   * is refused. With `stored`, a sample will do and is taken as it is. With `any`, so will none, if no more can be had.
   */
  need: 'all' | 'stored' | 'any';
}

/** A stored run as one that can be traced. Its tables stay until `closeStored`. */
export async function reopenRun(stored: StoredRun, options: Reopening): Promise<Run> {
  const { lineage_mode: mode } = stored.manifest;
  const restore = async (): Promise<Run> => item((await restoreRuns(stored, options)).reverse(), 0);
  if (keepsLineage(stored.manifest) || (mode === 'SAMPLED' && options.need === 'stored')) return restore();
  const derived = await deriveRun(stored, options);
  if (typeof derived !== 'string') return derived;
  const why = `A ${mode} run's lineage is made again from its input files, but ${derived}.`;
  if (options.need !== 'any') throw new Refusal('INPUTS_CHANGED', why);
  const run = await restore();
  return { ...run, traceNotices: [...(mode === 'SAMPLED' ? (run.traceNotices ?? []) : []), why] };
}
