import { quoteName } from '../../expression/tokens';
import type { Change } from '../../project/diagnostic';
import type { AnyDocument, Project } from '../../project/documents';
import { applyEdits } from '../../project/edit/text-edits';
import { addressOf, allDocuments, valueAt } from '../../project/places';
import { listOf } from '../../project/schema/common';
import { usesOf } from '../assist/references';
import type { Compilation, Named, Reference } from '../compilation';

/** References by the value or key that they are in. */
export function byPlace(references: readonly Reference[]): Map<string, Reference[]> {
  const places = new Map<string, Reference[]>();
  for (const reference of references) {
    const { file, document: index, path } = reference.at;
    const place = JSON.stringify([file, index, path, reference.onKey === true]);
    const found = places.get(place) ?? [];
    found.push(reference);
    places.set(place, found);
  }
  return places;
}

function respell(project: Project, references: Reference[], name: string): Change[] {
  const documents = new Map<string, AnyDocument>(
    allDocuments(project).map((each) => [`${each.index} ${each.file}`, each]),
  );
  return [...byPlace(references).values()].flatMap(([first, ...others]): Change[] => {
    const located = first && documents.get(`${first.at.document} ${first.at.file}`);
    if (!first || !located) return [];
    const { at, onKey, range } = first;
    if (onKey) return [{ kind: 'renameKey', at, name }];
    if (!range) return [{ kind: 'set', at, value: name }];
    // The compiler may read one expression more than once.
    const ranges = new Map(
      [first, ...others].flatMap((each) => (each.range ? [[each.range.start, each.range] as const] : [])),
    );
    const edits = [...ranges.values()].map((each) => ({ ...each, text: quoteName(name) }));
    return [{ kind: 'set', at, value: applyEdits(String(valueAt(located, at.path)), edits) }];
  });
}

/** An attribute finds its column by its name, unless `columns` says otherwise. It must go on reading the same one. */
function keepColumn({ documents }: Project, { owner, name: old }: Named, name: string): Change[] {
  const binding = documents.binding.find(({ value }) => value.entity === owner);
  if (!binding) return [];
  const columns = new Map(Object.entries(binding.value.physical.columns ?? {}));
  const at = addressOf(binding, ['physical', 'columns', name]);
  if (!columns.has(old)) return [{ kind: 'set', at, value: old }];
  if (columns.get(old) !== name) return [];
  return [{ kind: 'remove', at: columns.size === 1 ? addressOf(binding, ['physical', 'columns']) : at }];
}

/** A 1:N relationship with no `target_key` joins attributes of the same name. Once one differs, it has to be said. */
function keepJoins({ documents }: Project, { owner, name: old }: Named, name: string): Change[] {
  return documents.entity.flatMap((entity) =>
    (entity.value.relationships ?? []).flatMap(
      ({ cardinality, join_key: own, target_key: given, target }, index): Change[] => {
        const oneSideOnly = (entity.value.name === owner) !== (target === owner);
        if (cardinality !== '1:N' || given !== undefined || !oneSideOnly || !listOf(own).includes(old)) return [];
        const theirs = listOf(own).map((each) => (each === old && target === owner ? name : each));
        return [
          {
            kind: 'set',
            at: addressOf(entity, ['relationships', index, 'target_key']),
            value: Array.isArray(own) ? theirs : theirs[0],
          },
        ];
      },
    ),
  );
}

/** A semantic type that repeats the attribute's own type is never looked up, so it has no reference. */
function keepTags({ documents }: Project, old: string, name: string): Change[] {
  return documents.entity.flatMap((entity) =>
    entity.value.attributes.flatMap(({ semantic_type: tag }, index): Change[] =>
      tag === old ? [{ kind: 'set', at: addressOf(entity, ['attributes', index, 'semantic_type']), value: name }] : [],
    ),
  );
}

/** The changes that give a thing a new name wherever it is written or implied. */
export function renameChanges(compilation: Compilation, named: Named, name: string): Change[] {
  const { project } = compilation;
  const written = respell(project, usesOf(compilation, named), name);
  if (named.kind === 'attribute')
    return [...written, ...keepColumn(project, named, name), ...keepJoins(project, named, name)];
  return named.kind === 'type' ? [...written, ...keepTags(project, named.name, name)] : written;
}
