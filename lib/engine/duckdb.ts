/** What the native and the WASM build of DuckDB share. */
import { duckdbValues } from '../sql/duckdb/values';
import type { Statement } from '../sql/statement';
import type { Engine, Row } from './engine';
import { Refusal } from './refusal';

const { identifier, string } = duckdbValues;

export const NO_DOWNLOADS = { autoinstall_known_extensions: 'false', autoload_known_extensions: 'false' };

const BAD_VALUE = /^(Out of Range|Conversion|Invalid Input|Decimal|Divide by Zero) Error|^[\w ]+ Error: Overflow/i;

const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

function explained(error: unknown, advice: string): unknown {
  const message = messageOf(error);
  if (/^INTERRUPT Error/i.test(message)) return new DOMException('The statement was interrupted.', 'AbortError');
  if (!/^Out of Memory Error|^(std::)?bad_alloc/i.test(message)) return error;
  return new Refusal('OUT_OF_MEMORY', `The engine ran out of memory. ${advice}`);
}

/** Makes `Engine.query` of a function that runs SQL. `advice` says what to do when memory runs out. */
export function querier(run: (sql: string) => Promise<Row[]>, advice: string): Engine['query'] {
  async function attempt(statement: Statement): Promise<Row[]> {
    if (typeof statement === 'string') return run(statement);
    try {
      return await run(statement.sql);
    } catch (error) {
      if (!BAD_VALUE.test(messageOf(error))) throw error;
      return run(statement.careful);
    }
  }
  return (statement) => attempt(statement).catch((error: unknown) => Promise.reject(explained(error, advice)));
}

interface Described {
  name: string;
  type: string;
}

export async function describe(query: Engine['query'], select: string): Promise<Described[]> {
  const rows = await query(`DESCRIBE ${select}`);
  return rows.map((row) => ({ name: String(row.column_name), type: String(row.column_type) }));
}

/** A query with one type in place of another, wherever it is nested in its `columns`. */
function retyped(select: string, columns: Described[], from: RegExp, to: string): string {
  // A field's name, or an ENUM's text, may hold any word.
  const changed = (type: string): string =>
    type.replace(/("[^"]*"|'[^']*')|[^"']+/g, (part, quoted?: string) => quoted ?? part.replace(from, to));
  const casts = columns
    .filter(({ type }) => changed(type) !== type)
    .map(({ name, type }) => `CAST(${identifier(name)} AS ${changed(type)}) AS ${identifier(name)}`);
  return casts.length === 0 ? select : `SELECT * REPLACE (${casts.join(', ')}) FROM (${select})`;
}

/** Every instant is in UTC, and TIMESTAMPTZ needs an extension that the WASM build lacks. */
export const withoutZones = async (query: Engine['query'], select: string): Promise<string> =>
  retyped(select, await describe(query, select), /TIMESTAMP WITH TIME ZONE/g, 'TIMESTAMP');

/** DuckDB would write a HUGEINT to Parquet as a double. */
export const withoutHugeints = (select: string, columns: Described[]): string =>
  retyped(select, columns, /\bHUGEINT\b/g, 'DECIMAL(38,0)');

/** DuckDB's readers take a path as a glob. */
export const pathLiteral = (path: string): string => string(path.replace(/[[*?]/g, '[$&]'));

export const parquetScan = (path: string): string => `read_parquet(${pathLiteral(path)}, hive_partitioning = false)`;
