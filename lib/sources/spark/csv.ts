/**
 * CSV, split as `csv/scanner.ts` splits it. Spark's own reader would not do: it lets one stray quote swallow the rest of
 * a file, and changes the line breaks inside cells. Every repeat here is possessive, so no text can make a pattern slow.
 */
import { matchesWhole, sparkValues as sql } from '../../sql/spark/values';
import { textOf, type Cell, type TextFiles } from './scan';

export interface CsvFiles extends TextFiles {
  delimiter: string;
  trim: boolean;
  skipRows: number;
}

const LINE_END = '(?:\\r\\n?+|\\n)';
const AT_END = '(?![^\\r\\n])';

function patternsOf({ delimiter, trim }: CsvFiles) {
  const mark = /\w/.test(delimiter) ? delimiter : `\\${delimiter}`;
  const spaces = delimiter === ' ' ? '' : ' *+';
  const opening = `${trim ? spaces : ''}"`;
  const cell = `(?:${opening}(?:[^"]++|"")*+"${spaces}|(?!${opening})[^${mark}\\r\\n]*+)`;
  const blankCell = `(?:${opening}[ \\t\\x1a]*+"${spaces}|[ \\t\\x1a&&[^${mark}]]*+)`;
  return {
    mark,
    opening,
    cell,
    anyWidth: `${cell}(?:${mark}${cell})*+`,
    blank: `${blankCell}(?:${mark}${blankCell})*+`,
  };
}

/** Whether lines alone cannot be told apart: a header's line is known only by counting, and UTF-16 has no line bytes. */
export const needsWhole = ({ encoding, skipRows }: Pick<CsvFiles, 'encoding' | 'skipRows'>): boolean =>
  skipRows > 0 || encoding.startsWith('utf-16');

/** A query that gives `whole`: whether a quote stays open at the end of some line. */
export function findOpenQuotes(files: CsvFiles): string {
  const { mark, cell, opening } = patternsOf(files);
  const open = matchesWhole('value', `(?:${cell}${mark})*+${opening}(?:[^"]++|"")*+`);
  const lines = textOf({ ...files, whole: 'false' });
  return `SELECT count(*) > 0 AS whole FROM (SELECT 1 FROM (${lines}) WHERE contains(value, '"') AND ${open} LIMIT 1)`;
}

/**
 * Each record that is not blank, the header too, as `text` and `cells`. `width` is SQL for how many cells a record has.
 * A record with line breaks and another width is one line with a stray quote, if that swallowed a sound record.
 */
export function csvRecords(files: CsvFiles, width: string): string {
  const { mark, opening, cell, anyWidth, blank } = patternsOf(files);
  const sound = `${cell}(?:${mark}${cell}){WIDTH}+${AT_END}`;
  const swallowed = `[^\\r\\n]*+${LINE_END}(?=(?:[^"\\r\\n]++|"")*+${AT_END})${sound}`;
  const record = `\\G(?!\\z)(${sound}|(?!${swallowed})${anyWidth}${AT_END}|[^\\r\\n]*+)${LINE_END}?+`;
  const pattern = `replace(${sql.string(record)}, 'WIDTH', CAST(${width} - 1 AS STRING))`;
  const body = `regexp_replace(value, ${sql.string(`\\A(?:[^\\r\\n]*+${LINE_END}){${files.skipRows}}+`)}, '')`;
  const texts = `CASE WHEN ${files.whole} THEN regexp_extract_all(${body}, ${pattern}, 1) ELSE array(value) END`;

  const unquoted = `replace(substr(trim(cell), 2, length(trim(cell)) - 2), '""', '"')`;
  const quoted =
    `transform(regexp_extract_all(${sql.string(files.delimiter)} || text, ${sql.string(`${mark}(${cell})`)}, 1), ` +
    `cell -> CASE WHEN regexp_like(cell, ${sql.string(`^${opening}`)}) THEN ${unquoted} ELSE cell END)`;
  const cells =
    `CASE WHEN damaged AND contains(text, ${sql.string('\ufffd')}) THEN NULL ` +
    `WHEN NOT contains(text, '"') THEN split(text, ${sql.string(mark)}, -1) ` +
    `WHEN ${matchesWhole('text', anyWidth)} THEN ${quoted} END`;
  return (
    `SELECT file, chunk, text, ${cells} AS cells ` +
    `FROM (SELECT file, chunk, damaged, explode(${texts}) AS text FROM (${textOf(files)})) ` +
    `WHERE NOT ${matchesWhole('text', blank)}`
  );
}

/** `surplus` of a record's cells are there only because each line ends in a separator, and must be empty. */
export function csvScan(files: CsvFiles, width: string, surplus = 0): string {
  const empty = surplus > 0 ? ` AND forall(slice(cells, -${surplus}, ${surplus}), cell -> trim(cell) = '')` : '';
  const line = `CASE WHEN array_size(cells) = ${width}${empty} THEN NULL ELSE text END`;
  return `SELECT file, chunk, cells, ${line} AS line FROM (${csvRecords(files, width)})`;
}

/** `column` is SQL for its index. */
export const csvCell = (column: string): Cell => ({ text: `nullif(get(cells, ${column}), '')` });
