import { CommanderError } from 'commander';
import { Refusal } from '../engine/refusal';
import { WrongCall } from './command';

export interface Failure {
  code: string;
  message: string;
  status: number;
}

/** What a shell reports for a process that Ctrl-C ended. */
export const INTERRUPTED = 130;

const SYSTEM_CAUSES: Record<string, string> = {
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EFBIG: 'the file is over the size limit',
  EDQUOT: 'the disk quota is used up',
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of the path is a file, not a folder',
  EISDIR: 'it is a folder, not a file',
  EEXIST: 'it exists already',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'the name is too long',
};

/** The operating system's code for an error, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'syscall' in error && 'code' in error ? String(error.code) : undefined;
}

/** An error of the file system, in a user's words. Any other error gives nothing. */
export function fileRefusal(error: unknown): Refusal | undefined {
  const cause = SYSTEM_CAUSES[systemCode(error) ?? ''];
  if (!cause) return undefined;
  return new Refusal('FILE_ERROR', `Cannot use ${(error as NodeJS.ErrnoException).path ?? 'a file'}: ${cause}.`);
}

/** What to tell the user about whatever ended a command. */
export function describeFailure(error: unknown, signal: AbortSignal): Failure {
  if (signal.aborted) return { code: 'CANCELLED', message: 'Stopped before it was done.', status: INTERRUPTED };
  if (error instanceof CommanderError) {
    const message = error.code === 'commander.help' ? 'Name a command.' : error.message.replace(/^error: /, '');
    return { code: 'WRONG_CALL', message, status: 2 };
  }
  const refusal = error instanceof Refusal ? error : fileRefusal(error);
  if (refusal) return { code: refusal.code, message: refusal.message, status: refusal instanceof WrongCall ? 2 : 1 };

  const detail =
    process.env.CDME_DEBUG && error instanceof Error
      ? error.stack
      : `${error instanceof Error ? error.message : String(error)}\nThis is a fault in cdme. Set CDME_DEBUG=1 to see where.`;
  return { code: 'INTERNAL_ERROR', message: detail ?? String(error), status: 1 };
}
