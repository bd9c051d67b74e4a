import type { Content, DataFile, Delta } from '../history';
import { fetchOk } from '../site';
import type { Part } from './database';

/** Where a project is kept. Another tab or program may change it at any time. */
export interface Home {
  /** What it holds now. A data file that is the same as in `known` is the same object. */
  read(known: Content): Promise<Content>;
  /** Makes the changes if those paths still hold what `base` has. If they do not, it gives what it holds instead. */
  write(base: Content, delta: Delta): Promise<Content | undefined>;
  /** Calls `check` whenever it may have changed, until the function that it returns is called. */
  watch(check: () => Promise<void>): () => void;
}

export const EMPTY: Content = { files: {}, side: {}, data: {} };

/** A text or a data file; nothing stands for no file. */
export type Held = string | DataFile | undefined;

export interface Slot {
  part: Part;
  path: string;
}

export const PARTS = ['files', 'side', 'data'] as const;

export const heldAt = (content: Content | Delta, { part, path }: Slot): Held =>
  Object.hasOwn(content[part], path) ? content[part][path] : undefined;

export const slotsOf = (delta: Delta): Slot[] =>
  PARTS.flatMap((part) => Object.keys(delta[part]).map((path) => ({ part, path })));

/** The changes that give these slots the values that they have in `source`. */
export function deltaOf(slots: readonly Slot[], source: Content | Delta): Delta {
  const patch = <T>(part: Part, from: Readonly<Record<string, T>>) =>
    Object.fromEntries(
      slots
        .filter((slot) => slot.part === part)
        .map(({ path }) => [path, Object.hasOwn(from, path) ? from[path] : undefined]),
    );
  return { files: patch('files', source.files), side: patch('side', source.side), data: patch('data', source.data) };
}

export async function blobOf(path: string, file: DataFile): Promise<Blob> {
  if ('blob' in file) return file.blob;
  return (await fetchOk(file.url, path, { headers: file.headers })).blob();
}
