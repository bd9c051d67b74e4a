import type { Compilation } from '@/lib/compiler/compilation';
import type { MappingDocument } from '@/lib/project/schema/mapping';
import { freeName, snakeCase } from './names';

/** The smallest mapping that runs: it counts the entity's records. */
export function newMapping({ mappings, entities }: Compilation, source: string): MappingDocument {
  const inEpochs = entities.get(source)?.epochField !== undefined;
  return {
    name: freeName(`${snakeCase(source)}_summary`, mappings.keys()),
    source: { entity: source, ...(inEpochs && { epoch: '${epoch}' }) },
    target: { entity: freeName(`${source}Summary`, entities.keys(), ''), grain: { key: [] } },
    projections: [{ name: 'records', aggregation: 'COUNT' }],
  };
}
