import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isDocumentPath } from '../../project/layout';
import { encodeText, encodingOf, MOST_DOCUMENT_BYTES } from '../../project/text';
import type { TextWrite, WriteResult } from '../../studio/storage/folder-protocol';
import { commit, removeFile, stagingPath } from './atomic';
import { resolveInside } from './guards';
import { HttpRefusal } from './http';
import { readText } from './snapshot';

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
      if (text.includes('\0')) throw new HttpRefusal(422, 'NOT_TEXT', `${file} holds a NUL character. Remove it.`);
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
