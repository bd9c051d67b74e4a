import { randomBytes } from 'node:crypto';
import { mkdir, open, readdir, rename, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import type { LocalEngine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import type { StoredFile } from '../evidence/folder/manifest';
import type { RunSink } from '../evidence/folder/sink';
import { sha256Of } from '../sources/bytes';
import { diskStore } from '../sources/disk-store';
import { systemCode } from './failure';

/** Without this, a power cut after the rename could leave a finished-looking folder of empty files. */
export async function flush(file: string, bytes?: Uint8Array): Promise<void> {
  const handle = await open(file, bytes ? 'wx' : 'r+');
  try {
    if (bytes) await handle.writeFile(bytes);
    await handle.sync();
  } catch (error) {
    throw Object.assign(error as Error, { path: file });
  } finally {
    await handle.close();
  }
}

/** `writeTable` writes a query's rows at a path from the folder, and gives the paths of the files that it made. */
export function folderSink(folder: string, writeTable: (name: string, query: string) => Promise<string[]>): RunSink {
  const store = diskStore(folder);
  const prepare = (name: string) => mkdir(path.dirname(path.join(folder, name)), { recursive: true });
  const describe = async (name: string): Promise<StoredFile> => ({
    path: name,
    bytes: (await stat(path.join(folder, name))).size,
    sha256: await sha256Of(store, name),
  });
  /** Tables reach the disk while the next is computed. Any other file waits for them, and the manifest is last. */
  const flushing: Promise<void>[] = [];
  return {
    async file(name, bytes) {
      await Promise.all([prepare(name), ...flushing]);
      await flush(path.join(folder, name), bytes);
      return describe(name);
    },
    async table(name, query) {
      await prepare(name);
      const files: StoredFile[] = [];
      for (const written of await writeTable(name, query)) {
        const flushed = flush(path.join(folder, written));
        flushed.catch(() => undefined);
        flushing.push(flushed);
        files.push(await describe(written));
      }
      return files;
    },
  };
}

export function diskSink(engine: LocalEngine, folder: string): RunSink {
  return folderSink(folder, async (name, query) => {
    const file = path.join(folder, name);
    if (!engine.writeParquet) await flush(file, await engine.toParquet(query));
    await engine.writeParquet?.(query, file, { ids: /(^|\/)adjoint\//.test(name) }).catch((error: unknown) => {
      const cause = /^IO Error: (.*)/.exec(error instanceof Error ? error.message : '')?.[1];
      throw cause
        ? new Refusal('FILE_ERROR', `Cannot write ${file}: ${cause.replace(/^.*: /, '').toLowerCase()}.`)
        : error;
    });
    return [name];
  });
}

export const alreadyExists = (folder: string): Refusal =>
  new Refusal('ALREADY_EXISTS', `${folder} exists already, and a run never writes over anything. Name another folder.`);

/** Refuses a folder that has anything in it: a run never changes what is there. */
export async function requireFree(folder: string): Promise<void> {
  const entries = await readdir(folder).catch((error: unknown) =>
    systemCode(error) === 'ENOENT' ? [] : systemCode(error) === 'ENOTDIR' ? ['a file'] : Promise.reject(error),
  );
  if (entries.length > 0) throw alreadyExists(folder);
}

/** Fills a folder under a hidden name beside it, and gives it its own name only when it is whole. */
export async function writeWhole<T>(folder: string, fill: (partial: string) => Promise<T>): Promise<T> {
  const partial = path.join(
    path.dirname(folder),
    `.${path.basename(folder)}.${randomBytes(4).toString('hex')}.partial`,
  );
  await mkdir(partial, { recursive: true });
  try {
    const result = await fill(partial);
    await requireFree(folder);
    await rename(partial, folder);
    return result;
  } catch (error) {
    await rm(partial, { recursive: true, force: true });
    throw error;
  }
}
