import { readdirSync, realpathSync, statSync, type Stats } from 'node:fs';
import path from 'node:path';
import { systemCode } from './failure';

export interface FoundFile {
  /** From the root, with `/`. */
  path: string;
  stats: Stats;
}

export interface WalkOptions {
  /** Leaves out whatever a symbolic link or `..` puts outside the root, which must then be a real path. */
  confined?: boolean;
  /** Says whether to go into a folder below the first one, given its path and the names in it. */
  enter?(folder: string, names: string[]): boolean;
  /** Told of a file or folder that could not be looked at, or that lies outside. */
  onSkip?(path: string, reason: string): void;
}

export function isInside(root: string, file: string): boolean {
  const relative = path.relative(root, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** The regular files below `folder` (empty, or ending in `/`), without hidden ones and `node_modules`. */
export function* walk(root: string, folder: string, options: WalkOptions = {}): Generator<FoundFile> {
  /** `above` holds the real paths of the folders on the way here: a link to one of them would loop. */
  function* visit(relative: string, known: string | undefined, above: string[]): Generator<FoundFile> {
    try {
      const real = known ?? realpathSync.native(path.join(root, relative));
      if (options.confined && !isInside(root, real)) return options.onSkip?.(relative, 'it lies outside the folder');
      const stats = statSync(real);
      if (stats.isFile()) yield { path: relative, stats };
      if (!stats.isDirectory() || above.includes(real)) return;

      const entries = readdirSync(real, { withFileTypes: true });
      const prefix = above.length === 0 ? relative : `${relative}/`;
      const names = entries.map(({ name }) => name);
      if (above.length > 0 && options.enter?.(prefix, names) === false) return;
      for (const entry of entries) {
        if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
        const child = entry.isSymbolicLink() ? undefined : path.join(real, entry.name);
        yield* visit(prefix + entry.name, child, [...above, real]);
      }
    } catch (error) {
      const code = systemCode(error);
      if (!code) throw error;
      if (code !== 'ENOENT' && code !== 'ENOTDIR') options.onSkip?.(relative, `it cannot be read (${code})`);
    }
  }
  yield* visit(folder, undefined, []);
}
