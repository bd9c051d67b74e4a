import { AGGREGATIONS } from '@/lib/expression/functions/aggregations';
import { useCompilation } from '@/lib/studio/compilation';
import { renameAt } from '@/lib/studio/refactor';
import { renamedCardPatch } from '../canvas/positions';
import { entityId } from '../diagram/types';
import { gesture } from './gesture';
import { memberNames } from './propose-relationship';
import { addressOfSubject, entityNamed, titleOf, type Subject } from './subject';

/** Why `subject` cannot be given a name. For something new, the subject's own name is empty. */
export function nameProblem(subject: Subject, name: string): string | undefined {
  const project = useCompilation.getState().good?.project;
  if (name === '') return 'It needs a name.';
  if (!project) return undefined;
  if ('entity' in subject) {
    const owner = entityNamed(project, subject.entity)?.value;
    return owner && memberNames(owner).includes(name) ? `${owner.name} already has ${name}.` : undefined;
  }
  const builtIn = subject.kind === 'aggregator' && AGGREGATIONS.has(name);
  const taken = builtIn || project.documents[subject.kind].some(({ value }) => value.name === name);
  return taken ? `The name ${name} is taken.` : undefined;
}

export function renameSubject(subject: Subject, name: string): void {
  gesture(`Rename ${titleOf(subject)}`, async ({ project }) => {
    const at = addressOfSubject(project, subject);
    const side = subject.kind === 'entity' ? renamedCardPatch(entityId(subject.name), entityId(name)) : undefined;
    if (at) await renameAt({ ...at, path: [...at.path, 'name'] }, name, { side });
  });
}
