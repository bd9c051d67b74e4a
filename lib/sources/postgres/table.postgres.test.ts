import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import path from 'node:path';
import pg from 'pg';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { cdme, tempFolder } from '../../cli/testing/cli';
import { ENGINES } from '../../engine/testing/engines';
import { diskStore } from '../disk-store';
import { createLoader } from '../loader';
import { requestOf, rowsOf, useLoading } from '../testing/load';
import { parseAddress } from './address';

const location = process.env.CDME_TEST_POSTGRES;
const { engines, onDisk } = useLoading();

beforeAll(async () => {
  const client = new pg.Client(parseAddress(location));
  await client.connect();
  await client.query(`
    CREATE TABLE depots (id int PRIMARY KEY, town text);
    INSERT INTO depots VALUES (2, 'Turin'), (10, 'Ghent');
    CREATE TABLE loads (id int PRIMARY KEY, depot_id int, cost numeric);
    INSERT INTO loads SELECT n, 2 + n % 2 * 8, 1.25 FROM generate_series(1, 45000) n;
    CREATE SCHEMA "Odd";
    CREATE TABLE "Odd"."Every; Type" (id bigint, "A ""note""" text, amount numeric(38,10), ratio float8, day date, at timestamptz, ok bool, tags int[], doc jsonb);
    INSERT INTO "Odd"."Every; Type" VALUES
      (9223372036854775807, '', 1234567890123456789.0000000001, 0.1, '2024-02-29', '2024-12-15 10:00:00.000001+05:30', true, '{1,NULL}', '{"n": 1.50}'),
      (2, NULL, 'NaN', NULL, NULL, NULL, NULL, NULL, NULL);`);
  await client.end();
});
afterEach(() => vi.unstubAllEnvs());

async function load(name, table, attributes, physical = {}) {
  const loader = createLoader(engines[name], diskStore(onDisk({ 's.csv': 'id\n7\n' })));
  const loaded = await loader.load(requestOf(location, attributes, { physical: { type: 'JDBC', table, ...physical } }));
  return { ...loaded, rows: await rowsOf(engines[name], loaded.table) };
}

describe.each(ENGINES)('%s', (name) => {
  it('reads every type exactly', async () => {
    const types = {
      id: 'Integer',
      'a "note"': 'String',
      amount: 'Decimal(38,10)',
      ratio: 'Double',
      day: 'Date',
      at: 'Timestamp',
      ok: 'Boolean',
      tags: 'Array<Integer>',
      doc: 'Struct<n: Decimal(3,2)>',
    };
    const { rows } = await load(name, 'Odd.Every; Type', types);
    expect(rows).toEqual([
      { unread: 2, raw: ['2', null, 'NaN', ...Array(6).fill(null)] },
      [
        '9223372036854775807',
        '',
        '1234567890123456789.0000000001',
        0.1,
        '2024-02-29',
        '2024-12-15T04:30:00.000001Z',
        true,
        [1, null],
        { f0: '1.50' },
      ],
    ]);
  });

  it('reads a long table in the order of its key, with the same hash each time', async () => {
    const [first, second] = [
      await load(name, 'LOADS', { id: 'Integer' }),
      await load(name, 'public.loads', { id: 'Integer' }),
    ];
    expect(first.rows.flat()).toEqual(Array.from({ length: 45000 }, (_, index) => index + 1));
    expect(first.files[0].sha256).toMatch(/^[0-9a-f]{64}$/);
    expect(second.files[0].sha256).toBe(first.files[0].sha256);
  });
});

const id = { id: 'Integer' };

it('names a missing table or column', async () => {
  await expect(load('duckdb', 'loads; SELECT 1', id)).rejects.toMatchObject({ code: 'TABLE_NOT_FOUND' });
  await expect(load('duckdb', 'loads', { weight: 'Integer' })).rejects.toMatchObject({ code: 'MISSING_COLUMN' });
});

it('refuses a wrong login and a password in the address, and repeats neither', async () => {
  vi.stubEnv('PGPASSWORD', 'swordfish');
  const secrets = new RegExp(`swordfish|${process.env.PGUSER}`);
  const message = expect.not.stringMatching(secrets);
  await expect(load('duckdb', 'loads', id, { sample: 's.csv' })).rejects.toMatchObject({
    code: 'LOGIN_FAILED',
    message,
  });
  await expect(load('duckdb', 'loads', id, { location: `${location}?password=swordfish` })).rejects.toMatchObject({
    code: 'CREDENTIALS_IN_YAML',
    message,
  });
});

it('lets the sample stand in for a server that is down', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const down = `jdbc:postgresql://127.0.0.1:${server.address().port}/postgres`;
  await once(server.close(), 'close');
  const { rows, notices } = await load('duckdb', 'loads', id, { location: down, sample: 's.csv' });
  expect([rows, notices]).toEqual([[[7]], [expect.stringContaining('does not answer')]]);
});

it('imports tables and runs on them, and writes no credential', async () => {
  const project = tempFolder();
  const { json, stdout, stderr } = await cdme(
    'import',
    location,
    '--table',
    'loads',
    '--table',
    'depots',
    '--project',
    project,
    '--json',
  );
  expect(json.relationships).toMatchObject([{ from: 'Load', to: 'Depot', matched: 45000 }]);
  expect(json.entities[0].attributes[2].type).toBe('Decimal(18,2)');
  const run = await cdme('run', json.mapping, '--project', project, '--out', path.join(project, 'run'), '--json');
  expect(run.json.status).toBe('SUCCESS');
  const trace = await cdme('trace', path.join(project, 'run'), '--where', 'depot_id=2', '--json');
  expect(trace.json.sources.Depot).toMatchObject([{ values: { town: 'Turin' } }]);
  const files = readdirSync(project, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const all =
    stdout +
    stderr +
    run.stdout +
    run.stderr +
    files.map((file) => readFileSync(path.join(file.parentPath, file.name), 'latin1')).join();
  expect(all).toContain('table: loads');
  for (const secret of [process.env.PGUSER, process.env.PGPASSWORD]) expect(all).not.toContain(secret);
});
