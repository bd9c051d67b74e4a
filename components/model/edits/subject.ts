import type { Address } from '@/lib/project/diagnostic';
import type { Located, Project } from '@/lib/project/documents';
import { addressOf } from '@/lib/project/places';

/** Something in the model that has a name. It is held by name, as an address goes stale with the next edit. */
export type Subject =
  | { kind: 'entity' | 'type' | 'aggregator' | 'mapping'; name: string }
  /** `alone` leaves a relationship's reverse out of it. */
  | { kind: 'attribute' | 'relationship'; entity: string; name: string; alone?: boolean };

export const entityNamed = (project: Project, name: string | undefined): Located<'entity'> | undefined =>
  project.documents.entity.find(({ value }) => value.name === name);

export const bindingOf = (project: Project, entity: string | undefined): Located<'binding'> | undefined =>
  project.documents.binding.find(({ value }) => value.entity === entity);

export const titleOf = (subject: Subject): string =>
  'entity' in subject ? `${subject.entity}.${subject.name}` : subject.name;

export function addressOfSubject(project: Project, subject: Subject): Address | undefined {
  if (!('entity' in subject)) {
    const document = project.documents[subject.kind].find(({ value }) => value.name === subject.name);
    return document && addressOf(document);
  }
  const document = entityNamed(project, subject.entity);
  const list = subject.kind === 'attribute' ? 'attributes' : 'relationships';
  const index = document?.value[list]?.findIndex(({ name }) => name === subject.name) ?? -1;
  return document && index >= 0 ? addressOf(document, [list, index]) : undefined;
}
