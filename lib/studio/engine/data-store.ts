import { Refusal } from '../../engine/refusal';
import { normalPath } from '../../sources/paths';
import type { FileStore } from '../../sources/source';
import type { Content } from '../history';
import { messageOf } from '../notifications';
import { fetchOk } from '../site';

const PIECE_BYTES = 4 << 20;

function unreadable(path: string) {
  return (error: unknown): never => {
    throw new Refusal('FILE_UNREADABLE', `${path} can no longer be read. ${messageOf(error)}`);
  };
}

/** The project's data files as they are at each call, so that one loader and its tables outlast every edit. */
export function dataStore(current: () => Content['data']): FileStore {
  /** Loading reads a file more than once, so the last one fetched is kept. */
  let fetched: { key: string; blob: Blob } | undefined;

  const fileAt = (path: string) =>
    Object.hasOwn(current(), normalPath(path)) ? current()[normalPath(path)] : undefined;
  const below = (folder: string): string[] =>
    Object.keys(current()).filter((path) => normalPath(folder) === '' || path.startsWith(`${normalPath(folder)}/`));

  async function blobOf(path: string): Promise<Blob> {
    const file = fileAt(path);
    if (!file) throw new Refusal('FILE_NOT_FOUND', `The project has no file ${path}.`);
    if ('blob' in file) return file.blob;
    const key = `${file.stamp} ${file.url}`;
    if (fetched?.key === key) return fetched.blob;
    const response = await fetchOk(file.url, path, { headers: file.headers });
    const blob = await response.blob().catch(unreadable(path));
    fetched = { key, blob };
    return blob;
  }

  const bytesOf = async (blob: Blob, path: string) => new Uint8Array(await blob.arrayBuffer().catch(unreadable(path)));

  return {
    async stat(path) {
      const file = fileAt(path);
      if (file) return { kind: 'file', size: file.size, stamp: file.stamp };
      return below(path).length ? { kind: 'folder' } : undefined;
    },
    list: async (folder) => below(folder).sort(),
    read: async (path) => bytesOf(await blobOf(path), path),
    async *stream(path) {
      const blob = await blobOf(path);
      for (let start = 0; start < blob.size; start += PIECE_BYTES)
        yield bytesOf(blob.slice(start, start + PIECE_BYTES), path);
    },
  };
}
