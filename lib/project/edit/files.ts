import type { ProjectFiles } from '../documents';
import { findConfig, isDocumentPath, isJsonFile, registryFolders, selectProjectFiles } from '../layout';

/** The folders in which a project's files are read. */
export function foldersOf(files: ProjectFiles): string[] {
  const config = findConfig(Object.keys(files));
  return [...new Set(Object.values(registryFolders(config, config && files[config])))];
}

/** What every file system takes as the name of a file or a folder. */
const isPortable = (name: string): boolean =>
  /^[^.\s](.{0,98}[^.\s])?$/u.test(name) &&
  !/[\p{Cc}<>:"\\|?*]/u.test(name) &&
  !/^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(name);

/** Why a path cannot be that of a new file, or of the file `replacing` once it is renamed. */
export function problemWithPath(files: ProjectFiles, path: string, replacing?: string): string | undefined {
  const others = Object.keys(files).filter((file) => file !== replacing);
  if (!isDocumentPath(path)) return 'End the name with .yaml, .yml or .json.';
  if (!path.split('/').every(isPortable)) return 'Use plain names, with / between folders.';
  if (others.some((file) => file.toLowerCase() === path.toLowerCase())) return 'There is already a file of that name.';
  if (replacing !== undefined && !isJsonFile(replacing) && isJsonFile(path))
    return 'This file is YAML, so its name must end with .yaml or .yml.';
  const config = findConfig(Object.keys(files));
  if (selectProjectFiles([...others, path], config && files[config]).includes(path)) return undefined;
  return `A file there would not be read. Put it in ${foldersOf(files)
    .map((folder) => folder || 'the top folder')
    .join(', ')}.`;
}
