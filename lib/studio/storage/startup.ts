import { create } from 'zustand';
import { listExamples } from '../examples';
import { messageOf, notifyFailure } from '../notifications';
import { onProjectChanged } from './browser-home';
import { servesFolder, takeToken } from './folder-client';
import { isFolderId } from './folder-home';
import { recall } from './local';
import { OPEN_PROJECT_KEY, openExample, openFolder, openStored, refreshProjects } from './projects';
import { guardAgainstLeaving } from './session';

interface Startup {
  /** The first project is still on its way. */
  opening: boolean;
  /** Why none could be opened. */
  failure?: string;
  /** Why the served folder could not be opened, until the user has read it. */
  folderRefusal?: string;
}

export const useStartup = create<Startup>(() => ({ opening: false }));

export const dismissFolderRefusal = (): void => useStartup.setState({ folderRefusal: undefined });

let opening: Promise<void> = Promise.resolve();

/** Whatever opens a project or adds to one must wait for this, or the first project would take its place. */
export const startupEnded = (): Promise<void> => opening;

/** Opens this tab's project, or else the last one opened, or else the first example. */
export async function openBrowserProject(): Promise<void> {
  const projects = await refreshProjects();
  const own = recall('sessionStorage', OPEN_PROJECT_KEY);
  const last = projects.find(({ id }) => id === own) ?? projects[0];
  return last ? openStored(last) : openExample((await listExamples())[0]?.id ?? '');
}

/** Opens the served folder, if there is one and this tab had not left it, or else one of the browser's projects. */
async function openFirst(): Promise<void> {
  guardAgainstLeaving();
  const refresh = () => void refreshProjects();
  onProjectChanged(refresh);
  if (!servesFolder()) return openBrowserProject();

  // Pasting the address of a server that was started again changes only the fragment, and loads no page.
  addEventListener('hashchange', () => {
    if (!takeToken()) return;
    opening
      .then(dismissFolderRefusal)
      .then(openFolder)
      .catch((error: unknown) => notifyFailure('The folder could not be opened', error));
  });
  const own = recall('sessionStorage', OPEN_PROJECT_KEY);
  if (!takeToken() && own && !isFolderId(own)) return openBrowserProject();
  refresh();
  await openFolder().catch((error: unknown) => useStartup.setState({ folderRefusal: messageOf(error) }));
}

export function openFirstProject(): void {
  useStartup.setState({ opening: true });
  opening = openFirst().then(
    () => useStartup.setState({ opening: false }),
    (error: unknown) => useStartup.setState({ opening: false, failure: messageOf(error) }),
  );
}
