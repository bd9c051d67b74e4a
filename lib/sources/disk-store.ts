import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Refusal } from '../engine/refusal';
import { below } from './paths';
import type { FileStore } from './source';

const PIECE_BYTES = 4 << 20;

const codeOf = (error: unknown): unknown => (error as NodeJS.ErrnoException).code;

function unreadable(path: string, error: unknown): never {
  const cause = codeOf(error) === 'EACCES' ? 'permission is denied' : (error as Error).message;
  throw new Refusal('UNREADABLE_FILE', `${path} cannot be read: ${cause}.`);
}

/** The files of this machine, with relative paths taken from `root`. */
export function diskStore(root: string): FileStore {
  const diskPath = (path: string) => resolve(root, path);

  const status = (path: string) =>
    stat(diskPath(path), { bigint: true }).catch((error: unknown) =>
      ['ENOENT', 'ENOTDIR', 'ELOOP'].includes(String(codeOf(error))) ? undefined : unreadable(path, error),
    );

  /** `above` holds the folders on the way here, because links can lead in a circle. */
  async function walk(folder: string, depth: number, above: string[]): Promise<string[]> {
    if (depth === 0 || !(await status(folder))?.isDirectory()) return [];
    const real = await realpath(diskPath(folder));
    if (above.includes(real)) return [];
    const entries = await readdir(real, { withFileTypes: true }).catch((error: unknown) => unreadable(folder, error));
    const found: string[][] = [];
    for (const entry of entries) {
      const path = below(folder, entry.name);
      const isFile = entry.isFile() || (entry.isSymbolicLink() && (await status(path))?.isFile());
      found.push(isFile ? [path] : await walk(path, depth - 1, [...above, real]));
    }
    return found.flat();
  }

  async function* stream(path: string): AsyncIterable<Uint8Array> {
    try {
      yield* createReadStream(diskPath(path), { highWaterMark: PIECE_BYTES });
    } catch (error) {
      unreadable(path, error);
    }
  }

  return {
    diskPath,
    stream,
    databaseTable: async (location, table) => (await import('./postgres/table')).postgresTable(location, table),
    async stat(path) {
      const found = await status(path);
      if (!found) return undefined;
      if (found.isDirectory()) return { kind: 'folder' };
      if (!found.isFile())
        throw new Refusal('UNREADABLE_FILE', `${path} is a pipe or a device. Save it as a file first.`);
      return { kind: 'file', size: Number(found.size), stamp: `${found.ino}:${found.size}:${found.ctimeNs}` };
    },
    list: async (folder, depth = Infinity) => (await walk(folder, depth, [])).sort(),
    read: (path) => readFile(diskPath(path)).catch((error: unknown) => unreadable(path, error)),
    async sha256(path, signal) {
      const hash = createHash('sha256');
      for await (const piece of stream(path)) {
        signal?.throwIfAborted();
        hash.update(piece);
      }
      return hash.digest('hex');
    },
  };
}
