/** A PostgreSQL table as a dataset. Only `diskStore` loads this, so that no browser bundle holds the client. */
import { createHash } from 'node:crypto';
import pg from 'pg';
import { Refusal } from '../../engine/refusal';
import {
  arrayOf,
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  INTEGER,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  type Type,
} from '../../expression/types';
import type { Dataset } from '../dataset';
import { Exact } from '../json/parse';
import type { Opening, Wanted } from '../part';
import { rowBatches, type SourceRow } from '../rows';
import { parseAddress } from './address';

const FETCH_ROWS = 20_000;
const CONNECT_MS = 10_000;
const UNREACHABLE = ['ECONNREFUSED', 'ENOTFOUND', 'EAI_AGAIN', 'EHOSTUNREACH', 'ENETUNREACH', 'ETIMEDOUT'];

/** One snapshot, no writes, and values in the standard form whatever the server's own settings. */
const BEGIN =
  "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL TimeZone = 'UTC'; SET LOCAL DateStyle = 'ISO'; SET LOCAL extra_float_digits = 3";

const COLUMNS = `
  SELECT attrelid::regclass::text AS relation, attname AS name, format_type(atttypid, atttypmod) AS type,
    (SELECT array_position(conkey, attnum) FROM pg_constraint WHERE conrelid = attrelid AND contype = 'p') AS key
  FROM pg_attribute WHERE attrelid = coalesce(to_regclass($1), to_regclass($2)) AND attnum > 0 AND NOT attisdropped ORDER BY attnum`;

interface Column {
  relation: string;
  name: string;
  type: string;
  key: number | null;
}

/** Undefined for a `numeric` with no digits of its own, whose type only its values can tell. */
function typeOf(name: string): Type | undefined {
  if (name.endsWith('[]')) return arrayOf(typeOf(name.slice(0, -2)) ?? STRING);
  const digits = /^numeric\((\d+),(\d+)\)$/.exec(name);
  if (digits && Number(digits[1]) <= MAX_PRECISION) return decimal(Number(digits[1]), Number(digits[2]));
  if (name.startsWith('numeric') || name === 'money') return undefined;
  if (['smallint', 'integer', 'bigint'].includes(name)) return INTEGER;
  if (name.startsWith('timestamp')) return TIMESTAMP;
  return (
    new Map([
      ['real', DOUBLE],
      ['double precision', DOUBLE],
      ['boolean', BOOLEAN],
      ['date', DATE],
    ]).get(name) ?? STRING
  );
}

function textOf({ name, type }: Column): string {
  const column = `source.${pg.escapeIdentifier(name)}`;
  return `${type.endsWith('[]') ? `to_json(${column})` : type === 'money' ? `${column}::numeric` : column}::text`;
}

/** The server's own words about a failed login name the user, so they are not passed on. */
function refusalOf(label: string, error: unknown): unknown {
  if (error instanceof Refusal || (error as Error).name === 'AbortError') return error;
  const { code = '', message } = error as NodeJS.ErrnoException;
  if (code.startsWith('28') || /SASL|password/.test(message)) {
    return new Refusal(
      'LOGIN_FAILED',
      `The server of ${label} refused the login. Check PGUSER and PGPASSWORD in the environment, and the address's sslmode.`,
    );
  }
  return new Refusal('DATABASE_ERROR', `${label} cannot be read: ${message}.`);
}

async function connect(location: string): Promise<pg.Client> {
  const client = new pg.Client({
    ...parseAddress(location),
    application_name: 'cdme',
    connectionTimeoutMillis: CONNECT_MS,
  });
  // A connection that breaks also fails the query that is waiting, which is where it is reported.
  client.on('error', () => undefined);
  try {
    await client.connect();
    await client.query(BEGIN);
    return client;
  } catch (error) {
    await client.end();
    throw error;
  }
}

async function columnsOf(location: string, table: string): Promise<Column[]> {
  const client = await connect(location);
  try {
    // The name is tried just as it is spelled, and then as SQL would fold it.
    const spelled = table
      .split('.')
      .map((part) => pg.escapeIdentifier(part.replace(/^"(.*)"$/, '$1')))
      .join('.');
    return (await client.query<Column>(COLUMNS, [spelled, spelled.toLowerCase()])).rows;
  } finally {
    await client.end();
  }
}

/** Gives why the server cannot be reached, if it cannot. */
export async function postgresTable(location: string, table: string): Promise<Dataset | string> {
  const label = `${location} ${table}`;
  const found = await columnsOf(location, table).catch((error: unknown) => {
    const { code = '', message } = error as NodeJS.ErrnoException;
    if (UNREACHABLE.includes(code) || /timeout/.test(message)) return `does not answer (${code || 'timeout'})`;
    throw refusalOf(label, error);
  });
  if (typeof found === 'string') return found;
  if (!found[0]) throw new Refusal('TABLE_NOT_FOUND', `${location} has no table or view "${table}".`);
  const { relation } = found[0];
  const all = found;
  const key = all.filter((column) => column.key !== null).sort((a, b) => a.key! - b.key!);
  let digest = { sha256: '', bytes: 0 };

  async function* rows(wanted: Wanted[], signal: Opening['signal']): AsyncIterable<SourceRow[]> {
    const columns = wanted.map(({ column }) => all[column]!);
    const texts = columns.map(textOf);
    // A record's number must be the same each time that the same rows are read.
    const order =
      key.length > 0
        ? key.map(({ name }) => `source.${pg.escapeIdentifier(name)}`)
        : texts.map((text) => `${text} COLLATE "C"`);
    const isText = columns.map(({ type }) => ['String', 'Array', undefined].includes(typeOf(type)?.kind));
    const hash = createHash('sha256');
    let [bytes, client] = [0, undefined as pg.Client | undefined];
    const hangUp = () => void client?.end();
    signal?.addEventListener('abort', hangUp);
    try {
      client = await connect(location);
      await client.query(
        `DECLARE records NO SCROLL CURSOR FOR SELECT ${texts.join(', ')} FROM ${relation} source ORDER BY ${order.join(', ')}`,
      );
      for (;;) {
        const page = await client.query<(string | null)[]>({
          text: `FETCH ${FETCH_ROWS} FROM records`,
          rowMode: 'array',
        });
        if (page.rows.length === 0) break;
        const text = Buffer.from(page.rows.map((row) => `${JSON.stringify(row)}\n`).join(''));
        hash.update(text);
        bytes += text.length;
        yield page.rows.map((row) =>
          row.map((value, index) => (value === null || isText[index] ? value : new Exact(value))),
        );
      }
      digest = { sha256: hash.digest('hex'), bytes };
    } catch (error) {
      signal?.throwIfAborted();
      throw refusalOf(label, error);
    } finally {
      signal?.removeEventListener('abort', hangUp);
      await client?.end();
    }
  }

  const columns = all.map(({ name, type }) => ({ name, type: typeOf(type) }));
  return {
    label,
    columns,
    notices: [],
    files: [{ path: label, size: 0, stamp: '', partition: new Map() }],
    digest: () => digest,
    open: async (_, { engine, signal }) => ({
      columns,
      options: {},
      notices: [],
      batches: (wanted) => rowBatches(engine, wanted, rows(wanted, signal), () => 0),
    }),
  };
}
