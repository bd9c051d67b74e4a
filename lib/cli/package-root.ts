import { existsSync } from 'node:fs';
import path from 'node:path';

/** The folder of this package, whether the code runs from its source or from a chunk of the bundle. */
export function packageRoot(folder = import.meta.dirname): string {
  const parent = path.dirname(folder);
  return parent === folder || existsSync(path.join(folder, 'package.json')) ? folder : packageRoot(parent);
}
