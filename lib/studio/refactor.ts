import { wrap, type Remote } from 'comlink';
import type { Spot } from '../compiler/assist/references';
import type { Impact } from '../compiler/refactor/impact';
import type { Renamed, Subject } from '../compiler/refactor/rename';
import type { Address } from '../project/diagnostic';
import type { ProjectFiles } from '../project/documents';
import { messageOf, notify } from './notifications';
import { edit, useProject, type EditOptions } from './project';
import type { Refactorings } from './refactor.worker';
import { useSelection, type Selection } from './selection';
import { startWorker, whenDead } from './site';

let worker: { calls: Remote<Refactorings>; failure: Promise<never> } | undefined;

/** Both refactorings compile the project twice, so they run off the main thread, in a worker started on first use. */
function ask<T>(question: (calls: Remote<Refactorings>) => Promise<T>): Promise<T> {
  if (!worker) {
    const thread = startWorker('refactor');
    worker = { calls: wrap<Refactorings>(thread), failure: whenDead(thread) };
    worker.failure.catch(() => {
      thread.terminate();
      worker = undefined;
    });
  }
  return Promise.race([question(worker.calls), worker.failure]);
}

/** What would break if the project's documents became `files`. */
export const whatBreaks = (files: ProjectFiles): Promise<Impact> =>
  ask((calls) => calls.impact(useProject.getState().files, files));

function followRename({ name: old, at, named }: Subject, name: string): void {
  const isStep = at.path[0] === 'morphisms' && at.path.length === 3 && at.path[2] === 'name';
  const unnamed = isStep ? 'step' : at.path.length === 1 ? 'test' : undefined;
  const key = named ? (['entity', 'mapping'] as const).find((kind) => kind === named.kind) : unnamed;
  if (key && useSelection.getState()[key] === old) useSelection.setState({ [key]: name } satisfies Partial<Selection>);
}

function refuse(detail: string): false {
  notify({ tone: 'error', title: 'Not renamed', detail });
  return false;
}

/** Renames throughout the project, as one undo step. If it cannot, the user is told why, and it gives false. */
export async function renameSpot(
  spot: Spot & { expected?: string },
  name: string,
  more: Pick<EditOptions, 'side'> = {},
): Promise<boolean> {
  const { files, opened } = useProject.getState();
  const result = await ask<Renamed>((calls) => calls.rename(files, spot, name)).catch((error): Renamed => ({
    problem: messageOf(error),
  }));
  if (useProject.getState().opened !== opened) return false;
  if (result.problem !== undefined) return refuse(result.problem);
  if ((spot.expected ?? result.subject.name) !== result.subject.name)
    return refuse('The project changed in the meantime. Try again.');
  // Leaving a name's input is often the start of the next edit, which must not be overwritten.
  if (useProject.getState().files !== files) return renameSpot({ ...spot, expected: result.subject.name }, name, more);
  edit(result.files, { ...more, label: `Rename ${result.subject.name}` });
  followRename(result.subject, name.trim());
  return true;
}

/** Renames the name at an address, such as that of `['attributes', 2, 'name']`. */
export const renameAt = (at: Address, name: string, more?: Pick<EditOptions, 'side'>): Promise<boolean> =>
  renameSpot({ at }, name, more);
