import { distinctNames } from '../../sql/structs';

/** Users' names as names of files, which no system reads as a path, a device or the same as another. */
export function fileNames(names: string[]): string[] {
  const safe = names.map(
    (name) =>
      name
        .replace(/[^A-Za-z0-9_-]+/g, '_')
        .replace(/^[_-]+/, '')
        .slice(0, 80) || 'unnamed',
  );
  return distinctNames(safe.map((name) => (/^(con|prn|aux|nul|com\d|lpt\d)$/i.test(name) ? `${name}_` : name)));
}
