import type { Run } from '../../run/result';
import { traceOutput, type Trace } from '../../trace/trace';

/** Some cells of a step's rows. With several rows and several columns it is every cell where they cross. */
export interface Cells {
  /** Default: the output. */
  step?: string;
  rows: number[] | 'all';
  /** None means the whole rows. */
  columns: string[];
}

/** Enough to go back along the breadcrumbs without working a trace out again. */
const KEPT = 4;

const kept = new WeakMap<Run, Map<string, Trace>>();

/** A trace is named by what it is of, so the page never has to release one or learn that it has gone. */
export async function traceOf(run: Run, cells: Cells): Promise<Trace> {
  const traces = kept.get(run) ?? new Map<string, Trace>();
  kept.set(run, traces);
  const key = JSON.stringify([cells.step, cells.rows, cells.columns]);
  const trace = traces.get(key) ?? (await traceOutput(run, cells));
  traces.delete(key);
  traces.set(key, trace);
  // Dropping tables takes time, so it is left to `trimTraces`, unless clicks come too fast for that.
  if (traces.size > 2 * KEPT) await trimTraces(run);
  return trace;
}

/** Drops all but the latest traces. */
export async function trimTraces(run: Run, keep = KEPT): Promise<void> {
  const traces = kept.get(run) ?? new Map<string, Trace>();
  for (const [key, trace] of [...traces].reverse().slice(keep)) {
    traces.delete(key);
    await trace.release();
  }
}
