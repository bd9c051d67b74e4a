import { loadProject } from '../../project/load';
import { normalPath } from '../../sources/paths';
import type { Content } from '../history';
import { useProject } from '../project';
import { useSaving } from './session';

/** The data files that a project's bindings may read, in any epoch. */
export function boundData({ files, data }: Content): Content['data'] {
  const tests = loadProject(files)
    .documents.binding.flatMap(({ value }) => [value.physical?.location, value.physical?.sample])
    .flatMap((location) => (location ? [pathTest(location)] : []));
  return Object.fromEntries(Object.entries(data).filter(([path]) => tests.some((test) => test.test(path))));
}

/** It errs on the side of taking a file: each wildcard stands for any text. */
function pathTest(location: string): RegExp {
  const literals = normalPath(location).split(/\$\{epoch\}|\*\*\/|[*?]|\[[^\]]*\]|\{[^}]*\}/);
  // The project's own folder has every file.
  if (literals.join('*') === '') return /^/;
  const [first = '', last = ''] = [literals[0], literals.at(-1)].map((text) => text?.replace(/[^\w/]/g, '\\$&'));
  return new RegExp(`^${literals.length === 1 ? first : `${first}.*${last}`}(/|$)`);
}

/** What an export or a copy of the open project holds. A folder may have much in it that is no part of the project. */
export function portableContent(): Content {
  const { files, side, data } = useProject.getState();
  return { files, side, data: useSaving.getState().place === 'folder' ? boundData({ files, side, data }) : data };
}
