import type { Address, Span } from '../../project/diagnostic';
import type { Project } from '../../project/documents';
import { documentAt, placeAt, spanOf, type Location } from '../../project/places';
import type { Compilation, Named, Reference } from '../compilation';

/** A value or its key, and an offset in the value if it matters. */
export interface Spot {
  at: Address;
  onKey?: boolean;
  offset?: number;
}

export const spotOf = ({ document: { file, index }, path, onKey, offset }: Location): Spot => ({
  at: { file, document: index, path },
  onKey,
  offset,
});

export const sameAddress = (a: Address | undefined, b: Address): boolean =>
  a?.file === b.file &&
  a.document === b.document &&
  a.path.length === b.path.length &&
  a.path.every((part, index) => part === b.path[index]);

export function referenceAt({ references }: Compilation, { at, onKey = false, offset }: Spot): Reference | undefined {
  return references.find(
    ({ at: other, onKey: isKey = false, range }) =>
      sameAddress(other, at) &&
      isKey === onKey &&
      (!range || offset === undefined || (range.start <= offset && offset <= range.end)),
  );
}

/** Every place where a thing is defined or used. */
export const usesOf = ({ references }: Compilation, { kind, owner, name }: Named): Reference[] =>
  references.filter((each) => each.name === name && each.kind === kind && each.owner === owner);

/** Where a thing is defined. A column is defined by its entity if that is declared, and else by its projection. */
export function definitionOf(compilation: Compilation, named: Named): Reference | undefined {
  const definitions = usesOf(compilation, named).filter(({ definition }) => definition);
  return definitions.find(({ at }) => at.path[0] === 'attributes') ?? definitions[0];
}

export function spanOfReference(
  project: Project,
  { at, range, onKey }: Pick<Reference, 'at' | 'range' | 'onKey'>,
): Span | undefined {
  const located = documentAt(project, at);
  const key = onKey ? located && placeAt(located, at.path)?.key : undefined;
  return key ? { file: at.file, ...key } : located && spanOf(located, at.path, range);
}
