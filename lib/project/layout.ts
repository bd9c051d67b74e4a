import { loadProject } from './load';
import { CONFIG_PATHS } from './paths';

export function findConfig(paths: Iterable<string>): string | undefined {
  const all = new Set(paths);
  return CONFIG_PATHS.find((path) => all.has(path));
}

export type RegistryFolder = 'ldm' | 'pdm' | 'types' | 'mappings' | 'tests';

/** The folders of a project's documents, from the project's folder. Each ends in `/`, or is empty for the root. */
export function registryFolders(configFile = 'cdme_config.yaml', configText = ''): Record<RegistryFolder, string> {
  const registry = loadProject({ [configFile]: configText }).documents.cdme[0]?.value.registry;
  const beside = configFile.slice(0, configFile.lastIndexOf('/') + 1);
  const folder = (name: RegistryFolder): string =>
    (registry?.[`${name}_path`] ?? beside + name)
      .split(/[\\/]/)
      .filter((part) => part !== '' && part !== '.')
      .map((part) => `${part}/`)
      .join('');
  return {
    ldm: folder('ldm'),
    pdm: folder('pdm'),
    types: folder('types'),
    mappings: folder('mappings'),
    tests: folder('tests'),
  };
}

export const isDocumentPath = (path: string): boolean => /\.(ya?ml|json)$/i.test(path);
export const isJsonFile = (path: string): boolean => /\.json$/i.test(path);

/** Which of a folder's files hold the project's documents: the config first, then the others in order. */
export function selectProjectFiles(paths: Iterable<string>, configText = ''): string[] {
  const all = [...paths];
  const config = findConfig(all);
  const folders = Object.values(registryFolders(config, configText));
  // A registry at the root is not searched below it, where the data and the runs are.
  const within = (path: string, folder: string): boolean =>
    folder === '' ? !path.includes('/') : path.startsWith(folder) && !`/${path.slice(folder.length)}`.includes('/.');
  const documents = all.filter(
    (path) => path !== config && isDocumentPath(path) && folders.some((folder) => within(path, folder)),
  );
  return [...(config ? [config] : []), ...documents.sort()];
}
