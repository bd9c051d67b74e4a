import { plural } from '@/components/ui/format';
import type { Address, Change } from '@/lib/project/diagnostic';
import type { Project, ProjectFiles } from '@/lib/project/documents';
import { applyChanges } from '@/lib/project/edit/apply';
import { removeDocument } from '@/lib/project/edit/documents';
import { addressOf, valueAt } from '@/lib/project/places';
import { reverseOf, setKey, setValue } from './changes';
import { keyOf } from './propose-relationship';
import { addressOfSubject, bindingOf, entityNamed, titleOf, type Subject } from './subject';

interface Removal {
  /** The subject, and whatever goes with it. */
  what: string;
  remove(files: ProjectFiles): ProjectFiles;
}

interface Belongings {
  names: (string | false | undefined)[];
  changes?: Change[];
  removed?: Address[];
}

/** What means nothing without the subject. Whatever else uses it stays, and breaks in plain sight. */
function belongingsOf(project: Project, subject: Subject): Belongings {
  if (subject.kind === 'entity') {
    const binding = bindingOf(project, subject.name);
    const incoming = project.documents.entity
      .filter(({ value }) => value.name !== subject.name)
      .flatMap((other) =>
        (other.value.relationships ?? []).flatMap(({ target }, index) =>
          target === subject.name ? [addressOf(other, ['relationships', index])] : [],
        ),
      );
    return {
      names: [binding && 'its binding', incoming.length > 0 && `${plural(incoming.length, 'relationship')} to it`],
      removed: [...incoming, ...(binding ? [addressOf(binding)] : [])],
    };
  }
  const document = 'entity' in subject && entityNamed(project, subject.entity);
  if (!document) return { names: [] };
  if (subject.kind === 'attribute') {
    const key = keyOf(document.value);
    const inKey = key.includes(subject.name);
    const binding = bindingOf(project, subject.entity);
    const column = ['physical', 'columns', subject.name];
    return {
      names: [inKey && 'its place in the key'],
      changes: [
        ...(inKey
          ? setKey(
              document,
              key.filter((name) => name !== subject.name),
            )
          : []),
        ...(binding && valueAt(binding, column) !== undefined ? [setValue(binding, column, undefined)] : []),
      ],
    };
  }
  const index = document.value.relationships?.findIndex(({ name }) => name === subject.name) ?? -1;
  const relationship = document.value.relationships?.[index];
  const reverse = relationship && !subject.alone && reverseOf(project, { document, index, relationship });
  return reverse
    ? { names: ['its reverse'], removed: [addressOf(reverse.document, ['relationships', reverse.index])] }
    : { names: [] };
}

const AND = new Intl.ListFormat('en-GB');

export function removalOf(project: Project, subject: Subject): Removal | undefined {
  const at = addressOfSubject(project, subject);
  if (!at) return undefined;
  const { names, changes = [], removed = [] } = belongingsOf(project, subject);
  // Later items and documents go first, so that the places of the earlier ones hold.
  const all = [at, ...removed].sort(
    (a, b) => b.document - a.document || Number(b.path[1] ?? 0) - Number(a.path[1] ?? 0),
  );
  const items = all.filter(({ path }) => path.length > 0).map((item): Change => ({ kind: 'remove', at: item }));
  return {
    what: AND.format([titleOf(subject), ...names.filter((name) => typeof name === 'string')]),
    remove: (files) =>
      all
        .filter(({ path }) => path.length === 0)
        .reduce(
          (rest, { file, document }) => removeDocument(rest, file, document),
          applyChanges(files, [...changes, ...items]),
        ),
  };
}
