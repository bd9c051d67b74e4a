import type { Address, Change } from '../../project/diagnostic';
import type { ProjectFiles } from '../../project/documents';
import { applyChanges } from '../../project/edit/apply';
import { EditRefused } from '../../project/edit/refused';
import { isPrintable, isRecord } from '../../project/edit/scalars';
import { loadProject } from '../../project/load';
import { documentAt, valueAt, type Range } from '../../project/places';
import { definitionOf, referenceAt, sameAddress, type Spot } from '../assist/references';
import type { Compilation, Named, Reference } from '../compilation';
import { compile } from '../compile';
import { byPlace, renameChanges } from './changes';
import { problemHiding } from './hidden';
import { addedErrors } from './impact';

/** A name that can be changed. A step, a rule and a test have no `named`, as nothing refers to them. */
export interface Subject {
  name: string;
  at: Address;
  range?: Range;
  onKey?: boolean;
  named?: Named;
}

export type Renamed = { files: ProjectFiles; subject: Subject; problem?: undefined } | { problem: string };

/** The names of the other items of the list that holds a name, or of the other documents of its kind. */
function namesBeside({ project }: Compilation, at: Address): unknown[] {
  const located = documentAt(project, at);
  if (!located || at.path.at(-1) !== 'name') return [];
  const own = valueAt(located, at.path.slice(0, -1));
  const all =
    at.path.length === 1
      ? project.documents[located.kind].map(({ value }) => value)
      : valueAt(located, at.path.slice(0, -2));
  return Array.isArray(all) ? all.flatMap((item: unknown) => (item !== own && isRecord(item) ? [item.name] : [])) : [];
}

export function subjectAt(compilation: Compilation, spot: Spot): Subject | undefined {
  const reference = referenceAt(compilation, spot);
  const located = documentAt(compilation.project, spot.at);
  const name =
    !spot.onKey && located && ['name', 'as'].includes(String(spot.at.path.at(-1)))
      ? valueAt(located, spot.at.path)
      : undefined;
  // Of two things with one name, only this one is meant.
  if (typeof name === 'string' && (!reference || namesBeside(compilation, spot.at).includes(name)))
    return { name, at: spot.at };
  return (
    reference && {
      name: reference.name,
      at: reference.at,
      range: reference.range,
      onKey: reference.onKey,
      named: reference,
    }
  );
}

function problemWithName(
  compilation: Compilation,
  { named, at, name: old }: Subject,
  name: string,
): string | undefined {
  if (name === '') return 'A name cannot be empty.';
  if (!isPrintable(name) || name.length > 200) return 'A name is one line of at most 200 characters.';
  const home = (named && definitionOf(compilation, named)?.at) ?? at;
  if (namesBeside(compilation, home).includes(name) || (named?.kind === 'entity' && compilation.entities.has(name)))
    return `The name "${name}" is taken.`;
  const isTag = [...compilation.entities.values()].some(({ attributes }) => attributes.some(({ tag }) => tag === name));
  if (named?.kind === 'type' && isTag)
    return `"${name}" is already a semantic tag, whose values would get this type's rules.`;
  const hiding = named && problemHiding(compilation, old);
  return hiding && `${hiding.span.file} may use "${old}" where it cannot be read. Mend that first: ${hiding.message}`;
}

/** For each expression and path, what its names lead to. A thing is known by where it is defined, which a rename keeps. */
function meanings({ references }: Compilation): Map<string, { at: Address; meaning: string }> {
  const identity = ({ kind, owner, name }: Reference): string => JSON.stringify([kind, owner, name]);
  const homes = new Map(references.filter(({ definition }) => definition).map((each) => [identity(each), each.at]));
  const places = [...byPlace(references.filter(({ range }) => range))];
  return new Map(
    places.flatMap(([place, uses]) =>
      uses[0]
        ? [[place, { at: uses[0].at, meaning: JSON.stringify(uses.map((use) => homes.get(identity(use)))) }]]
        : [],
    ),
  );
}

/** Why the renamed project is not the same one under another name, if it is not. */
function problemWithResult(before: Compilation, after: Compilation, name: string): string | undefined {
  const [error] = addedErrors(before, after, ({ code, span }) => `${code} ${span.file}`);
  if (error) return `That would break ${error.span.file}: ${error.message}`;
  const now = meanings(after);
  for (const [place, { at, meaning }] of meanings(before)) {
    if (
      now.get(place)?.meaning === meaning ||
      before.diagnostics.some((each) => each.severity === 'error' && sameAddress(each.at, at))
    )
      continue;
    return `In ${at.file}, "${name}" would be taken for something else of that name.`;
  }
  return undefined;
}

/** Renames what is at a spot throughout the project, or says why that would change what the project computes. */
export function rename(compilation: Compilation, spot: Spot, wanted: string): Renamed {
  const name = wanted.trim();
  const subject = subjectAt(compilation, spot);
  if (!subject) return { problem: 'There is no name here that can be changed.' };
  if (name === subject.name) return { files: compilation.project.files, subject };
  const problem = problemWithName(compilation, subject, name);
  if (problem) return { problem };
  const changes: Change[] = subject.named
    ? renameChanges(compilation, subject.named, name)
    : [{ kind: 'set', at: subject.at, value: name }];
  try {
    const files = applyChanges(compilation.project.files, changes);
    // Parting two things of one name may bring out errors that were there all along.
    const harm = subject.named && problemWithResult(compilation, compile(loadProject(files)), name);
    return harm ? { problem: harm } : { files, subject };
  } catch (error) {
    if (error instanceof EditRefused) return { problem: error.message };
    throw error;
  }
}
