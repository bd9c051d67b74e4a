import type { FileStore } from '../../sources/source';

const PART = /\/part-\d+-[\w-]+\.txt$/;

/**
 * Through Spark Connect no file can be given a name, so in a remote run a text such as `ledger.json` is a folder
 * with one part in it. This store shows each such folder as the file, also in a copy of the run.
 */
export function withPartsAsFiles(store: FileStore): FileStore {
  async function actual(path: string): Promise<string> {
    if ((await store.stat(path))?.kind !== 'folder') return path;
    const parts = (await store.list(path)).filter((each) => each.replace(PART, '') === path);
    return parts.length === 1 ? parts.join() : path;
  }
  const { sha256, stream } = store;
  return {
    ...store,
    stat: async (path) => store.stat(await actual(path)),
    read: async (path) => store.read(await actual(path)),
    list: async (folder, depth) => (await store.list(folder, depth)).map((path) => path.replace(PART, '')),
    sha256: sha256 && (async (path, signal) => sha256(await actual(path), signal)),
    stream:
      stream &&
      async function* (path) {
        yield* stream(await actual(path));
      },
  };
}
