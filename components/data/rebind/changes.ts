import { append, setValue } from '@/components/model/edits/changes';
import { removalOf } from '@/components/model/edits/removal';
import { bindingOf, entityNamed } from '@/components/model/edits/subject';
import { formatType } from '@/lib/expression/types';
import type { Project, ProjectFiles } from '@/lib/project/documents';
import { applyChanges } from '@/lib/project/edit/apply';
import { addDocument } from '@/lib/project/edit/documents';
import { loadProject } from '@/lib/project/load';
import { headerKey } from '@/lib/sources/headers';
import type { Drift } from '@/lib/sources/infer/drift';
import type { Physical } from '@/lib/sources/infer/proposal';

/** What to do about each difference between an entity and its new data. */
export interface Remedies {
  /** For an attribute with no column: the column to read it from. */
  columns: ReadonlyMap<string, string>;
  removed: string[];
  /** Columns to add as attributes. */
  added: string[];
  retyped: string[];
}

export function suggestedRemedies({ missing, added }: Drift, isBlank: boolean): Remedies {
  const columns = new Map(
    missing.flatMap(({ attribute, renamedTo }) => (renamedTo === undefined ? [] : [[attribute, renamedTo] as const])),
  );
  return { columns, removed: [], added: isBlank ? added.map(({ column }) => column) : [], retyped: [] };
}

/** Points an entity at other data. The rest of its binding stays, but for a sample, which stood in for the old place. */
export function withPhysical(project: Project, entity: string, physical: Physical): ProjectFiles {
  const binding = bindingOf(project, entity);
  return binding
    ? applyChanges(project.files, [setValue(binding, ['physical'], physical)])
    : addDocument(project.files, 'binding', { entity, physical });
}

export function rebound(project: Project, entity: string, drift: Drift, remedies: Remedies): ProjectFiles {
  const taken = [...remedies.columns.values()];
  const added = drift.added.filter(({ column }) => remedies.added.includes(column) && !taken.includes(column));
  const pairs = [...remedies.columns, ...added.map(({ name, column }) => [name, column] as const)];
  const columns = {
    ...drift.physical.columns,
    ...Object.fromEntries(pairs.filter(([name, column]) => headerKey(name) !== headerKey(column))),
  };
  const files = withPhysical(project, entity, {
    ...drift.physical,
    ...(Object.keys(columns).length > 0 && { columns }),
  });

  const document = entityNamed(project, entity);
  if (!document) throw new Error(`The project no longer declares ${entity}.`);
  const retyped = document.value.attributes.flatMap(({ name }, index) => {
    const found = remedies.retyped.includes(name) && drift.retyped.find(({ attribute }) => attribute === name)?.found;
    return found ? [setValue(document, ['attributes', index, 'type'], formatType(found))] : [];
  });
  const appended = added.map(({ name, type }, index) =>
    append(document, ['attributes'], { name, type: formatType(type) }, index),
  );
  return remedies.removed.reduce(
    (rest, name) => removalOf(loadProject(rest), { kind: 'attribute', entity, name })?.remove(rest) ?? rest,
    applyChanges(files, [...retyped, ...appended]),
  );
}
