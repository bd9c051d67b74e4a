import type { Run, RunInput } from '../../run/result';

/** All of a run that the page may hold: no engine, and no rows. */
export interface RunSummary extends Omit<Run, 'engine' | 'prefix' | 'inputs'> {
  mapping: string;
  inputs: (Omit<RunInput, 'table' | 'upstream'> & { upstream: RunSummary[] })[];
}

export function summaryOf({ engine, prefix, inputs, ...run }: Run): RunSummary {
  const summaries = inputs.map(({ table, upstream, ...input }) => ({ ...input, upstream: upstream.map(summaryOf) }));
  return { ...run, mapping: run.plan.mapping, inputs: summaries };
}

/** A run, then the runs that fed it, each once. */
export function withUpstream<R extends { id: string; inputs: { upstream: R[] }[] }>(run: R): R[] {
  const all = [run, ...run.inputs.flatMap(({ upstream }) => upstream.flatMap(withUpstream))];
  return [...new Map(all.map((each) => [each.id, each])).values()];
}
