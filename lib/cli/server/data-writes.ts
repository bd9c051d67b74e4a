import { constants, copyFileSync, existsSync, linkSync, mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { FolderFile } from '../../studio/storage/folder-protocol';
import { SIDE_FOLDER } from '../../studio/storage/paths';
import { commit, removeFile, stagingPath } from './atomic';
import { resolveInside } from './guards';
import { HttpRefusal } from './http';
import { stampOf } from './snapshot';

/** Data is often not in version control, so what the studio replaces or removes is kept here. Undo reads it back. */
const TRASH = `${SIDE_FOLDER}trash`;

/** Where a data file's content with that stamp is now: in the trash, or else in its own place. */
export function dataPath(root: string, file: string, stamp: string | null): string {
  const trashed = /^\d[\d.-]*$/.test(stamp ?? '') && `${TRASH}/${stamp}/${file}`;
  return resolveInside(root, trashed && existsSync(path.join(root, trashed)) ? trashed : file);
}

/** Puts a file in the trash, without taking it from its place. `base` is the stamp that it must still have. */
function retire(root: string, file: string, base: string | null): void {
  const target = resolveInside(root, file);
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats) return;
  if (!stats.isFile() || stampOf(stats) !== base) {
    throw new HttpRefusal(409, 'CHANGED_ON_DISK', `${file} has changed on disk, and was left as it is.`);
  }
  const kept = resolveInside(root, `${TRASH}/${base}/${file}`);
  mkdirSync(path.dirname(kept), { recursive: true });
  writeFileSync(resolveInside(root, `${TRASH}/.gitignore`), '*\n');
  if (existsSync(kept)) return;
  try {
    linkSync(target, kept);
  } catch {
    // Not every file system has hard links.
    copyFileSync(target, kept, constants.COPYFILE_FICLONE);
  }
}

export async function writeData(
  root: string,
  file: string,
  base: string | null,
  content: AsyncIterable<Uint8Array>,
): Promise<FolderFile> {
  const target = resolveInside(root, file);
  const temporary = stagingPath(target);
  try {
    await writeFile(temporary, content, { flag: 'wx', flush: true });
    retire(root, file, base);
    commit(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
  const stats = statSync(target);
  return { size: stats.size, stamp: stampOf(stats) };
}

export function removeData(root: string, file: string, base: string | null): void {
  retire(root, file, base);
  removeFile(root, file);
}
