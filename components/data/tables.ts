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

/** The table that a file is part of, if that has a folder to itself, and else just the file. */
export function tableWith(file: string, paths: string[]): { path: string; files: string[] } {
  const [folder = file, files = []] = [...filesByTable(paths)].find(([, own]) => own.includes(file)) ?? [];
  const whole = folder !== file && paths.filter((path) => path.startsWith(folder)).length === files.length;
  return whole ? { path: folder.slice(0, -1), files } : { path: file, files: [file] };
}
