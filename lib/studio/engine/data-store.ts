import { Refusal } from '../../engine/refusal';
import type { FileStore } from '../../sources/source';
import type { Content } from '../history';
import { messageOf } from '../notifications';
import { fetchOk } from '../site';

const normal = (path: string): string =>
  path
    .split('/')
    .filter((part, at) => part !== '.' && (part !== '' || at === 0))
    .join('/');

/** The project's data files as they are at each call, so that one loader and its tables outlast every edit. */
export function dataStore(current: () => Content['data']): FileStore {
  const fileAt = (path: string) => (Object.hasOwn(current(), normal(path)) ? current()[normal(path)] : undefined);
  const below = (folder: string): string[] =>
    Object.keys(current()).filter((path) => normal(folder) === '' || path.startsWith(`${normal(folder)}/`));
  return {
    async stat(path) {
      const file = fileAt(path);
      if (file) return { kind: 'file', size: file.size, stamp: file.stamp };
      return below(path).length ? { kind: 'folder' } : undefined;
    },
    list: async (folder) => below(folder).sort(),
    async read(path) {
      const file = fileAt(path);
      if (!file) throw new Refusal('FILE_NOT_FOUND', `The project has no file ${path}.`);
      const body = 'blob' in file ? file.blob : await fetchOk(file.url, path, { headers: file.headers });
      const bytes = await body.arrayBuffer().catch((error: unknown) => {
        throw new Refusal('FILE_UNREADABLE', `Could not read ${path}. Add it again. ${messageOf(error)}`);
      });
      return new Uint8Array(bytes);
    },
  };
}
