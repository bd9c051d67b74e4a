import { Refusal } from '../engine/refusal';
import { normalPath } from './paths';
import type { FileStore } from './source';

type Content = string | Uint8Array | Blob;

const PIECE_BYTES = 4 << 20;
let stamps = 0;

/** Files held in memory, or as Blobs that the browser holds. It sees later changes to `files`. */
export function memoryStore(files: Record<string, Content>): FileStore {
  const known = new Map<string, { content: Content; blob: Blob; stamp: string }>();

  function find(given: string) {
    const path = normalPath(given);
    if (!Object.hasOwn(files, path)) return undefined;
    const content = files[path]!;
    if (known.get(path)?.content !== content) {
      const blob = content instanceof Blob ? content : new Blob([content as BlobPart]);
      known.set(path, { content, blob, stamp: String(stamps++) });
    }
    return known.get(path);
  }

  function blobOf(path: string): Blob {
    const file = find(path);
    if (!file) throw new Refusal('FILE_NOT_FOUND', `${path} does not exist.`);
    return file.blob;
  }

  function list(folder: string): string[] {
    const prefix = normalPath(folder) === '' ? '' : `${normalPath(folder)}/`;
    return Object.keys(files).filter((path) => path.startsWith(prefix));
  }

  return {
    async stat(path) {
      const file = find(path);
      if (file) return { kind: 'file', size: file.blob.size, stamp: file.stamp };
      return list(path).length > 0 ? { kind: 'folder' } : undefined;
    },
    list: async (folder) => list(folder).sort(),
    read: async (path) => new Uint8Array(await blobOf(path).arrayBuffer()),
    async *stream(path) {
      const blob = blobOf(path);
      for (let start = 0; start < blob.size; start += PIECE_BYTES) {
        yield new Uint8Array(await blob.slice(start, start + PIECE_BYTES).arrayBuffer());
      }
    },
  };
}
