/** In a large project, compiling everything takes several keystrokes' time. This compiles what an edit can have changed. */
import type { Address } from '../project/diagnostic';
import type { AnyDocument, Project } from '../project/documents';
import { allDocuments } from '../project/places';
import type { Compilation } from './compilation';
import { compilationOf, compileParts, type CompiledParts } from './compile';
import type { Part } from './needs';
import { MOST_ADVISED } from './unit';

/** The parts that a document is the text of. Any other kind of document may matter to all. */
function partsOf({ kind, value }: AnyDocument): Part[] {
  if (kind === 'entity' || kind === 'binding') {
    const name = kind === 'entity' ? value.name : value.entity;
    return [`entity ${name}`, `links ${name}`];
  }
  return kind === 'mapping' || kind === 'test' ? [`${kind} ${value.name}`] : [];
}

const targetOf = ({ kind, value }: AnyDocument): string | undefined =>
  kind === 'mapping' ? value.target.entity : undefined;

/** Names are looked up, and suggested, from anywhere. So is which mappings make an entity. */
const declaresAlike = (a: AnyDocument, b: AnyDocument): boolean =>
  a.kind === b.kind &&
  a.file === b.file &&
  a.index === b.index &&
  partsOf(a)[0] === partsOf(b)[0] &&
  targetOf(a) === targetOf(b);

/** The parts whose text is new. Undefined if the edit may matter to every part. */
function editedParts(before: Project, after: Project): Part[] | undefined {
  const [old, now] = [allDocuments(before), allDocuments(after)];
  if (old.length !== now.length) return undefined;
  const edited: Part[] = [];
  for (const [index, document] of now.entries()) {
    const was = old[index];
    if (was === document) continue;
    if (!was || !declaresAlike(was, document) || partsOf(document).length === 0) return undefined;
    edited.push(...partsOf(document));
  }
  return edited;
}

function withDependents(edited: Part[], needs: CompiledParts['needs']): Set<Part> {
  const dependents = new Map<Part, Part[]>();
  for (const [part, asked] of needs) {
    for (const each of asked) dependents.set(each, [...(dependents.get(each) ?? []), part]);
  }
  const parts = new Set(edited);
  for (const part of parts) for (const dependent of dependents.get(part) ?? []) parts.add(dependent);
  return parts;
}

/** Findings are kept by document, so every part that reports on one of the documents is compiled again. */
function withWholeDocuments(parts: Set<Part>, project: Project, { entities }: CompiledParts): Set<Part> {
  const together = allDocuments(project).map((document): Part[] => {
    const target = targetOf(document);
    const inferred = target !== undefined && entities.get(target)?.declared === false;
    return inferred ? [...partsOf(document), `entity ${target}`] : partsOf(document);
  });
  return new Set([...parts, ...together.filter((group) => group.some((part) => parts.has(part))).flat()]);
}

/** What is said of a cycle or a limit, and how far advice goes, depends on the order in which parts were asked for. */
const dependsOnOrder = ({ diagnostics }: CompiledParts): boolean =>
  diagnostics.length >= MOST_ADVISED || diagnostics.some(({ code }) => code === 'CYCLE' || code === 'LIMIT_EXCEEDED');

function merged(project: Project, old: CompiledParts, fresh: CompiledParts, parts: Set<Part>): CompiledParts {
  const redone = new Map<string, Set<number>>();
  for (const document of allDocuments(project)) {
    if (partsOf(document).some((part) => parts.has(part)))
      redone.set(document.file, (redone.get(document.file) ?? new Set<number>()).add(document.index));
  }
  const isRedone = ({ at }: { at?: Address }): boolean => !!at && !!redone.get(at.file)?.has(at.document);
  /** The new ones go where the old ones were, so that the list differs in one stretch. */
  function replaced<T extends { at?: Address }>(before: T[], after: T[]): T[] {
    const kept = before.filter((each) => !isRedone(each));
    const at = Math.max(0, before.findIndex(isRedone));
    return [...kept.slice(0, at), ...after.filter(isRedone), ...kept.slice(at)];
  }
  return {
    entities: new Map([...old.entities, ...fresh.entities]),
    mappings: new Map([...old.mappings, ...fresh.mappings]),
    diagnostics: replaced(old.diagnostics, fresh.diagnostics),
    references: replaced(old.references, fresh.references),
    needs: new Map([
      ...[...old.needs].filter(([part]) => !parts.has(part)),
      ...[...fresh.needs].filter(([part]) => parts.has(part)),
    ]),
  };
}

function recompiled(before: Project, old: CompiledParts, project: Project): CompiledParts | undefined {
  const edited = dependsOnOrder(old) ? undefined : editedParts(before, project);
  if (!edited) return undefined;
  const parts = withWholeDocuments(withDependents(edited, old.needs), project, old);
  const fresh = compileParts(project, (part) => parts.has(part));
  const whole = merged(project, old, fresh, parts);
  return dependsOnOrder(fresh) || dependsOnOrder(whole) ? undefined : whole;
}

/** Gives what `compile` gives, for one project as it is edited. What an edit cannot have changed keeps its identity. */
export function recompiler(): (project: Project) => Compilation {
  let last: { project: Project; parts: CompiledParts } | undefined;
  return (project) => {
    const parts = (last && recompiled(last.project, last.parts, project)) ?? compileParts(project, () => true);
    last = { project, parts };
    return compilationOf(project, parts);
  };
}
