import { freshName } from '@/lib/compiler/chain/untraversed';
import { EPOCH_PARAMETER } from '@/lib/compiler/epoch';
import type { MappingDocument } from '@/lib/project/schema/mapping';
import { set, type Outcome, type Subject } from './subject';
import { isGrouped, tableOf } from './table';

/** A target like the present one, under a name that nothing declares. */
function ownTarget(subject: Subject, suffix: string): MappingDocument['target'] {
  const { declared, grain, key } = tableOf(subject);
  const entity = freshName(subject.mapping.document.value.target.entity + suffix, [...subject.model.entities.keys()]);
  return { entity, grain: grain ?? (declared && { level: declared.level, key }) };
}

/** The copy has a target of its own: two mappings into one entity would give it every row twice. */
export function copyOf(subject: Subject): MappingDocument {
  const { name, document } = subject.mapping;
  return {
    ...document.value,
    name: freshName(`${name}_copy`, [...subject.model.mappings.keys()]),
    target: ownTarget(subject, 'Copy'),
  };
}

/** An entity with no epoch field has no epochs to choose from. */
export function setSource(subject: Subject, name: string): Outcome {
  const entity = subject.model.entities.get(name);
  const hasEpochs =
    !entity?.binding || entity.epochField !== undefined || entity.binding.physical.location.includes(EPOCH_PARAMETER);
  return {
    changes: [
      set(subject, ['source', 'entity'], name),
      ...(hasEpochs ? [] : [set(subject, ['source', 'epoch'], undefined)]),
    ],
  };
}

/** A declared target brings its own key and level, and has no use for the row count that a new mapping starts with. */
export function setTarget(subject: Subject, name: string | undefined): Outcome {
  const entity = name === undefined ? undefined : subject.model.entities.get(name);
  const table = tableOf(subject);
  if (entity === table.declared) return { changes: [] };
  if (!entity) return { changes: [set(subject, ['target'], ownTarget(subject, 'Output'))] };
  const changes = [set(subject, ['target', 'entity'], name)];
  const [only, ...others] = table.columns;
  const isUntouched = isGrouped(table) && others.length === 0 && only?.source === undefined;
  const isWanted = entity.attributes.some((attribute) => attribute.name === only?.name);
  changes.push(set(subject, ['target', 'grain'], undefined));
  return { changes: isUntouched && !isWanted ? [...changes, set(subject, ['projections'], [])] : changes };
}
