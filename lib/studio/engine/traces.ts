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
  for (const [old, dropped] of [...traces].slice(0, -KEPT)) {
    traces.delete(old);
    await dropped.release();
  }
  return trace;
}

export async function dropTraces(run: Run): Promise<void> {
  for (const trace of kept.get(run)?.values() ?? []) await trace.release();
  kept.delete(run);
}
