/** Sources whose columns have types: Parquet, Delta and databases. */
import { Refusal } from '../../engine/refusal';
import { DOUBLE, type Type } from '../../expression/types';
import { literalPath } from '../../sql/spark/dialect';
import { sparkValues as sql, withValue } from '../../sql/spark/values';
import { checkNoCredentials, isPostgres } from '../postgres/address';
import { PLACE, type Cell } from './scan';

/** The source's columns are fields of `stored`, so that no name of theirs can clash with ours. */
export const typedScan = (relation: string, place = PLACE): string =>
  `SELECT ${place}, CAST(NULL AS STRING) AS line, struct(*) AS stored FROM ${relation}`;

export const NO_PLACE = `'' AS file, 0L AS chunk`;

export const storedColumn = (name: string): string => `stored.${sql.identifier(name)}`;

/** As DESCRIBE and `typeof` write a type that is not nested. */
export const typeName = (type: Type): string => sql.type(type).toLowerCase();

const INSTANT = sql.string("yyyy-MM-dd'T'HH:mm:ss.SSSSSS'Z'");

/** A column of any type, by way of its text. The optimizer keeps only the branch for the type that it has. */
export function typedCell(column: string): Cell {
  const text = `CAST(${column} AS STRING)`;
  const json = `to_json(array(${column}), map('timestampFormat', ${INSTANT}, 'timestampNTZFormat', ${INSTANT}))`;
  const double = withValue(`try_cast(${text} AS DOUBLE)`, 'number', sql.format('number', DOUBLE));
  return {
    exact:
      `CASE WHEN ${column} IS NULL THEN NULL ` +
      `WHEN regexp_like(typeof(${column}), '^(array|struct|map)') THEN ${withValue(json, 'json', 'substr(json, 2, length(json) - 2)')} ` +
      `WHEN startswith(typeof(${column}), 'timestamp') THEN replace(${text}, ' ', 'T') || 'Z' ` +
      `WHEN typeof(${column}) IN ('double', 'float') THEN ${double} ELSE ${text} END`,
  };
}

/** A query that gives a Delta table's `newest` version, and the newest one committed `until` an instant, in SQL. */
export function deltaVersions(table: string, until: string): string {
  const field = (name: string) => `CAST(get_json_object(value, '$.commitInfo.${name}') AS BIGINT)`;
  // The time that a commit records, because a copied file has a new time of its own.
  const time = `timestamp_millis(coalesce(${field('inCommitTimestamp')}, ${field('timestamp')}))`;
  const commits = `text.${sql.identifier(`${literalPath(table)}/_delta_log/${'[0-9]'.repeat(20)}.json`)}`;
  return (
    `SELECT max(version) AS newest, max(CASE WHEN time <= ${until} THEN version END) AS until ` +
    `FROM (SELECT CAST(left(_metadata.file_name, 20) AS BIGINT) AS version, ${time} AS time FROM ${commits})`
  );
}

export const deltaRelation = (table: string, version: string): string =>
  `delta.${sql.identifier(table)} VERSION AS OF ${version}`;

/** The variables of the environment that hold a database's user and password. */
export const credentialsOf = (location: string): [string, string] =>
  isPostgres(location) ? ['PGUSER', 'PGPASSWORD'] : ['CDME_JDBC_USER', 'CDME_JDBC_PASSWORD'];

/** A table's name for the database's own SQL. Databases quote in different ways, so others take only plain names. */
function tableIn(location: string, table: string | undefined): string {
  if (table && /^[A-Za-z_][\w$]*(\.[A-Za-z_][\w$]*)*$/.test(table) && !(isPostgres(location) && /[A-Z]/.test(table)))
    return table;
  if (table && isPostgres(location)) {
    return table
      .split('.')
      .map((part) => `"${part.replace(/^"(.*)"$/, '$1').replaceAll('"', '""')}"`)
      .join('.');
  }
  throw new Refusal(
    'INVALID_OPTION',
    `The binding to ${location} must name its \`table\`, in letters, digits, _ and dots.`,
  );
}

/** `user` and `password` are string literals, and empty if they are not set. */
export function databaseView(
  name: string,
  location: string,
  table: string | undefined,
  user: string,
  password: string,
): string {
  checkNoCredentials(location);
  const url = location.replace(/^(jdbc:)?(postgres(ql)?:)?/i, (_, __, postgres) =>
    postgres ? 'jdbc:postgresql:' : 'jdbc:',
  );
  const options = `url ${sql.string(url)}, dbtable ${sql.string(tableIn(location, table))}, fetchsize '20000'`;
  return `CREATE OR REPLACE TEMPORARY VIEW ${name} USING jdbc OPTIONS (${options}, user ${user}, password ${password})`;
}

/** A database gives its rows in any order, and a record's number must be the same each time. */
export const databaseRelation = (view: string): string =>
  `(SELECT whole.* FROM (SELECT struct(*) AS whole FROM ${view}) SORT BY whole)`;

/** Stands in for the hash of a file, as `sha256`: it changes if any loaded record does. */
export const digestQuery = (table: string): string =>
  `SELECT sha2(concat(count(*), ':', coalesce(bit_xor(xxhash64(to_json(struct(*)))), 0)), 256) AS sha256 FROM ${table}`;
