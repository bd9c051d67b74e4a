import { randomUUID } from 'node:crypto';
import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { isDocumentPath } from '../../project/layout';
import { encodeText, encodingOf } from '../../project/text';
import type { FolderFile, TextWrite, WriteResult } from '../../studio/storage/folder-protocol';
import { MOST_DOCUMENT_BYTES } from '../project-folder';
import { resolveInside } from './guards';
import { HttpRefusal } from './http';
import { readText, stampOf } from './snapshot';

/** A hidden name beside the target: a rename is atomic only within one file system. */
function stagingPath(target: string): string {
  mkdirSync(path.dirname(target), { recursive: true });
  return path.join(path.dirname(target), `.cdme-${randomUUID()}.tmp`);
}

function commit(staged: string, target: string): void {
  const before = statSync(target, { throwIfNoEntry: false });
  if (before) chmodSync(staged, before.mode);
  renameSync(staged, target);
}

/**
 * Writes all of the texts or, if one has changed on disk or cannot be staged, none of them. It is synchronous so that
 * no other request comes between the comparison and the rename.
 */
export function writeTexts(root: string, writes: TextWrite[]): WriteResult {
  const stray = writes.find((write) => !isDocumentPath(write.path));
  if (stray) throw new HttpRefusal(403, 'BAD_PATH', `${stray.path} is not a YAML or JSON file.`);

  const staged = new Map<string, string>();
  try {
    for (const { path: file, text } of writes) {
      if (text === null) continue;
      const target = resolveInside(root, file);
      const bytes = encodeText(text, readText(root, file) === null ? 'utf-8' : encodingOf(readFileSync(target)));
      if (bytes.length > MOST_DOCUMENT_BYTES) {
        throw new HttpRefusal(413, 'LIMIT_EXCEEDED', `${file} is too long for a project file. Split it.`);
      }
      const temporary = stagingPath(target);
      staged.set(temporary, target);
      writeFileSync(temporary, bytes, { flag: 'wx', flush: true });
    }

    // Compared after the slow part, which leaves another program the least time to slip a change in.
    const conflicts = writes.flatMap(({ path: file, base, text }) => {
      const found = readText(root, file);
      return found === base || found === text ? [] : [{ path: file, text: found }];
    });
    if (conflicts.length > 0) return { conflicts };

    for (const [temporary, target] of staged) commit(temporary, target);
    for (const { path: file, text } of writes) if (text === null) removeFile(root, file);
    return { conflicts: [] };
  } finally {
    for (const temporary of staged.keys()) rmSync(temporary, { force: true });
  }
}

/** Removes a link itself, not what it leads to. */
function removeFile(root: string, file: string): void {
  rmSync(path.join(resolveInside(root, path.dirname(file)), path.basename(file)), { force: true });
}

/** `base` is the stamp that the file must still have, or null if there must be no such file. */
function requireStamp(target: string, file: string, base: string | null): void {
  const stats = statSync(target, { throwIfNoEntry: false });
  if (!stats || stampOf(stats) === base) return;
  throw new HttpRefusal(409, 'CHANGED_ON_DISK', `${file} has changed on disk, and was left as it is.`);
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
    requireStamp(target, file, base);
    commit(temporary, target);
  } finally {
    rmSync(temporary, { force: true });
  }
  const stats = statSync(target);
  return { size: stats.size, stamp: stampOf(stats) };
}

export function removeData(root: string, file: string, base: string | null): void {
  const target = resolveInside(root, file);
  requireStamp(target, file, base);
  if (existsSync(target)) removeFile(root, file);
}
