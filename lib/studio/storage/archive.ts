import { Refusal } from '../../engine/refusal';
import { findConfig, selectProjectFiles } from '../../project/layout';
import { CONFIG_PATHS } from '../../project/paths';
import type { Content } from '../history';
import { dataFileOf } from '../project';
import { documentText, requireDocumentSize } from './document';
import { blobOf } from './home';
import { isProjectPath, isSidePath } from './paths';
import { readZip, writeZip } from './zip';

/** The project's folder as a zip. */
export async function packProject({ files, side, data }: Content, signal?: AbortSignal): Promise<Blob> {
  const entries = Object.entries({ ...files, ...side }).map(([path, text]): [string, Blob] => [path, new Blob([text])]);
  for (const [path, file] of Object.entries(data)) entries.push([path, await blobOf(path, file)]);
  return writeZip(entries, signal);
}

/** The folder in a zip that holds the project: people zip a folder as often as its content. */
function projectPrefix(paths: string[], name: string): string {
  const prefixes = paths.flatMap((path) => {
    const config = CONFIG_PATHS.findLast((config) => `/${path}`.endsWith(`/${config}`));
    return config ? [path.slice(0, -config.length)] : [];
  });
  const depth = (prefix: string) => prefix.split('/').length;
  const [first, second] = [...new Set(prefixes)].sort((a, b) => depth(a) - depth(b));
  if (first === undefined) throw new Refusal('NO_PROJECT', `${name} holds no cdme_config.yaml, so it is no project.`);
  if (second === undefined || depth(second) > depth(first)) return first;
  throw new Refusal('NO_PROJECT', `${name} holds several projects, such as ${first} and ${second}. Zip one of them.`);
}

export const unpackProject = async (zip: Blob, name: string): Promise<Content> =>
  projectAmong(await readZip(zip, name), name);

/** The project in the files of a zip or a dropped folder. */
export async function projectAmong(all: ReadonlyMap<string, Blob>, name: string): Promise<Content> {
  const prefix = projectPrefix([...all.keys()], name);
  const blobs = [...all]
    .filter(([path]) => path.startsWith(prefix) && !path.startsWith('__MACOSX/'))
    .map(([path, blob]) => [path.slice(prefix.length), blob] as const)
    .filter(([path]) => isProjectPath(path));

  async function texts(wanted: (path: string) => boolean): Promise<Record<string, string>> {
    const read = blobs
      .filter(([path]) => wanted(path))
      .map(async ([path, blob]) => {
        requireDocumentSize(path, blob.size);
        return [path, documentText(path, new Uint8Array(await blob.arrayBuffer()))] as const;
      });
    return Object.fromEntries(await Promise.all(read));
  }

  const paths = blobs.map(([path]) => path);
  const config = findConfig(paths);
  const [configText] = Object.values(await texts((path) => path === config));
  const documents = new Set(selectProjectFiles(paths, configText));
  const data = blobs.filter(([path]) => !documents.has(path) && !isSidePath(path));
  return {
    files: await texts((path) => documents.has(path)),
    side: await texts(isSidePath),
    data: Object.fromEntries(data.map(([path, blob]) => [path, dataFileOf(blob)])),
  };
}
