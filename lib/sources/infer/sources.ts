/** Sorts dropped files into sources, one for each entity. */
import { Refusal } from '../../engine/refusal';
import { findDataset, type Reach } from '../dataset';
import { headerKey } from '../headers';
import { locate } from '../locate';
import { baseName, below, folderOf, formatOf, isHidden, normalPath, type Format } from '../paths';
import { sheetsOf } from '../xlsx/reader';
import { columnsOf } from './columns';
import type { Physical, SourceProposal } from './proposal';
import { freeName, pascalCase, singular, withLast, wordsOf } from './words';

const NOISE = /^(raw|src|stg|tbl|dim|fact|fct|export|exported|dump|extract|final|copy|data|dataset|table|v?\d+)$/;
const PART = /^(part|chunk|shard|data)?[-_.]?\d/i;

const stemOf = (path: string): string => baseName(path).replace(/(\.[a-z]\w{0,6})?(\.gz)?$/i, '');

export function entityName(stem: string): string {
  const words = wordsOf(stem);
  const telling = words.filter((word) => !NOISE.test(word));
  const name = pascalCase(withLast(telling.length > 0 ? telling : words, singular));
  return /^\p{L}/u.test(name) ? name : `Table${name}`;
}

interface Group {
  stem: string;
  type: Format;
  location: string;
  paths: string[];
}

/** The folder above each `name=value` folder on a path, the outermost first. */
const partitionRoots = (path: string): string[] =>
  [...path.matchAll(/\/[^/=]+=[^/]*(?=\/)/g)].map(({ index }) => path.slice(0, index));

/** The source that a file would be part of, if others like it are there too. Its first `depth` partitions are fixed. */
function groupOf(path: string, type: Format, depth: number): Omit<Group, 'paths'> {
  const partitioned = partitionRoots(path)[depth];
  const folder = partitioned ?? folderOf(path);
  if (partitioned !== undefined || (folder !== '' && PART.test(baseName(path))))
    return { stem: baseName(folder.replace(/(\/[^/=]+=[^/]*)+$/, '')), type, location: folder };
  const [, start, ending] = /^([^\d*?[{]+)\d[\d_ .-]*?(\.[a-z.]+)$/i.exec(baseName(path)) ?? [];
  return start
    ? { stem: start, type, location: below(folder, `${start}[0-9]*${ending}`) }
    : { stem: stemOf(path), type, location: path };
}

/** Whether the location names just these files, and they have the same columns. */
async function holdsTogether(reach: Reach, { type, location, paths }: Group): Promise<boolean> {
  const { files } = await locate(reach.store, location, type);
  if (files.length !== paths.length || !files.every((file) => paths.includes(file.path))) return false;
  if (files.some((file) => file.partition.size > 0)) return true;
  const dataset = await findDataset(reach, { type, location });
  const headers = new Set<string>();
  for (const file of files.slice(0, 20).filter(({ size }) => size > 0)) {
    const columns = await columnsOf(reach, { ...dataset, files: [file] }, {});
    headers.add(String(columns.map(({ name }) => headerKey(name)).sort()));
  }
  return headers.size === 1 && (paths.length > 1 || !location.includes('*'));
}

/** What cannot be opened here is kept as a source of its own, so that reading it reports the cause. */
const unlessRefused = <T>(work: Promise<T>, otherwise: T): Promise<T> =>
  work.catch((error: unknown) => (error instanceof Refusal ? otherwise : Promise.reject(error)));

/** Files that are only a part of a partitioned folder are grouped again within each partition. */
async function groupsOf(reach: Reach, files: [path: string, type: Format][], depth = 0): Promise<Group[]> {
  const groups = new Map<string, Group>();
  for (const [path, type] of files) {
    const group = groupOf(path, type, depth);
    const id = `${type} ${group.location}`;
    if (!groups.has(id)) groups.set(id, { ...group, paths: [] });
    groups.get(id)?.paths.push(path);
  }
  const settled: Group[][] = [];
  for (const group of groups.values()) {
    const { type, location, paths } = group;
    if (location === paths[0] || (await unlessRefused(holdsTogether(reach, group), false))) settled.push([group]);
    else if (paths.some((path) => partitionRoots(path).length > depth)) {
      const members = paths.map((path): [string, Format] => [path, type]);
      settled.push(await groupsOf(reach, members, depth + 1));
    } else settled.push(paths.map((path) => ({ stem: stemOf(path), type, location: path, paths: [path] })));
  }
  return settled.flat();
}

/**
 * `paths` are files or folders. A Delta table, a partitioned folder and files that differ only by a number each become
 * one source, and each sheet of a workbook another. `ignored` are the files in a folder that are no known format.
 */
export async function findSources(reach: Reach, paths: string[], takenNames: string[] = []) {
  const files = new Map<string, Format>();
  const [tables, ignored] = [new Set<string>(), [] as string[]];
  const given = paths.map(normalPath);
  for (const path of given) {
    const isFolder = (await reach.store.stat(path))?.kind === 'folder';
    for (const file of isFolder ? await reach.store.list(path) : [path]) {
      const table = /^(.*?)\/?_delta_log\//.exec(file)?.[1];
      if (table !== undefined) tables.add(table);
      if (table !== undefined || isHidden(isFolder ? file.slice(path.length) : given.length > 1 ? baseName(file) : ''))
        continue;
      const isProse = /^(readme|licen[cs]e|notice|changelog)\b/i.test(baseName(file));
      const format = given.length === 1 && !isFolder ? (formatOf(file) ?? 'CSV') : isProse ? undefined : formatOf(file);
      if (format) files.set(file, format);
      else ignored.push(file);
    }
  }

  const inTable = (path: string) => [...tables].some((table) => path.startsWith(below(table, '')));
  const loose = [...files].filter(([path]) => !inTable(path));

  const sources: SourceProposal[] = [];
  const add = (stem: string, physical: Physical) =>
    sources.push({
      name: freeName(entityName(stem), [...takenNames, ...sources.map(({ name }) => name)], ''),
      physical,
    });
  for (const table of tables) add(baseName(table), { type: 'DELTA', location: table || '.' });
  for (const { stem, type, location, paths } of await groupsOf(reach, loose)) {
    const sheets = type === 'XLSX' ? await unlessRefused(sheetsOf(reach.store, paths[0]!), []) : [];
    if (sheets.length < 2) add(stem, { type, location });
    else
      for (const sheet of sheets)
        add(/^sheet ?\d+$/i.test(sheet) ? stem : sheet, { type, location, options: { sheet } });
  }
  return { sources, ignored: ignored.filter((path) => !inTable(path)) };
}
