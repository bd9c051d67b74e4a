import { Refusal } from '../../engine/refusal';
import type { Content, DataFile, Delta } from '../history';
import { inTransaction, keysOf, withDatabase, type EntryRecord, type Part, type ProjectRecord } from './database';
import { blobOf, heldAt, slotsOf, type Held, type Home } from './home';

const CHANNEL = 'cdme-projects';

/** Tells every tab, this one too, that a project has changed. */
function announce(id: string): void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.postMessage(id);
  channel.close();
}

export function onProjectChanged(listener: (id: string) => void): () => void {
  const channel = new BroadcastChannel(CHANNEL);
  channel.onmessage = ({ data }) => listener(String(data));
  return () => channel.close();
}

/** The browser's projects, the last opened first. */
export async function listProjects(): Promise<ProjectRecord[]> {
  const projects = await withDatabase((database) => database.getAll('projects'));
  return projects.sort((a, b) => b.openedAt - a.openedAt);
}

export async function updateProject(id: string, changes: Partial<ProjectRecord>): Promise<void> {
  await inTransaction(['projects'], async (transaction) => {
    const record = await transaction.objectStore('projects').get(id);
    if (!record) throw new Refusal('NOT_SAVED', 'It is not saved in the browser.');
    await transaction.objectStore('projects').put({ ...record, ...changes });
  });
  announce(id);
}

export async function removeProject(id: string): Promise<void> {
  await inTransaction(['projects', 'entries', 'runs'], (transaction) =>
    Promise.all([
      transaction.objectStore('projects').delete(id),
      transaction.objectStore('entries').delete(keysOf(id)),
      transaction.objectStore('runs').delete(keysOf(id)),
    ]),
  );
  announce(id);
}

const gone = () =>
  new Refusal('PROJECT_GONE', "This project was deleted from the browser's storage, perhaps in another tab.");
const valueOf = (held: Held): string | undefined => (typeof held === 'object' ? held.stamp : held);

function contentOf(entries: EntryRecord[], known: Content): Content {
  const texts = (part: Part) =>
    Object.fromEntries(entries.filter((entry) => entry.part === part).map(({ path, value }) => [path, value]));
  const data = entries.flatMap(({ path, value: stamp, blob }): [string, DataFile][] => {
    const before = known.data[path];
    return blob ? [[path, before?.stamp === stamp ? before : { blob, size: blob.size, stamp }]] : [];
  });
  return { files: texts('files'), side: texts('side'), data: Object.fromEntries(data) };
}

/** A project in the browser's database. With `fresh`, its first write makes it. */
export function browserHome(id: string, fresh?: ProjectRecord): Home {
  async function read(known: Content): Promise<Content> {
    const [record, entries] = await withDatabase((database) => {
      const transaction = database.transaction(['projects', 'entries']);
      return Promise.all([
        transaction.objectStore('projects').get(id),
        transaction.objectStore('entries').getAll(keysOf(id)),
        transaction.done,
      ]);
    });
    if (!record && !fresh) throw gone();
    return contentOf(entries, known);
  }

  async function write(base: Content, delta: Delta): Promise<Content | undefined> {
    // A transaction ends when it waits for anything else, so the blobs are fetched first.
    const changes = await Promise.all(
      slotsOf(delta).map(async (slot) => {
        const held = heldAt(delta, slot);
        return {
          ...slot,
          value: valueOf(held),
          blob: typeof held === 'object' ? await blobOf(slot.path, held) : undefined,
        };
      }),
    );
    const written = await inTransaction(['projects', 'entries'], async (transaction) => {
      const [projects, entries] = [transaction.objectStore('projects'), transaction.objectStore('entries')];
      const stored = await projects.get(id);
      const record = stored ? { ...stored, changedAt: Date.now(), example: undefined } : fresh;
      if (!record) throw gone();
      const found = await Promise.all(changes.map(({ part, path }) => entries.get([id, part, path])));
      if (changes.some((slot, at) => found[at]?.value !== valueOf(heldAt(base, slot)))) return false;
      await Promise.all([
        projects.put(record),
        ...changes.map(({ value, ...entry }) =>
          value === undefined
            ? entries.delete([id, entry.part, entry.path])
            : entries.put({ project: id, value, ...entry }),
        ),
      ]);
      return true;
    });
    if (!written) return read(base);
    fresh = undefined;
    announce(id);
    return undefined;
  }

  return { read, write, watch: (check) => onProjectChanged((changed) => changed === id && void check()) };
}

/** About how much room a project takes, with its data and runs. */
export async function storedBytes(id: string): Promise<number> {
  const [entries, runs] = await withDatabase((database) =>
    Promise.all([database.getAll('entries', keysOf(id)), database.getAll('runs', keysOf(id))]),
  );
  const sizes = [...entries.map(({ blob, value }) => blob?.size ?? value.length), ...runs.map(({ zip }) => zip.size)];
  return sizes.reduce((sum, size) => sum + size, 0);
}
