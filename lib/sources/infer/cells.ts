import type { Engine } from '../../engine/engine';
import { duckdbValues as sql } from '../../sql/duckdb/values';
import { dateShape } from '../forms/dates';
import { numberShape } from '../forms/numbers';
import { countOf, fits, replaced, spaced } from '../forms/patterns';
import { shapeCounter } from '../survey';
import type { Cells } from './types';
import { has, type Naming } from './words';

const MONTH = '(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[A-Za-z]{0,6}';
const DATE_LIKE = `\\d{1,4}[-/.]\\d\\d?[-/.]\\d{1,4}(?:[ T,].*)?|(?:\\d{1,4}[a-z]{0,2}[-/. ]*)?${MONTH}[-/., ]*\\d.*`;
const COMPACT_DATE = '(?:19|20)\\d\\d[01]\\d[0-3]\\d';
const NUMBER_LIKE = "[-+−($€£¥₹ .,]*\\d[\\d.,'’ ]*(?:[eE][+-]?\\d+)?[-)$€£¥₹ ]*";
const MIDNIGHT = '[ T]00:00(:00(\\.0+)?)?$';

/**
 * A cheap stand-in for a cell, of the same shape. Ids, amounts, instants and free text are nearly all different, and
 * this leaves few enough of them for the slow patterns to go through.
 */
const standIn = (isDated: string): string =>
  `CASE WHEN strlen(cell) <= 3 THEN cell ` +
  `WHEN regexp_full_match(cell, '-?[1-9]\\d*(\\.\\d+)?') AND NOT ${isDated} THEN ` +
  `${replaced(
    sql,
    'cell',
    [...'12345678'].map((digit) => [digit, '9']),
  )} ` +
  `WHEN length(cell) > 5 AND regexp_matches(cell, '^[A-Za-z]') AND NOT regexp_matches(cell, '^${MONTH}|\\s$') THEN 'some text' ` +
  `WHEN regexp_full_match(cell, '\\d{4}-\\d\\d-\\d\\d[T ](0[1-9]|1\\d|2[0-3]):[0-5]\\d:[0-5]\\d(\\.\\d{1,6})?Z?') ` +
  `THEN left(cell, 10) || ' 01:00' ELSE cell END`;

/** Sorts the cells of some of a table's String attributes by what they look like, in one pass. */
export async function cellsOf(
  engine: Engine,
  table: string,
  columns: number[],
  namings: Naming[],
): Promise<Map<number, Cells>> {
  const dated = columns.filter((column) => has(namings[column]!, /date$|^(day|dt)$/) && !namings[column]!.identifies);
  const isDated = `(i IN (${[-1, ...dated].join(', ')}))`;
  const shape =
    `CASE WHEN t = '' THEN NULL WHEN length(t) > 50 THEN 'x' ` +
    `WHEN ${fits(sql, 't', DATE_LIKE)} OR (${isDated} AND ${fits(sql, 't', COMPACT_DATE)}) ` +
    `THEN 'd' || ${dateShape(sql, `regexp_replace(t, ${sql.string(MIDNIGHT)}, '')`)} ` +
    `WHEN ${fits(sql, 't', NUMBER_LIKE)} THEN CASE WHEN suffix(t, '.0') THEN 'z' ELSE 'n' END || ${numberShape(sql, 't')} ` +
    `WHEN length(t) <= 5 THEN 'w' || t WHEN t IS NOT NULL THEN 'x' END`;
  const counter = shapeCounter(engine, namings.length);
  if (columns.length > 0) {
    const cells = `SELECT unnest([${columns.join(', ')}]) AS i, unnest([${columns.map((column) => `a${column}`).join(', ')}]) AS cell FROM ${table}`;
    const alike = `SELECT i, ${standIn(isDated)} AS kind, count(*) AS n FROM (${cells}) GROUP BY i, kind`;
    const distinct = `SELECT i, ${spaced(sql, 'kind')} AS t, n FROM (${alike})`;
    await counter.addCounted(`SELECT i, ${shape} AS shape, n FROM (${distinct})`);
  }
  return new Map(
    columns.map((column) => {
      const shapes = counter.shapes(column);
      const of = (kinds: string) =>
        shapes
          .filter(({ shape }) => kinds.includes(shape[0]!))
          .map(({ shape, count }) => ({ shape: shape.slice(1), count }));
      const count = (kind: string) => countOf(shapes, (shape) => shape[0] === kind);
      return [column, { numbers: of('nz'), pointZero: count('z'), dates: of('d'), words: of('w'), others: count('x') }];
    }),
  );
}
