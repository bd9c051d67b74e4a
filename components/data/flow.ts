import { create } from 'zustand';
import { openZipFile, switchProject } from '@/components/projects/actions';
import { CONFIG_PATHS } from '@/lib/project/paths';
import { baseName } from '@/lib/sources/paths';
import { useCompilation } from '@/lib/studio/compilation';
import { notify, notifyFailure } from '@/lib/studio/notifications';
import { onProjectOpened } from '@/lib/studio/project';
import { createProject } from '@/lib/studio/storage/projects';
import { isUntouchedExample } from '@/lib/studio/storage/session';
import { startupEnded } from '@/lib/studio/storage/startup';
import { MAX_FILES, pickedFrom, tooManyFiles, type Picked } from './picked-files';

/** Files that are handed over, or a place that the project already has. */
export type Offer = { picked: Picked[] } | { location: string };

export type Task = { kind: 'import'; offer: Offer } | { kind: 'bind'; entity: string; offer: Offer };

/** What is being decided about new data. Until it is accepted, the project is not touched. */
export const useTask = create<{ task?: Task; count: number }>(() => ({ count: 0 }));

export const startTask = (task: Task): void => useTask.setState(({ count }) => ({ task, count: count + 1 }));
export const endTask = (): void => useTask.setState({ task: undefined });
onProjectOpened(endTask);

export const bindEntity = (entity: string, offer: Offer): void => startTask({ kind: 'bind', entity, offer });

const topOf = ({ path }: Picked): string => path.split('/')[0] ?? path;

async function openProjectFolder(picked: Picked[], name: string): Promise<void> {
  const { projectAmong } = await import('@/lib/studio/storage/archive');
  await createProject({ name, ...(await projectAmong(new Map(picked.map(({ path, file }) => [path, file])), name)) });
}

/** The entity whose file has this very name: the new one is most likely a later export of it. */
function namesake({ path }: Picked): string | undefined {
  const bindings = isUntouchedExample() ? [] : (useCompilation.getState().good?.project.documents.binding ?? []);
  const found = bindings.filter(({ value }) => baseName(value.physical.location) === path);
  return found.length === 1 ? found[0]?.value.entity : undefined;
}

/** Takes whatever was dropped or chosen, perhaps on an entity, to where it belongs. */
export async function importFiles(picked: Picked[], onEntity?: string): Promise<void> {
  await startupEnded();
  const [first] = picked;
  if (!first) return void notify({ title: 'Nothing was added', detail: 'That folder holds no files.' });
  if (picked.length > MAX_FILES) return notifyFailure('Nothing was added', tooManyFiles());
  const isOne = picked.every((each) => topOf(each) === topOf(first));
  if (picked.length === 1 && /\.zip$/i.test(first.path)) return void openZipFile(first.file);
  if (picked.some(({ path }) => CONFIG_PATHS.some((config) => `/${path}`.endsWith(`/${config}`)))) {
    const name = isOne && first.path.includes('/') ? topOf(first) : 'My project';
    return void switchProject(() => openProjectFolder(picked, name));
  }
  const entity = isOne ? (onEntity ?? namesake(first)) : undefined;
  if (entity === undefined) startTask({ kind: 'import', offer: { picked } });
  else bindEntity(entity, { picked });
}

/** Opens the browser's file picker, for a command that has no button of its own. */
export function chooseFiles(): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () => input.files?.length && importFiles(pickedFrom(input.files));
  input.click();
}
