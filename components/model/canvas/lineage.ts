import { withUpstream } from '@/lib/studio/engine/summary';
import { useTrace, type Lit } from '@/lib/studio/trace';
import type { Lineage } from '../diagram/views';

/** Every card and line asks, and must get the same answer until the trace changes. */
const made = new WeakMap<Lit, Lineage>();

export function useLineage(): Lineage | undefined {
  return useTrace(({ lit, run, trail }) => {
    const crumb = trail.at(-1);
    if (!lit || !run || crumb?.kind !== 'cells') return undefined;
    if (!made.has(lit)) {
      const attributes = new Map(Object.entries(lit.attributes));
      const entity = withUpstream(run).find(({ id }) => id === crumb.run)?.plan.target ?? '';
      made.set(lit, {
        target: { entity, columns: attributes.get(entity) ?? [] },
        sources: new Map(Object.keys(lit.records).map((name) => [name, attributes.get(name) ?? []])),
        mappings: Object.keys(lit.steps),
      });
    }
    return made.get(lit);
  });
}
