import { existsSync, type Stats } from 'node:fs';
import path from 'node:path';
import { Refusal } from '../../engine/refusal';
import type { FolderFile, FolderSnapshot } from '../../studio/storage/folder-protocol';
import { isSidePath, SIDE_FOLDER } from '../../studio/storage/paths';
import { fileRefusal } from '../failure';
import { readDocument, readDocuments } from '../project-folder';
import { walk } from '../walk';
import { resolveInside } from './guards';

const MOST_DATA_FILES = 20_000;

/** The change time is in it because a tool that copies a file may keep its modification time. */
export const stampOf = (stats: Stats): string => `${stats.size}-${stats.mtimeMs}-${stats.ctimeMs}`;

/** A text file of the folder, or null if there is none. */
export function readText(root: string, file: string): string | null {
  return existsSync(resolveInside(root, file)) ? readDocument(root, file) : null;
}

export function takeSnapshot(root: string): FolderSnapshot {
  const { files, unreadable } = readDocuments(root, true);
  const texts = { ...files };
  const notices = unreadable.map(({ message }) => message);
  const onSkip = (file: string, reason: string) => notices.push(`${file} is left out: ${reason}.`);
  for (const { path: file } of walk(root, SIDE_FOLDER, { confined: true, enter: () => false, onSkip })) {
    try {
      if (isSidePath(file)) texts[file] = readDocument(root, file);
    } catch (error) {
      const refusal = error instanceof Refusal ? error : fileRefusal(error);
      if (!refusal) throw error;
      notices.push(refusal.message);
    }
  }

  const runs: string[] = [];
  function enter(folder: string, names: string[]): boolean {
    const isRun = names.includes('manifest.json') && names.includes('ledger.json');
    if (isRun) runs.push(folder);
    return !isRun;
  }
  const data = new Map<string, FolderFile>();
  for (const { path: file, stats } of walk(root, '', { confined: true, enter, onSkip })) {
    if (data.size === MOST_DATA_FILES) {
      // Part of a table would give wrong totals, where none of it gives a refusal.
      data.clear();
      notices.push(`The folder has over ${MOST_DATA_FILES} files, so the studio reads no data from it.`);
      break;
    }
    if (!Object.hasOwn(texts, file)) data.set(file, { size: stats.size, stamp: stampOf(stats) });
  }
  return {
    name: path.basename(root),
    root,
    texts,
    data: Object.fromEntries(data),
    runs,
    notices: [...new Set(notices)],
  };
}
