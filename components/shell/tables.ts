import { isHidden } from '@/lib/sources/paths';

const DELTA = /^(.+?\/)_delta_log\//;
/** The folder above the first `name=value` one, or that of a `part-00000` file. */
const PARTED = /^(.+?\/)(?:[^/=]+=[^/]*\/|part-\d[^/]*$)/;

/** Data files by what they make up: a file by its own path, and a table of many by its folder's, with a final slash. */
export function filesByTable(paths: string[]): Map<string, string[]> {
  const foldersOf = (form: RegExp) => [...new Set(paths.flatMap((path) => form.exec(path)?.[1] ?? []))];
  const [deltas, parted] = [foldersOf(DELTA), foldersOf(PARTED)];
  const tables = new Map<string, string[]>();
  for (const path of paths.toSorted()) {
    const table =
      deltas.find((folder) => path.startsWith(folder)) ??
      PARTED.exec(path)?.[1] ??
      parted.find((folder) => path.startsWith(folder) && isHidden(path.slice(folder.length))) ??
      path;
    if (!tables.has(table)) tables.set(table, []);
    tables.get(table)?.push(path);
  }
  return tables;
}
