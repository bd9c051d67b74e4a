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
async function flush(file: string, bytes?: Uint8Array): Promise<void> {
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

export function diskSink(engine: LocalEngine, folder: string): RunSink {
  const store = diskStore(folder);
  async function write(name: string, make: (file: string) => Promise<void>): Promise<StoredFile> {
    const file = path.join(folder, name);
    await mkdir(path.dirname(file), { recursive: true });
    await make(file);
    return { path: name, bytes: (await stat(file)).size, sha256: await sha256Of(store, name) };
  }
  async function writeTable(file: string, query: string): Promise<void> {
    if (!engine.writeParquet) return flush(file, await engine.toParquet(query));
    await engine.writeParquet(query, file).catch((error: unknown) => {
      const cause = /^IO Error: (.*)/.exec(error instanceof Error ? error.message : '')?.[1];
      throw cause
        ? new Refusal('FILE_ERROR', `Cannot write ${file}: ${cause.replace(/^.*: /, '').toLowerCase()}.`)
        : error;
    });
    await flush(file);
  }
  return {
    file: (name, bytes) => write(name, (file) => flush(file, bytes)),
    table: async (name, query) => [await write(name, (file) => writeTable(file, query))],
  };
}

/** Refuses a folder that has anything in it: a run never changes what is there. */
export async function requireFree(folder: string): Promise<void> {
  const entries = await readdir(folder).catch((error: unknown) =>
    systemCode(error) === 'ENOENT' ? [] : systemCode(error) === 'ENOTDIR' ? ['a file'] : Promise.reject(error),
  );
  if (entries.length > 0)
    throw new Refusal(
      'ALREADY_EXISTS',
      `${folder} exists already, and a run never writes over anything. Name another folder.`,
    );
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
