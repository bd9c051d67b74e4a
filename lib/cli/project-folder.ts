import { readFileSync, realpathSync, statSync } from 'node:fs';
import path from 'node:path';
import { Refusal } from '../engine/refusal';
import type { ProjectFiles } from '../project/documents';
import { findConfig, isDocumentPath, registryFolders, selectProjectFiles } from '../project/layout';
import { CONFIG_PATHS } from '../project/paths';
import { documentText, requireDocumentSize } from '../studio/storage/document';
import { fileRefusal } from './failure';
import { isInside, walk } from './walk';

const MOST_DOCUMENTS = 5000;

export interface UnreadableFile {
  file: string;
  code: string;
  message: string;
}

export interface FolderDocuments {
  files: ProjectFiles;
  unreadable: UnreadableFile[];
}

/** The real path of a project's folder. */
export function projectRoot(dir: string): string {
  const stats = statSync(dir, { throwIfNoEntry: false });
  if (!stats) throw new Refusal('NO_PROJECT', `There is no folder ${dir}. "cdme init" starts a project.`);
  if (stats.isDirectory()) return realpathSync.native(dir);
  throw new Refusal('NO_PROJECT', `${dir} is a file. Name the project's folder, which holds cdme_config.yaml.`);
}

export function readDocument(root: string, file: string): string {
  const target = path.join(root, file);
  requireDocumentSize(file, statSync(target).size);
  return documentText(file, readFileSync(target));
}

/** Reads what it can of a folder's documents. With `confined`, it reads nothing that lies outside the folder. */
export function readDocuments(root: string, confined = false): FolderDocuments {
  const files = new Map<string, string>();
  const unreadable = new Map<string, UnreadableFile>();
  const onSkip = (file: string, reason: string) =>
    void unreadable.set(file, { file, code: 'FILE_ERROR', message: `${file} is left out: ${reason}.` });

  function read(file: string): void {
    try {
      if (confined && !isInside(root, realpathSync.native(path.join(root, file)))) {
        return onSkip(file, 'it lies outside the folder');
      }
      files.set(file, readDocument(root, file));
    } catch (error) {
      const refusal = error instanceof Refusal ? error : fileRefusal(error);
      if (!refusal) throw error;
      unreadable.set(file, { file, code: refusal.code, message: refusal.message });
    }
  }

  const config = findConfig(CONFIG_PATHS.filter((file) => isFile(path.join(root, file))));
  if (config) read(config);
  const configText = config && files.get(config);

  const found = new Set(config ? [config] : []);
  for (const folder of new Set(Object.values(registryFolders(config, configText)))) {
    for (const file of walk(root, folder, { confined, onSkip, enter: () => folder !== '' })) {
      if (isDocumentPath(file.path)) found.add(file.path);
      if (found.size > MOST_DOCUMENTS) {
        throw new Refusal('LIMIT_EXCEEDED', `A project may have ${MOST_DOCUMENTS} files, and ${folder} has more.`);
      }
    }
  }
  for (const file of selectProjectFiles(found, configText)) if (file !== config) read(file);
  return { files: Object.fromEntries(files), unreadable: [...unreadable.values()] };
}

function isFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** A project's documents, and those of its files that cannot be read. A folder with no config is refused. */
export function inspectProjectFolder(dir: string): FolderDocuments {
  const documents = readDocuments(projectRoot(dir));
  if (findConfig([...Object.keys(documents.files), ...documents.unreadable.map(({ file }) => file)])) return documents;
  throw new Refusal(
    'NO_PROJECT',
    `${path.resolve(dir)} has no cdme_config.yaml, at its root or in config/. ` +
      'Name a project with --project, or start one with "cdme init".',
  );
}

/** A project's documents. It refuses when one cannot be read, since that one might change what a mapping means. */
export async function readProjectFolder(dir: string): Promise<ProjectFiles> {
  const { files, unreadable } = inspectProjectFolder(dir);
  if (unreadable[0]) throw new Refusal(unreadable[0].code, unreadable.map(({ message }) => message).join('\n'));
  return files;
}
