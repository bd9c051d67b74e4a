import type { Compilation } from '@/lib/compiler/compilation';
import type { Located, Project } from '@/lib/project/documents';
import { compiled } from '@/lib/studio/compilation';
import { notifyFailure } from '@/lib/studio/notifications';
import { useProject } from '@/lib/studio/project';
import { entityNamed } from './subject';

let queue: Promise<void> = Promise.resolve();

/**
 * Makes an edit that depends on what the model holds. The picture lags the text by a compile, so gestures take
 * turns, and each sees what the one before it did.
 */
export function gesture(label: string, act: (model: Compilation, options: { label: string }) => unknown): void {
  const { opened } = useProject.getState();
  queue = queue
    .then(async () => {
      const model = await compiled();
      if (useProject.getState().opened === opened) await act(model, { label });
    })
    .catch((error: unknown) => notifyFailure(`Not done: ${label}`, error));
}

export function declaredEntity(project: Project, name: string): Located<'entity'> {
  const document = entityNamed(project, name);
  if (!document) throw new Error(`The YAML of ${name} is missing or cannot be read. Mend it first.`);
  return document;
}
