// Saves the open project as it is edited, and says how that is going.
import { create } from 'zustand';
import { Refusal } from '../../engine/refusal';
import { patched } from '../history';
import { edit, openProject, useProject, type OpenedProject } from '../project';
import { PARTS, type Home } from './home';
import { writeJournal } from './journal';
import { startSync, type Conflict, type Knowledge, type Sync, type SyncState } from './sync';

export interface Saving extends SyncState {
  /** Where the open project is kept. Nothing while none is open. */
  place?: 'browser' | 'folder';
}

export interface Opening {
  project: OpenedProject;
  place: 'browser' | 'folder';
  home: Home;
  knowledge: Knowledge;
  /** The example that the project began as. */
  example?: string;
  /** Whether it holds edits that an earlier page could not save. */
  recovered?: boolean;
}

/** Typing is saved in bursts, so that a tool that watches the folder is not woken by every key. */
const SAVE_DELAY_MS = 150;
const RETRY_MS = 5000;

export const useSaving = create<Saving>(() => ({ pending: false, conflicts: [] }));

interface Session {
  sync: Sync;
  /** Notes what is not saved for the next page, and says whether all of it would survive this one. */
  note(): boolean;
  isUntouchedExample(): boolean;
  close(): void;
}

let session: Session | undefined;

/** Shows a project in place of the open one, and keeps it saved from then on. */
export function beginSession({ project, place, home, knowledge, example, recovered = false }: Opening): void {
  session?.close();
  openProject(project);
  let [noted, touched] = [false, recovered];
  const isUntouchedExample = () => example !== undefined && !touched;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function note(): boolean {
    // There is no work in it, and the site has another copy.
    if (isUntouchedExample()) return true;
    const content = useProject.getState();
    noted = true;
    return writeJournal({ project: project.id, name: content.name, example }, content, sync.knowledge());
  }

  function saveIn(delay: number): void {
    clearTimeout(timer);
    timer = setTimeout(() => {
      timer = undefined;
      void sync.save();
    }, delay);
  }

  function report(state: SyncState): void {
    const shown = useSaving.getState();
    const next = { ...state, place };
    if (JSON.stringify(shown) !== JSON.stringify(next)) useSaving.setState(next, true);
    if (noted || state.failure || state.conflicts.length > 0) note();
    noted &&= state.pending;
    if (state.failure && timer === undefined) saveIn(RETRY_MS);
  }

  const sync = startSync(
    home,
    {
      content: useProject.getState,
      report,
      take(delta, chosen) {
        const { files } = useProject.getState();
        const { side, data } = delta;
        edit(patched(files, delta.files), {
          label: 'Take the other version',
          undo: chosen ? 'step' : 'none',
          side,
          data,
        });
      },
    },
    knowledge,
  );

  const unsubscribe = useProject.subscribe((state, previous) => {
    if (PARTS.every((part) => state[part] === previous[part])) return;
    // Without this, a browser that is short of room may clear a site's storage unasked.
    if (!touched && place === 'browser') void globalThis.navigator?.storage?.persist?.().catch(() => undefined);
    touched = true;
    const { pending, failure } = useSaving.getState();
    if (!pending) useSaving.setState({ pending: true });
    if (failure) note();
    if (timer === undefined || failure) saveIn(SAVE_DELAY_MS);
  });

  session = {
    sync,
    note,
    isUntouchedExample,
    close() {
      note();
      unsubscribe();
      sync.stop();
      clearTimeout(timer);
    },
  };
  note();
  void sync.refresh();
}

/** Saves at once, and says whether all of the open project would survive its closing. */
export async function saveNow(): Promise<boolean> {
  await session?.sync.save();
  return session?.note() ?? true;
}

let mayLeaveUnsaved = false;

/** Refuses to go on if putting another project in place of the open one would drop work. */
export async function requireSaved(): Promise<void> {
  if ((await saveNow()) || mayLeaveUnsaved) return;
  throw new Refusal('UNSAVED', `${useProject.getState().name} has changes that are not saved. Export it to keep them.`);
}

/** Opens another project with the user's leave to drop what is not saved. */
export async function leavingUnsaved(open: () => Promise<void>): Promise<void> {
  mayLeaveUnsaved = true;
  await open().finally(() => (mayLeaveUnsaved = false));
}

/** Stops saving the open project, whatever of it is not saved. */
export function endSession(): void {
  session?.close();
  session = undefined;
}

export const resolveConflict = async (conflict: Conflict, keep: 'mine' | 'theirs'): Promise<void> =>
  session?.sync.resolve(conflict, keep);

/** Whether the open project is an example that the user has not made their own. */
export const isUntouchedExample = (): boolean => session?.isUntouchedExample() ?? false;

/** Looks after what is not saved when the page is hidden, reloaded or closed. */
export function guardAgainstLeaving(): void {
  addEventListener('beforeunload', (event) => {
    // A form field makes its edit when it loses the focus.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (session?.note() === false) event.preventDefault();
  });
  addEventListener('pagehide', () => session?.note());
  document.addEventListener('visibilitychange', () => {
    session?.note();
    void session?.sync.refresh();
  });
}
