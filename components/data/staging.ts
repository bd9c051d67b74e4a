import type { Physical } from '@/lib/sources/infer/proposal';
import type { Content } from '@/lib/studio/history';
import { dataFileOf } from '@/lib/studio/project';
import { isProjectPath } from '@/lib/studio/storage/paths';
import type { Picked } from './picked-files';

export type Data = Content['data'];

/** Files that have their paths in a project, but are not part of it yet. */
export interface Staged {
  data: Data;
  /** The paths of the files and folders that were handed over. */
  tops: string[];
}

/** The part of a location before its first wildcard, or all of it. Whatever it reads begins with this. */
const fixedPart = (location: string): string => location.replace(/^\.\//, '').replace(/(\$\{|[*?[{]).*/s, '');

/** Whether a binding's location names the file, or is a folder or a pattern that may take it in. */
export function mayRead(location: string, path: string): boolean {
  const fixed = fixedPart(location);
  if (!location.endsWith(fixed) || fixed === '') return path.startsWith(fixed);
  return fixed === '.' || path === fixed || path.startsWith(fixed.endsWith('/') ? fixed : `${fixed}/`);
}

/**
 * Puts the files under `data/`. If there they would replace a file, or add to what a binding reads, they go under
 * `data_2/` or the next that is free.
 */
export function stage(picked: Picked[], takenPaths: string[] = [], locations: string[] = []): Staged {
  const inData = picked.every(({ path }) => path.startsWith('data/'));
  const files = picked
    .map(({ path, file }) => ({ file, path: path.slice(inData ? 'data/'.length : 0).replace(/[\\:\p{Cc}]/gu, '_') }))
    .filter(({ path }) => isProjectPath(path));
  // A folder on disk may not tell capitals from small letters.
  const taken = new Set(takenPaths.map((path) => path.toLowerCase()));
  // A location that takes in every folder cannot be kept clear of.
  const reading = locations.filter((location) => !mayRead(location, 'data_999/_'));
  const clashes = (path: string) =>
    taken.has(path.toLowerCase()) || reading.some((location) => location !== path && mayRead(location, path));
  let root = 'data';
  for (let count = 2; files.some(({ path }) => clashes(`${root}/${path}`)); count += 1) root = `data_${count}`;
  return {
    data: Object.fromEntries(files.map(({ path, file }) => [`${root}/${path}`, dataFileOf(file)])),
    tops: inData ? [root] : [...new Set(files.map(({ path }) => `${root}/${path.split('/')[0]}`))],
  };
}

/** The files that some source reads. A folder's notes and licences are not kept. */
export const filesRead = (data: Data, sources: Physical[]): Data =>
  Object.fromEntries(Object.entries(data).filter(([path]) => sources.some(({ location }) => mayRead(location, path))));
