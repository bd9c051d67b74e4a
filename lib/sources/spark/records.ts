/** From a scan's cells to the table that `LoadedTable` describes. */
import { isNested, isTemporal, type Type } from '../../expression/types';
import { finite, sparkValues as sql, withValue } from '../../sql/spark/values';
import type { Target } from '../batches';
import { cellText, isFilled, standardText, type ColumnForm } from '../forms/standard';
import { elementsOf, markNumbers, member, membersOf, unmarked } from './json';
import { FILE_PATH, type Scan } from './scan';

const NO_TEXT = 'CAST(NULL AS STRING)';

/** A true number may be written with an exponent, which text in a file may not for an exact type. */
function parseExact(text: string, type: Type): string {
  if (type.kind !== 'Integer' && type.kind !== 'Decimal') return sql.parse(text, type);
  const value = `try_cast(try_cast(${text} AS DECIMAL(38,${type.kind === 'Decimal' ? type.scale : 0})) AS ${sql.type(type)})`;
  const fits = `regexp_like(${text}, ${sql.string('^-?[\\d.]+[eE][+-]?\\d\\d?\\z')}) AND CAST(${value} AS DOUBLE) = try_cast(${text} AS DOUBLE)`;
  return `coalesce(${sql.parse(text, type)}, CASE WHEN ${fits} THEN ${value} END)`;
}

/** JSON with marked numbers as a value, which is null if any part of it cannot be read. */
function parseNested(json: string, type: Type, depth = 0): string {
  const [parts, values, item] = [`parts${depth}`, `values${depth}`, `item${depth}`];
  if (type.kind === 'Array') {
    const all = `transform(${parts}, ${item} -> ${parseNested(item, type.element, depth + 1)})`;
    const complete = `array_size(array_compact(${values})) = array_size(array_compact(${parts}))`;
    return withValue(elementsOf(json), parts, withValue(all, values, `CASE WHEN ${complete} THEN ${values} END`));
  }
  if (type.kind !== 'Struct') return withValue(unmarked(json), `leaf${depth}`, parseExact(`leaf${depth}`, type));
  const texts = type.fields.map(({ name }) => `${member(parts, name)}.value`);
  const fields = type.fields.map(
    (field, index) => `'f${index}', ${withValue(texts[index]!, item, parseNested(item, field.type, depth + 1))}`,
  );
  const complete = texts.map((text, index) => `(${values}.f${index} IS NOT NULL OR ${text} IS NULL)`);
  const checked = `CASE WHEN ${[`${parts} IS NOT NULL`, ...complete].join(' AND ')} THEN ${values} END`;
  return withValue(membersOf(json), parts, withValue(`named_struct(${fields.join(', ')})`, values, checked));
}

function inRange(value: string, type: Type): string {
  if (type.kind === 'Double') return finite(value);
  return isTemporal(type) ? `CASE WHEN year(${value}) BETWEEN 1 AND 9999 THEN ${value} END` : value;
}

/** One attribute's way from its cell to its value. Each stage is a query's column, so that it is computed once. */
function stagesOf(scan: Scan, index: number, type: Type, form: ColumnForm) {
  const [given, exact, cleaned, standard] = [`g${index}`, `x${index}`, `t${index}`, `s${index}`];
  const [cell, typed] = [scan.cells[index]!, scan.typed?.[index]];
  const own = typed && `CAST(${typed} AS ${sql.type(type)})`;
  const nested = withValue(markNumbers(`coalesce(${exact}, ${cleaned})`), 'marked', parseNested('marked', type));
  const values = [
    ...(own ? [`o${index}`] : []),
    ...(cell.exact ? [parseExact(exact, type)] : []),
    ...(cell.text ? [sql.parse(standard, type)] : []),
  ];
  const exactText = own ? `CASE WHEN ${inRange(own, type)} IS NULL THEN ${cell.exact} END` : cell.exact;
  return {
    taken: [
      `${cell.text ?? NO_TEXT} AS ${given}`,
      `${exactText ?? NO_TEXT} AS ${exact}`,
      ...(own ? [`${inRange(own, type)} AS o${index}`] : []),
    ],
    cleaned: `${cellText(sql, given, type, form, scan.trim ?? false)} AS ${cleaned}`,
    standard: `${standardText(sql, cleaned, form)} AS ${standard}`,
    value: `CASE WHEN line IS NULL THEN ${isNested(type) ? nested : `coalesce(${values.join(', ')})`} END AS a${index}`,
    failure: `WHEN a${index} IS NULL AND (${exact} IS NOT NULL OR ${isFilled(sql, cleaned)}) THEN ${index}`,
    raw: `coalesce(${exact}, ${given}${own ? `, ${sql.format(`o${index}`, type)}` : ''})`,
  };
}

function selectRecords(scan: Scan, targets: Target[], forms: ColumnForm[]): string {
  const all = targets.map(({ type }, index) => stagesOf(scan, index, type, forms[index]!));
  const query = [
    all.map(({ cleaned }) => cleaned),
    all.map(({ standard }) => standard),
    all.map(({ value }) => value),
    [`CASE WHEN line IS NOT NULL THEN -1 ${all.map(({ failure }) => failure).join(' ')} END AS unread`],
  ].reduce(
    (from, columns) => `SELECT ${['*', ...columns].join(', ')} FROM (${from})`,
    `SELECT ${['file, chunk, line', ...all.flatMap(({ taken }) => taken)].join(', ')} FROM (${scan.from})`,
  );
  const raw = `CASE WHEN unread = -1 THEN array(line) WHEN unread >= 0 THEN array(${all.map(({ raw }) => raw).join(', ')}) END`;
  return `SELECT ${['file, chunk', ...targets.map((_, index) => `a${index}`)].join(', ')}, unread, ${raw} AS raw FROM (${query})`;
}

/**
 * The records, to be stored. `seq` counts up through each chunk. It is taken before any shuffle, so a task that is tried
 * again gives the same numbers, and from then on they are data.
 */
export const storedRecords = (scans: Scan[], targets: Target[], forms: ColumnForm[]): string =>
  `SELECT *, monotonically_increasing_id() AS seq ` +
  `FROM (${scans.map((scan) => selectRecords(scan, targets, forms)).join(' UNION ALL ')})`;

/** Each chunk of the stored records: its first `seq`, its count, and whether it starts with a file's header. */
export const chunksOf = (stored: string, headed: boolean): string =>
  `SELECT file, chunk, min(seq) AS first, count(*) AS n, ` +
  `${headed ? 'CAST(chunk = min(chunk) OVER (PARTITION BY file) AS INT)' : 0} AS head FROM ${stored} GROUP BY file, chunk`;

/** Gives the stored records their positions, file after file, without moving them: only the chunks are sorted. */
export function numbered(stored: string, headed: boolean): string {
  const end = `sum(n - head) OVER (ORDER BY ${FILE_PATH}, chunk)`;
  const shifts = `SELECT file, chunk, first + head AS start, ${end} - n - first AS shift FROM (${chunksOf(stored, headed)})`;
  return (
    `SELECT /*+ BROADCAST(shifts) */ seq + shift AS rowid, * EXCEPT (file, chunk, seq, start, shift) ` +
    `FROM ${stored} JOIN (${shifts}) shifts USING (file, chunk) WHERE seq >= start`
  );
}

/** Each chunk's `path`, its `first` record's `seq` and its count of `records`, in the order of their positions. */
export const chunkCounts = (stored: string, headed: boolean): string =>
  `SELECT ${FILE_PATH} AS path, first + head AS first, n - head AS records FROM (${chunksOf(stored, headed)}) ORDER BY path, chunk`;
