import { decimal, MAX_PRECISION, type Type } from '../../expression/types';
import { allOf, clause } from '../clauses';
import type { Aggregate, AsOf, Dialect, Typed } from '../dialect';
import { exactSum } from './monoids';
import { grouped, spread } from './strategies';
import { finite, sparkValues } from './values';

const { string, type: typeName } = sparkValues;
const cast = (sql: string, type: Type): string => `CAST(${sql} AS ${typeName(type)})`;
const tryCast = (sql: string, type: Type): string => `try_cast(${sql} AS ${typeName(type)})`;

export interface SparkDialect extends Dialect {
  store(table: string, query: string): string[];
}

function literal(text: string, type: Type): string {
  if (type.kind === 'String') return string(text);
  if (type.kind === 'Boolean') return text;
  if (type.kind === 'Array') return cast('array()', type);
  if (type.kind === 'Date' || type.kind === 'Timestamp') return `${typeName(type)} ${string(text)}`;
  return type.kind === 'Integer' && /^\d{1,18}$/.test(text) ? `${text}L` : cast(string(text), type);
}

const CHECKED = { '+': 'try_add', '-': 'try_subtract', '*': 'try_multiply' };

function exact(operator: keyof typeof CHECKED, left: Typed, right: Typed, result: Type, capped: boolean): string {
  if (!capped) return cast(`${left.sql} ${operator} ${right.sql}`, result);
  return tryCast(`${CHECKED[operator]}(${left.sql}, ${right.sql})`, result);
}

/** A cast to a Decimal rounds half away from zero, and one to an Integer would cut the fraction off. */
function toNumber({ sql, type: from }: Typed, to: Type, capped: boolean): string {
  const convert = capped ? tryCast : cast;
  return convert(to.kind === 'Integer' && from.kind !== 'Integer' ? convert(sql, decimal(MAX_PRECISION, 0)) : sql, to);
}

/** Groups and folds are written by `grouped`, so this is only ever a count, an extreme or a sum. */
function aggregate({ kind, value, over }: Aggregate, optimistic: boolean): string {
  if (kind !== 'SUM') return `${kind.toLowerCase()}(${value.sql})${over}`;
  if (value.type.kind === 'Double') return finite(`sum(${value.sql})${over}`);
  const { states, finish } = exactSum(value, optimistic);
  return finish(states.map(({ reduce }) => reduce.sql('') + over));
}

/** Each moment holds until the next one, so a row falls into at most one. */
function asOf({ times, keys, at }: AsOf, alias: string): { join: string; moment: string } {
  const partition = clause(
    'PARTITION BY',
    keys.map((_, index) => `k${index}`),
  ).trim();
  const spans = `SELECT *, lead(moment) OVER (${partition} ORDER BY moment) AS until FROM (${times})`;
  const within = [`${at} >= ${alias}.moment`, `(${alias}.until IS NULL OR ${at} < ${alias}.until)`];
  const on = allOf([...keys.map((key, index) => `${key} = ${alias}.k${index}`), ...within]);
  return { join: `LEFT JOIN (${spans}) ${alias} ON ${on}`, moment: `${alias}.moment` };
}

const view = (name: string, query: string): string => `CREATE OR REPLACE TEMPORARY VIEW ${name} AS ${query}`;

/** Hadoop takes a path that is read for a glob. */
export const literalPath = (path: string): string => path.replace(/[\\*?[\]{},]/g, '\\$&');

/** Replaces whatever is in the folder. */
export const writeParquet = (folder: string, query: string): string =>
  `INSERT OVERWRITE DIRECTORY ${string(folder)} USING parquet\n${query}`;

export const parquetView = (name: string, folder: string): string =>
  `CREATE OR REPLACE TEMPORARY VIEW ${name} USING parquet OPTIONS (path ${string(literalPath(folder))})`;

/** The upper bits of an id are its partition's number, and the lower ones count through the partition. */
function withDenseIds(table: string): string {
  const part = 'shiftright(rowid, 33)';
  const shifts = `SELECT part, sum(n) OVER (ORDER BY part) - n - shiftleft(part, 33) AS shift FROM (SELECT ${part} AS part, count(*) AS n FROM ${table} GROUP BY 1)`;
  return `SELECT /*+ BROADCAST(s) */ rowid + shift AS rowid, t.* EXCEPT (rowid) FROM ${table} t JOIN (${shifts}) s ON s.part = ${part}`;
}

/**
 * A table is Parquet in `scratch`, a folder that all of the cluster can reach, and a temporary view of it. Ids are
 * given as rows are written, and only one attempt of a task is ever committed, so no retry or lost executor changes one.
 */
export function sparkDialect(scratch: string): SparkDialect {
  const store = (table: string, query: string): string[] => [
    writeParquet(`${scratch}/${table}`, query),
    parquetView(table, `${scratch}/${table}`),
  ];
  const dialect = (optimistic: boolean): SparkDialect => ({
    ...sparkValues,
    literal,
    exact,
    toNumber,
    finite,
    asOf,
    view,
    store,
    spread,
    remainder: (left, right, type) => cast(`${left} % ${right}`, type),
    element: (array, position) => `get(${array}, CAST(${position} AS INT) - 1)`,
    arrayLength: (array) => `CAST(array_size(${array}) AS BIGINT)`,
    positions: (array) =>
      `explode_outer(CASE WHEN array_size(${array}) > 0 THEN sequence(1L, array_size(${array})) END)`,
    mapArray: (array, name, body) => `transform(${array}, ${name} -> ${body})`,
    field: (struct, name) => `(${struct}).${sparkValues.identifier(name)}`,
    position: 'monotonically_increasing_id()',
    member: (struct, index) => `(${struct}).f${index}`,
    struct: (fields) => `named_struct(${fields.map(([name, sql]) => `${string(name)}, ${sql}`).join(', ')})`,
    textMap: (entries) =>
      `CAST(map(${entries.map(([name, sql]) => `${string(name)}, ${sql}`).join(', ')}) AS MAP<STRING, STRING>)`,
    sinceEpoch: ({ sql, type }) =>
      type.kind === 'Date' ? `unix_date(${sql})` : `(CAST(unix_micros(${sql}) AS DECIMAL(19,0)) * 0.000001)`,
    aggregate: (each) => aggregate(each, optimistic),
    grouped: (grouping) => grouped(grouping, optimistic),
    materialize(table, query, dense) {
      const withIds = `SELECT monotonically_increasing_id() AS rowid, * FROM (\n${query}\n)`;
      return dense
        ? [...store(`${table}_ids`, withIds), view(table, withDenseIds(`${table}_ids`))]
        : store(table, withIds);
    },
    // Views end with the session. DROP VIEW would reach into the user's catalog for a name that is not among them.
    drop: () => '',
    annotate: (table, notes, names) => ({
      statements: [],
      from: `${table} t LEFT JOIN ${notes} n ON n.id = t.rowid`,
      columns: names.map((name) => `n.${name}`),
    }),
  });
  return { ...dialect(false), fast: dialect(true) };
}
