import { createHash, timingSafeEqual } from 'node:crypto';
import { lstatSync, realpathSync } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import path from 'node:path';
import { systemCode } from '../failure';
import { isInside } from '../walk';
import { HttpRefusal } from './http';

/**
 * Another site can point its own name at this machine, or send requests here from its page. The first shows in Host
 * and the second in Origin. Any port will do in Host, so that the studio works through a forwarded one.
 */
export function requireOwnOrigin({ headers: { host = '', origin } }: IncomingMessage): void {
  if (!/^(127\.0\.0\.1|localhost|\[::1\])(:\d{1,5})?$/i.test(host)) {
    throw new HttpRefusal(403, 'FOREIGN_HOST', 'The studio answers only at localhost and 127.0.0.1.');
  }
  if (origin !== undefined && origin !== `http://${host}`) {
    throw new HttpRefusal(403, 'FOREIGN_ORIGIN', 'The studio answers only its own page.');
  }
}

const digest = (text: string) => createHash('sha256').update(text).digest();

export function requireToken(request: IncomingMessage, token: string): void {
  if (timingSafeEqual(digest(request.headers.authorization ?? ''), digest(`Bearer ${token}`))) return;
  throw new HttpRefusal(401, 'NO_TOKEN', 'Open the address that "cdme studio" printed when it last started.');
}

/** The real path of a file below `root`, which need not exist yet. It refuses one that a link leads out of `root`. */
export function resolveInside(root: string, relative: string): string {
  const real = realPath(path.join(root, relative));
  if (real !== undefined && isInside(root, real)) return real;
  throw new HttpRefusal(403, 'OUTSIDE_FOLDER', `${relative} leads outside the folder.`);
}

/** Nothing for a link that dangles: where it leads cannot be vouched for. */
function realPath(file: string): string | undefined {
  try {
    return realpathSync.native(file);
  } catch (error) {
    if (systemCode(error) !== 'ENOENT') throw error;
    if (lstatSync(file, { throwIfNoEntry: false })) return undefined;
    const parent = realPath(path.dirname(file));
    return parent && path.join(parent, path.basename(file));
  }
}
