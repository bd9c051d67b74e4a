/** The steps of an exported job that find a source's files, and the values that their folders give. */
import type { Type } from '../../expression/types';
import type { ReadOptions } from '../../project/schema/binding';
import type { SparkDialect } from '../../sql/spark/dialect';
import { refusing, type Step } from '../../sql/spark/script';
import { sparkValues as sql } from '../../sql/spark/values';
import type { Target } from '../batches';
import type { ColumnForm } from '../forms/standard';
import { headerKey } from '../headers';
import { EXTENSIONS } from '../paths';
import type { LoadRequest } from '../source';
import { keyOf } from './json';
import { listingView, partitionCell, type Cell } from './scan';

export interface Loading {
  dialect: SparkDialect;
  request: LoadRequest;
  /** The loaded table. It also starts the name of each hole: `TABLE_records` and `TABLE_files` are for the run. */
  table: string;
  /** The options and forms that were detected in data like the job's, if any was at hand. */
  options: ReadOptions;
  forms?: ColumnForm[];
  /** The first and last value of the epoch, in SQL. */
  bounds(type: Type): [string, string];
}

export interface Source extends Loading {
  targets: Target[];
  location: string;
  /** The hole of this source with that name. */
  own(name: string): string;
}

/** `globOf` in SQL, for a name: an aggregate of each row's `path`. */
export function globOfPaths(): string {
  const origin = sql.string('^[^/]*(//[^/]*)?/');
  const each = `regexp_replace(regexp_replace(path, ${origin}, ''), ${sql.string('[\\\\*?\\[\\]{},]')}, ${sql.string('\\\\$0')})`;
  return `'\`' || replace(regexp_extract(min(path), ${origin}, 0) || '{' || concat_ws(',', collect_list(${each})) || '}', '\`', '\`\`') || '\`'`;
}

/** The name of the folder `name=value` on `path` that stands for a column, or an empty text. */
const folderFor = (path: string, { name }: Target): string =>
  `coalesce(get(filter(regexp_extract_all(${path}, ${sql.string('/([\\w -]+)=[^/]*(?=/)')}, 1), name -> ${keyOf('name')} = ${sql.string(headerKey(name))}), 0), '')`;

/** Fills `glob` with the files to read, and `folder0`, `folder1`, ... */
export function findFiles({ request, table, targets, location, bounds }: Source): Step[] {
  const { type, location: written } = request.binding.physical;
  const extension = EXTENSIONS.find(([, format]) => format === type)?.[0].source ?? '';
  const fits = /\.[\w{},]+$/.test(written) ? 'true' : `regexp_like(path, ${sql.string(`(?i)/[^/.]*$|${extension}`)})`;
  const field = request.prune && request.epoch !== undefined ? targets[request.entity.epochField ?? -1] : undefined;
  const value = field ? partitionCell(folderFor('file', field)).text : 'NULL';
  const within = field
    ? `coalesce(${sql.parse('value', field.type)} BETWEEN ${bounds(field.type).join(' AND ')}, true)`
    : 'true';
  const all = `SELECT path, ${within} AS within FROM (SELECT path, ${value} AS value FROM (SELECT path, path AS file FROM ${table}_listing WHERE ${fits}))`;
  const chosen = `SELECT path FROM (SELECT *, any(within) OVER () AS filled, min(path) OVER () AS least FROM (${all})) WHERE within OR (NOT filled AND path = least)`;
  const items = [
    `${globOfPaths()} AS ${table}_glob`,
    ...targets.map((_, index) => `min(folder${index}) AS ${table}_folder${index}`),
    refusing(['count(*) = 0', 'FILE_NOT_FOUND', sql.string(`${location} has no ${type} file.`)]),
  ];
  const folders = targets.map((target, index) => `${folderFor('path', target)} AS folder${index}`);
  return [
    { run: listingView(`${table}_listing`, sql.string(location)) },
    { bind: `SELECT ${items.join(', ')} FROM (SELECT ${['path', ...folders].join(', ')} FROM (${chosen}))` },
  ];
}

export const inFolder = ({ own }: Source, index: number): string => `'${own(`folder${index}`)}' <> ''`;

export function withFolders(source: Source, cells: Cell[]): Cell[] {
  return cells.map(({ text = 'NULL', exact }, index) => ({
    text: `CASE WHEN ${inFolder(source, index)} THEN ${partitionCell(`'${source.own(`folder${index}`)}'`).text} ELSE ${text} END`,
    exact: exact && `CASE WHEN NOT ${inFolder(source, index)} THEN ${exact} END`,
  }));
}
