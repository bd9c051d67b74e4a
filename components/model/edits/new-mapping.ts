import type { Compilation } from '@/lib/compiler/compilation';
import { EPOCH_PARAMETER } from '@/lib/compiler/epoch';
import type { MappingDocument } from '@/lib/project/schema/mapping';
import { freeName } from '@/lib/sources/infer/words';
import { snakeCase } from './names';

/** The smallest mapping that runs: it counts the entity's records, or those of one snapshot, since each has them all. */
export function newMapping({ mappings, entities }: Compilation, source: string): MappingDocument {
  const inEpochs = entities.get(source)?.snapshots;
  return {
    name: freeName(`${snakeCase(source)}_summary`, [...mappings.keys()]),
    source: { entity: source, ...(inEpochs && { epoch: EPOCH_PARAMETER }) },
    target: { entity: freeName(`${source}Summary`, [...entities.keys()], ''), grain: { key: [] } },
    projections: [{ name: 'records', aggregation: 'COUNT' }],
  };
}
