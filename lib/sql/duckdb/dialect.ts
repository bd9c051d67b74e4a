import { sumMayOverflow } from '../../compiler/chain/monoids';
import { duckdbDoubleToDecimal, duckdbScaled, duckdbUnscaled } from '../../expression/functions/numbers';
import { decimal, digitsOf, MAX_PRECISION, type Type } from '../../expression/types';
import { orderingSql } from '../clauses';
import type { Aggregate, Dialect, Typed } from '../dialect';
import { bitmaps } from './bitmaps';
import { uniqueness } from './uniqueness';
import { duckdbValues } from './values';

const { string, type: typeName } = duckdbValues;
const cast = (sql: string, type: Type): string => `CAST(${sql} AS ${typeName(type)})`;
const wide = (type: Type): Type => decimal(MAX_PRECISION, digitsOf(type).scale);
const finite = (value: string): string => `CASE WHEN isfinite(${value}) THEN ${value} END`;

function literal(text: string, type: Type): string {
  if (type.kind === 'String') return string(text);
  if (type.kind === 'Boolean') return text;
  if (type.kind === 'Array') return cast('[]', type);
  if (type.kind === 'Date' || type.kind === 'Timestamp') return `${typeName(type)} ${string(text.replace('Z', ''))}`;
  return `${/^\d{1,18}$/.test(text) ? text : string(text)}::${typeName(type)}`;
}

function exact(operator: string, left: Typed, right: Typed, result: Type, capped: boolean): string {
  const widen = ({ sql, type }: Typed): string =>
    result.kind === 'Integer' ? sql : cast(sql, operator === '*' ? wide(type) : result);
  const sql = cast(`${widen(left)} ${operator} ${widen(right)}`, result);
  return capped ? `TRY(${sql})` : sql;
}

function toNumber({ sql, type: from }: Typed, to: Type, capped: boolean): string {
  if (to.kind === 'Double') return cast(sql, to);
  const { scale } = digitsOf(to);
  const rounded =
    from.kind === 'Double'
      ? duckdbDoubleToDecimal(sql, scale)
      : digitsOf(from).scale > scale
        ? `round(${cast(sql, wide(from))}, ${scale})`
        : sql;
  return capped ? `TRY_${cast(rounded, to)}` : cast(rounded, to);
}

/** Sums the upper and the lower digits apart, since a sum of all of them throws past 128 bits. */
function wideSum({ sql, type }: Typed, over: string): string {
  const half = `'1${'0'.repeat(19)}'::HUGEINT`;
  const [high, low] = ['//', '%'].map((operator) => `sum(${duckdbUnscaled(sql, type)} ${operator} ${half})${over}`);
  const upper = `(${high} + ${low} // ${half})`;
  return duckdbScaled(
    `TRY_CAST(CASE WHEN abs(${upper}) <= ${half} THEN ${upper} * ${half} + ${low} % ${half} END AS DECIMAL(38,0))`,
    digitsOf(type).scale,
  );
}

/** Doubles are added in the order of their values, so that the result does not depend on that of the rows. */
function aggregate({ kind, value, n, order = [], over }: Aggregate, optimistic: boolean): string {
  const { sql, type } = value;
  const sorted = (each: string): string => (over ? each : `${each} ORDER BY ${each}`);
  switch (kind) {
    case 'COUNT':
    case 'MIN':
    case 'MAX':
      return `${kind.toLowerCase()}(${sql})${over}`;
    case 'COUNT_DISTINCT':
      return `count(DISTINCT ${sql})`;
    case 'TOP_N':
      return `max(${sql}, ${n})`;
    case 'FIRST':
      return `first(${sql} ORDER BY ${order.map(orderingSql).join(', ')}) FILTER (WHERE ${sql} IS NOT NULL)`;
    case 'STDDEV': {
      const size = `abs(CAST(${sql} AS DOUBLE))`;
      return `CASE WHEN max(${size}) < 1e150 THEN stddev_samp(${sorted(`CASE WHEN ${size} < 1e150 THEN CAST(${sql} AS DOUBLE) END`)}) END`;
    }
    case 'SUM': {
      if (type.kind === 'Double') return finite(`sum(${sorted(sql)})${over}`);
      const sum = cast(`sum(${sql})${over}`, wide(type));
      if (!sumMayOverflow(type)) return sum;
      const { whole, scale } = digitsOf(wide(type));
      const most = literal(`${'9'.repeat(whole) || '0'}${scale ? `.${'9'.repeat(scale)}` : ''}`, wide(type));
      return optimistic ? `CASE WHEN ${sum} BETWEEN -${most} AND ${most} THEN ${sum} END` : wideSum(value, over);
    }
  }
}

const careful: Dialect = {
  ...duckdbValues,
  literal,
  exact,
  toNumber,
  finite,
  // The least Integer modulo -1 overflows.
  remainder: (left, right, type) =>
    type.kind === 'Integer'
      ? `(${left} % CASE WHEN ${right} = -1 THEN 1 ELSE ${right} END)`
      : cast(`${left} % ${right}`, type),
  element: (array, position) => `list_extract(${array}, ${position})`,
  arrayLength: (array) => `len(${array})`,
  positions: (array) => `unnest(CASE WHEN len(${array}) > 0 THEN range(1, len(${array}) + 1) ELSE [NULL::BIGINT] END)`,
  mapArray: (array, name, body) => `list_transform(${array}, lambda ${name}: ${body})`,
  field: (struct, name) => `struct_extract(${struct}, ${string(name)})`,
  member: (struct, index) => `struct_extract(${struct}, 'f${index}')`,
  struct: (fields) =>
    `struct_pack(${fields.map(([name, sql]) => `${duckdbValues.identifier(name)} := ${sql}`).join(', ')})`,
  textMap: (entries) =>
    `map([${entries.map(([name]) => string(name)).join(', ')}]::VARCHAR[], [${entries.map(([, sql]) => sql).join(', ')}]::VARCHAR[])`,
  sinceEpoch: ({ sql, type }) =>
    type.kind === 'Date' ? `(${sql} - DATE '1970-01-01')` : `(CAST(epoch_us(${sql}) AS DECIMAL(19,0)) * 0.000001)`,
  aggregate: (each) => aggregate(each, false),
  asOf: ({ times, keys, at }, alias) => ({
    join: `ASOF LEFT JOIN (${times}) ${alias} ON ${[...keys.map((key, index) => `${key} = ${alias}.k${index}`), `${at} >= ${alias}.moment`].join(' AND ')}`,
    moment: `${alias}.moment`,
  }),
  // A table's built-in rowid counts from 0 in the order of insertion.
  materialize: (table, query) => [`CREATE TABLE ${table} AS\n${query}`],
  position: 'row_number() OVER ()',
  view: (name, query) => `CREATE OR REPLACE VIEW ${name} AS ${query}`,
  drop: (name, kind) => `DROP ${kind.toUpperCase()} IF EXISTS ${name}`,
  // Updating a few rows in place spares a copy of the table.
  annotate(table, notes, names) {
    const added = names.map((name) => `${notes}_${name}`);
    const updates = names.map((name, index) => `${added[index]} = n.${name}`).join(', ');
    return {
      statements: [
        ...added.map((name) => `ALTER TABLE ${table} ADD COLUMN IF NOT EXISTS ${name} INTEGER`),
        `UPDATE ${table} SET ${updates} FROM ${notes} n WHERE n.id = ${table}.rowid`,
      ],
      from: `${table} t`,
      columns: added.map((name) => `t.${name}`),
    };
  },
  bitmaps,
  uniqueness,
  // Groups of ids go to an array, with no hashing, if they fit in this many bits. It pays while it is shorter than the input.
  settingsFor(records) {
    const bits = Math.min(Math.floor(Math.log2(records / 2)), 21);
    return bits < 15 ? undefined : { set: `SET perfect_ht_threshold = ${bits}`, reset: 'RESET perfect_ht_threshold' };
  },
};

/** Arithmetic in 64 bits is several times as fast as in 128, and DuckDB keeps to them while its operands do. */
const fast: Dialect = {
  ...careful,
  optimistic: true,
  exact(operator, left, right, result) {
    const narrow = ({ sql, type }: Typed): string =>
      type.kind === 'Integer' && result.kind === 'Decimal' ? cast(sql, decimal(18, 0)) : sql;
    return `(${narrow(left)} ${operator} ${narrow(right)})`;
  },
  toNumber(value, to, capped) {
    if (capped || to.kind !== 'Decimal' || value.type.kind === 'Double' || digitsOf(value.type).scale > to.scale)
      return toNumber(value, to, capped);
    if (value.type.kind === 'Decimal' && value.type.scale === to.scale) return value.sql;
    return cast(
      value.sql,
      to.precision > 18 && to.scale <= 8 && digitsOf(value.type).whole <= 19 ? decimal(18, to.scale) : to,
    );
  },
  aggregate: (each) => aggregate(each, true),
};

export const duckdb: Dialect = { ...careful, fast };

/** Only the native build writes Parquet itself, and it writes an ENUM, as text, five times as fast as the text. */
export const nativeDuckdb: Dialect = {
  ...duckdb,
  constant: (text) => (text.includes('\0') ? string(text) : `${string(text)}::ENUM(${string(text)})`),
};
