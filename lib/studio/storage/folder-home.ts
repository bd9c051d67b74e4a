import { create } from 'zustand';
import { Refusal } from '../../engine/refusal';
import { patched, type Content, type DataFile, type Delta, type Patch } from '../history';
import { apiUrl, authorization, callServer, latestToken, tokenSource } from './folder-client';
import type { FolderFile, FolderSnapshot, TextWrite, WriteResult } from './folder-protocol';
import { blobOf, type Home } from './home';
import { isSidePath } from './paths';

const POLL_MS = 700;

export interface Folder extends Pick<FolderSnapshot, 'name' | 'root' | 'runs' | 'notices'> {
  /** The project's id while the folder is open. */
  id: string;
  home: Home;
  /** The files of one of `runs`, by their paths in it: all, or `only` those that start with one of these. */
  readRun(run: string, only?: string[]): Promise<Record<string, Blob>>;
}

/** The folder that the server edits, once it has answered. Its runs and notices follow the disk while it is open. */
export const useFolder = create<{ folder?: Folder }>(() => ({}));

export const isFolderId = (id: string): boolean => id.startsWith('folder:');

function textsOf(texts: Patch<string>): Pick<Delta, 'files' | 'side'> {
  const those = (side: boolean) =>
    Object.fromEntries(Object.entries(texts).filter(([path]) => isSidePath(path) === side));
  return { files: those(false), side: those(true) };
}

/** Asks more rarely where answers are slow, so that a large folder does not keep the machine busy. */
function poll(check: () => Promise<void>): () => void {
  let stopped = false;
  async function loop(): Promise<void> {
    const startedAt = Date.now();
    if (!document.hidden) await check();
    const pause = Math.min(5000, Math.max(POLL_MS, 3 * (Date.now() - startedAt)));
    setTimeout(() => stopped || void loop(), pause);
  }
  setTimeout(() => stopped || void loop(), POLL_MS);
  return () => void (stopped = true);
}

export async function connectFolder(): Promise<Folder> {
  const firstToken = latestToken();
  const first = await callServer(apiUrl('project'), firstToken);
  let [tag, snapshot] = [first.headers.get('ETag') ?? '', (await first.json()) as FolderSnapshot];
  const token = tokenSource(snapshot.root, firstToken);
  const call = (url: string, init?: RequestInit) => callServer(url, token(), init);

  /** The data file that the page knows each file on disk by. One that it has written stays the blob that it was. */
  const known = new Map<string, { stamp: string; token?: string; file: DataFile }>();

  function dataFile(path: string, { size, stamp }: FolderFile, current: string): DataFile {
    const before = known.get(path);
    if (before?.stamp === stamp && (before.token ?? current) === current) return before.file;
    const file = { size, stamp, url: apiUrl('file', { path, stamp }), headers: authorization(current) };
    known.set(path, { stamp, token: current, file });
    return file;
  }

  async function read(): Promise<Content> {
    const response = await call(apiUrl('project'), { headers: { 'If-None-Match': tag } });
    if (response.status !== 304) {
      [snapshot, tag] = [(await response.json()) as FolderSnapshot, response.headers.get('ETag') ?? ''];
      publish();
    }
    const [{ files, side }, current] = [textsOf(snapshot.texts), token()];
    const data = Object.entries(snapshot.data).map(([path, file]) => [path, dataFile(path, file, current)] as const);
    return { files: patched({}, files), side: patched({}, side), data: Object.fromEntries(data) };
  }

  async function writeTexts(base: Content, delta: Delta): Promise<Content | undefined> {
    const writes = (['files', 'side'] as const).flatMap((part) =>
      Object.entries(delta[part]).map(([path, text]): TextWrite => ({
        path,
        base: base[part][path] ?? null,
        text: text ?? null,
      })),
    );
    if (writes.length === 0) return undefined;
    const response = await call(apiUrl('texts'), { method: 'POST', body: JSON.stringify(writes) });
    const { conflicts } = (await response.json()) as WriteResult;
    if (conflicts.length === 0) return undefined;
    // A file outside the registry's folders is in no snapshot, and is in the way all the same.
    const found = textsOf(Object.fromEntries(conflicts.map(({ path, text }) => [path, text ?? undefined])));
    const content = await read();
    return { ...content, files: patched(content.files, found.files), side: patched(content.side, found.side) };
  }

  async function writeData(path: string, before: DataFile | undefined, file: DataFile | undefined): Promise<void> {
    const onDisk = known.get(path);
    const url = apiUrl('file', {
      path,
      ...(before && { base: onDisk?.file === before ? onDisk.stamp : before.stamp }),
    });
    if (!file) return void (await call(url, { method: 'DELETE' }));
    const source = 'url' in file ? { ...file, headers: authorization(token()) } : file;
    const response = await call(url, { method: 'PUT', body: await blobOf(path, source) });
    const { stamp } = (await response.json()) as FolderFile;
    known.set(path, { stamp, file, token: 'url' in file ? token() : undefined });
  }

  async function write(base: Content, delta: Delta): Promise<Content | undefined> {
    const refused = await writeTexts(base, delta);
    if (refused) return refused;
    try {
      for (const [path, file] of Object.entries(delta.data)) await writeData(path, base.data[path], file);
    } catch (error) {
      if (error instanceof Refusal && error.code === 'CHANGED_ON_DISK') return read();
      throw error;
    }
    return undefined;
  }

  async function readRun(run: string, only = ['']): Promise<Record<string, Blob>> {
    const paths = (await (await call(apiUrl('run', { path: run }))).json()) as string[];
    const fetchFile = async (path: string) =>
      [path, await (await call(apiUrl('file', { path: run + path }))).blob()] as const;
    return Object.fromEntries(
      await Promise.all(paths.filter((path) => only.some((start) => path.startsWith(start))).map(fetchFile)),
    );
  }

  const home: Home = { read, write, watch: poll };
  function publish(): Folder {
    const { name, root, runs, notices } = snapshot;
    const folder = { id: `folder:${root}`, name, root, runs, notices, home, readRun };
    useFolder.setState({ folder });
    return folder;
  }
  return publish();
}
