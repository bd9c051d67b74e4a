import { Refusal } from '../../engine/refusal';
import { applyDelta, deltaBetween, isEmpty, type Content, type Delta } from '../history';
import { messageOf } from '../notifications';
import { deltaOf, heldAt, slotsOf, type Held, type Home, type Slot } from './home';

/** A file that was changed both here and in its home. Neither version is dropped until the user chooses. */
export interface Conflict extends Slot {
  theirs: Held;
}

export interface SyncState {
  /** Whether the page holds changes that the home does not. */
  pending: boolean;
  failure?: { code: string; message: string };
  conflicts: Conflict[];
}

/** The page's side of the exchange. */
export interface Workspace {
  content(): Content;
  /** Takes changes from the home. With `chosen`, the user asked for them, and can undo that. */
  take(delta: Delta, chosen: boolean): void;
  report(state: SyncState): void;
}

/** What the page knows of the home, which is all that is needed to go on after a reload. */
export interface Knowledge {
  /** What the page's content was derived from. A path where the two differ is not saved yet. */
  base: Content;
  /** A write whose outcome is not known. Finding it in the home is no one else's change. */
  sent?: Delta;
}

export interface Sync {
  /** Saves what is not saved. It never rejects: a failure is reported. */
  save(): Promise<void>;
  /** Takes in what has changed in the home, and then saves. */
  refresh(): Promise<void>;
  resolve(conflict: Conflict, keep: 'mine' | 'theirs'): Promise<void>;
  knowledge(): Knowledge;
  stop(): void;
}

/** Keeps a page's content and its home the same, file by file, without ever overwriting a change that it has not seen. */
export function startSync(home: Home, workspace: Workspace, { base, sent }: Knowledge): Sync {
  let conflicts: Conflict[] = [];
  let failure: SyncState['failure'];
  let [stale, wanted, stopped] = [false, false, false];
  let running: Promise<void> | undefined;

  const unsaved = (): Delta => deltaBetween(base, workspace.content());
  const report = () => stopped || workspace.report({ pending: !isEmpty(unsaved()), failure, conflicts });
  const same = (a: Slot) => (b: Slot) => a.part === b.part && a.path === b.path;

  function reconcile(theirs: Content): void {
    if (stopped) return;
    const mine = workspace.content();
    const [seen, taken, clashing]: [Slot[], Slot[], Conflict[]] = [[], [], []];
    for (const slot of slotsOf(deltaBetween(base, theirs))) {
      const [held, own] = [heldAt(theirs, slot), heldAt(mine, slot)];
      const echo = sent && Object.hasOwn(sent[slot.part], slot.path) && held === heldAt(sent, slot);
      const untouched = !echo && own === heldAt(base, slot);
      if (untouched) taken.push(slot);
      // Where nodes stand is not worth a question: the page's own version is saved over the other.
      if (untouched || echo || own === held || slot.part === 'side') seen.push(slot);
      else clashing.push({ ...slot, theirs: held });
    }
    base = applyDelta(base, deltaOf(seen, theirs));
    [conflicts, sent] = [clashing, undefined];
    if (taken.length > 0) workspace.take(deltaOf(taken, theirs), false);
  }

  /** Writes the unsaved slots that `admits` passes, until there are none. */
  async function write(admits: (slot: Slot) => boolean): Promise<void> {
    while (!stopped) {
      const changes = unsaved();
      const slots = slotsOf(changes).filter((slot) => admits(slot) && !conflicts.some(same(slot)));
      if (slots.length === 0) return;
      const delta = (sent = deltaOf(slots, changes));
      const theirs = await home.write(base, delta);
      if (!theirs) [base, sent] = [applyDelta(base, delta), undefined];
      else if (slots.some((slot) => heldAt(theirs, slot) !== heldAt(base, slot))) reconcile(theirs);
      else throw new Refusal('NOT_SAVED', `${slots[0]?.path} changed while it was being saved.`);
    }
  }

  async function pass(): Promise<void> {
    if (stale || sent) {
      stale = false;
      reconcile(await home.read(base));
    }
    // Texts go first, so that a data file for which there is no room does not hold them back.
    await write(({ part }) => part !== 'data');
    await write(({ part }) => part === 'data');
  }

  async function run(): Promise<void> {
    while (wanted && !stopped) {
      wanted = false;
      try {
        await pass();
        failure = undefined;
      } catch (error) {
        failure = { code: error instanceof Refusal ? error.code : 'NOT_SAVED', message: messageOf(error) };
        stale = true;
      }
      report();
    }
    running = undefined;
  }

  function save(): Promise<void> {
    wanted = true;
    report();
    // Begun after the current task, in which one gesture may make several edits.
    return (running ??= Promise.resolve().then(run));
  }

  function refresh(): Promise<void> {
    stale = true;
    return save();
  }

  const unwatch = home.watch(refresh);
  return {
    save,
    refresh,
    resolve(conflict, keep) {
      const theirs = deltaOf([conflict], { ...base, [conflict.part]: { [conflict.path]: conflict.theirs } });
      base = applyDelta(base, theirs);
      conflicts = conflicts.filter((other) => !same(conflict)(other));
      if (keep === 'theirs') workspace.take(theirs, true);
      return save();
    },
    knowledge: () => ({ base, sent }),
    stop() {
      stopped = true;
      unwatch();
    },
  };
}
