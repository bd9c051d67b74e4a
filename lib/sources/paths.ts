import type { BindingDocument } from '../project/schema/binding';

export type Format = BindingDocument['physical']['type'];

/** With `/` between its parts, and no `.` part or final slash. The project's own folder is the empty path. */
export function normalPath(path: string): string {
  const parts = path.split(/[\\/]/).filter((part) => part !== '' && part !== '.');
  return (/^[\\/]{0,2}/.exec(path)?.[0] ?? '').replaceAll('\\', '/') + parts.join('/');
}

export const below = (folder: string, name: string): string =>
  folder === '' || folder.endsWith('/') ? folder + name : `${folder}/${name}`;

export const baseName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);
export const folderOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

export const EXTENSIONS: [RegExp, Format][] = [
  [/\.(csv|tsv|tab|psv|txt|dat)(\.gz)?$/i, 'CSV'],
  [/\.(parquet|parq|pq)$/i, 'PARQUET'],
  [/\.(json|jsonl|ndjson)(\.gz)?$/i, 'JSON'],
  [/\.(xlsx|xlsm|xls)$/i, 'XLSX'],
];

/** The format that a file's extension tells. */
export const formatOf = (path: string): Format | undefined => EXTENSIONS.find(([form]) => form.test(path))?.[1];

/** Such as `_SUCCESS`, `.DS_Store` and Excel's lock files. A partition's folder may begin with anything. */
export const isHidden = (path: string): boolean =>
  path.split('/').some((part) => /^(?:[._]|~\$)/.test(part) && !part.includes('='));

/** Undoes percent-encoding, and leaves alone a `%` that is not part of it. */
export function unescaped(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (run) => {
    try {
      return decodeURIComponent(run);
    } catch {
      return run;
    }
  });
}

/** Values that stand in folder names or in a table's log, and not in the file. */
export type Partition = Map<string, string | null>;

/** The `name=value` folders on a file's path. */
export function hivePartition(path: string): Partition {
  const pairs = folderOf(path)
    .split('/')
    .flatMap((part) => {
      const [, name, value] = /^([^=]+)=(.*)$/.exec(part) ?? [];
      if (!name) return [];
      return [[unescaped(name), !value || value === '__HIVE_DEFAULT_PARTITION__' ? null : unescaped(value)] as const];
    });
  return new Map(pairs);
}
