/** What each format's SQL gives the loader. Everything here is pure, because an exported job runs the same SQL. */
import { literalPath } from '../../sql/spark/dialect';
import { sparkValues as sql } from '../../sql/spark/values';

/** One attribute's cell, in SQL. At most one of these is not null in a row. */
export interface Cell {
  /** As a person wrote it. */
  text?: string;
  /** The text of what the source holds as a true value, such as a number. A nested value is JSON. */
  exact?: string;
}

export interface Scan {
  /**
   * A query of the source's records in their order. It has `file`, and `chunk`, which orders the pieces into which
   * Spark splits a file, and `line`, the text of a malformed record.
   */
  from: string;
  cells: Cell[];
  /** For an attribute, a column that has the attribute's own type, and so needs no reading. */
  typed?: (string | undefined)[];
  trim?: boolean;
}

/** One glob that names exactly these files. */
export function globOf(paths: string[]): string {
  if (paths.length === 1) return literalPath(paths[0]!);
  let folder = paths[0]!.replace(/[^/]*$/, '');
  while (!paths.every((path) => path.startsWith(folder))) folder = folder.replace(/[^/]*\/$/, '');
  return `${literalPath(folder)}{${paths.map((path) => literalPath(path.slice(folder.length))).join(',')}}`;
}

/** `glob` is SQL for a name. Values in folder names are not made columns: see `partitionCell`. */
export function filesIn(format: string, glob: string, options: Record<string, string> = {}): string {
  const all = Object.entries({ recursiveFileLookup: 'true', ...options });
  return `${format}.${glob} WITH (${all.map(([name, value]) => `${name} = '${value}'`).join(', ')})`;
}

/** Undoes percent-encoding, in which a plus is a plus. */
const unescaped = (text: string): string => `coalesce(try_url_decode(replace(${text}, '+', '%2B')), ${text})`;

export const PLACE = `_metadata.file_path AS file, _metadata.file_block_start AS chunk`;

/** The path that Spark lists a file under, from the `file` of a scan. */
export const FILE_PATH = unescaped('file');

/** The value of the folder `name=value` on a record's path. `name` is SQL. */
export function partitionCell(name: string): Cell {
  const value = `regexp_extract(${FILE_PATH}, concat(${sql.string('.*/\\Q')}, ${name}, ${sql.string('\\E=([^/]*)/')}), 1)`;
  return { text: unescaped(`nullif(nullif(${value}, ''), '__HIVE_DEFAULT_PARTITION__')`) };
}

export interface TextFiles {
  /** SQL for a name. */
  glob: string;
  encoding: string;
  /** `true` to take each file as one `value`, or `false` to take each line, which lets Spark split a large file. */
  whole: string;
}

/** Gives `value` as sound text with no byte-order mark. `damaged` says that some bytes were not. */
export function textOf({ glob, encoding, whole }: TextFiles): string {
  const utf8 = encoding === 'utf-8';
  const text = utf8 ? 'make_valid_utf8(value)' : `decode(CAST(value AS BINARY), ${sql.string(encoding)})`;
  const value = `CASE WHEN ${whole} THEN trim(LEADING ${sql.string('\ufeff')} FROM ${text}) ELSE ${text} END`;
  const damaged = utf8 ? 'NOT is_valid_utf8(value)' : 'false';
  return `SELECT ${PLACE}, ${value} AS value, ${damaged} AS damaged FROM ${filesIn('text', glob, { wholetext: whole })}`;
}

/** SQL has no way to hash a file without holding all of it. */
export const HASHED_BYTES = 256 << 20;

/** The `path` and `sha256` of each file that is small enough to hash, and some more select items. */
export const hashesQuery = (glob: string, items: string[] = []): string =>
  `SELECT ${['path', 'sha2(content, 256) AS sha256', ...items].join(', ')} ` +
  `FROM ${filesIn('binaryFile', glob)} WHERE length <= ${HASHED_BYTES}`;

/** A view of the `path`, `length` and `content` of files. `glob` is a string literal. */
export const listingView = (name: string, glob: string): string =>
  `CREATE OR REPLACE TEMPORARY VIEW ${name} USING binaryFile OPTIONS (path ${glob}, recursiveFileLookup 'true')`;
