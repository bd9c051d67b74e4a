import { randomUUID } from 'node:crypto';
import { chmodSync, mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';
import { resolveInside } from './guards';

/** A hidden name beside the target: a rename is atomic only within one file system. */
export function stagingPath(target: string): string {
  mkdirSync(path.dirname(target), { recursive: true });
  return path.join(path.dirname(target), `.cdme-${randomUUID()}.tmp`);
}

export function commit(staged: string, target: string): void {
  const before = statSync(target, { throwIfNoEntry: false });
  if (before) chmodSync(staged, before.mode);
  renameSync(staged, target);
}

/** Removes a link itself, not what it leads to. */
export function removeFile(root: string, file: string): void {
  rmSync(path.join(resolveInside(root, path.dirname(file)), path.basename(file)), { force: true });
}
