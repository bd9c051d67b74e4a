import type { Engine } from '../engine/engine';
import { isNested, isNumeric, isTemporal, type Type } from '../expression/types';
import { duckdbValues as sql } from '../sql/duckdb/values';
import type { LoadedTable } from './source';

export interface Bar {
  /** A value, or the lowest and highest value of a range. */
  label: string;
  count: number;
}

/** Texts are in the standard form, and cut to 80 characters. */
export interface ColumnProfile {
  records: number;
  /** Records with no value here, including those in which it could not be read. */
  nulls: number;
  /** Records in which this is the first attribute that could not be read. */
  unreadable: number;
  distinct: number;
  min?: string;
  max?: string;
  /** `ranges` are of equal width and in order, with empty ones too. `values` are the most common ones. */
  histogram: { kind: 'ranges' | 'values'; bars: Bar[] };
}

const BARS = 12;

const shown = (value: string, type: Type): string => `left(${sql.format(value, type)}, 80)`;

async function profileColumn(
  engine: Engine,
  { table, records }: LoadedTable,
  type: Type,
  index: number,
): Promise<ColumnProfile> {
  const value = `a${index}`;
  const ends = isNested(type)
    ? ''
    : `, ${shown(`min(${value})`, type)} AS low, ${shown(`max(${value})`, type)} AS high`;
  const [totals = {}] = await engine.query(
    `SELECT count(${value}) AS filled, count(DISTINCT ${value}) AS kinds, count(*) FILTER (unread = ${index}) AS unreadable${ends} FROM ${table}`,
  );
  const distinct = Number(totals.kinds);
  const ordered = isNumeric(type) || isTemporal(type);
  const facts = {
    records,
    nulls: records - Number(totals.filled),
    unreadable: Number(totals.unreadable),
    distinct,
    ...(typeof totals.low === 'string' && { min: totals.low, max: String(totals.high) }),
  };
  const present = `FROM ${table} WHERE ${value} IS NOT NULL`;

  if (!ordered || distinct <= BARS) {
    const common = `SELECT ${value} AS v, count(*) AS n ${present} GROUP BY v ORDER BY n DESC, v LIMIT ${BARS}`;
    const rows = await engine.query(
      `SELECT ${shown('v', type)} AS label, n FROM (${common}) ORDER BY ${ordered ? '' : 'n DESC, '}v`,
    );
    return {
      ...facts,
      histogram: { kind: 'values', bars: rows.map((row) => ({ label: String(row.label), count: Number(row.n) })) },
    };
  }
  // Halved, so that the span of two very large doubles is still a number.
  const place = (of: string) => `(${isTemporal(type) ? `epoch(${of})` : `CAST(${of} AS DOUBLE)`} / 2)`;
  const span = `SELECT ${place(`min(${value})`)} AS low, ${place(`max(${value})`)} AS high FROM ${table}`;
  const bar = `CASE WHEN high > low THEN least(floor((${place('v')} - low) / (high - low) * ${BARS}), ${BARS - 1}) ELSE 0 END`;
  const rows = await engine.query(
    `SELECT ${bar} AS bar, count(*) AS n, ${shown('min(v)', type)} AS first, ${shown('max(v)', type)} AS last ` +
      `FROM (SELECT ${value} AS v ${present}), (${span}) GROUP BY bar`,
  );
  const bars = Array.from({ length: BARS }, (_, place) => {
    const row = rows.find((each) => each.bar === place);
    return row
      ? { label: [...new Set([row.first, row.last])].join(' – '), count: Number(row.n) }
      : { label: '', count: 0 };
  });
  return { ...facts, histogram: { kind: 'ranges', bars } };
}

/** A profile of each attribute of a loaded table. */
export async function profileTable(
  engine: Engine,
  loaded: LoadedTable,
  attributes: { type: Type }[],
): Promise<ColumnProfile[]> {
  const profiles = [];
  for (const [index, { type }] of attributes.entries()) profiles.push(await profileColumn(engine, loaded, type, index));
  return profiles;
}
