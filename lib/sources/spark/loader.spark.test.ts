import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it, vi } from 'vitest';
import { asUri, useSpark } from '../../engine/spark/testing/server';
import { diskStore } from '../disk-store';
import { createLoader } from '../loader';
import { requestOf } from '../testing/load';
import { createSparkLoader } from './loader';

const { engines, onDisk } = useSpark();

async function loadWith(engine, loader, request) {
  try {
    const { table, forms, ...loaded } = await loader.load(request);
    const values = request.entity.attributes.map((_, index) => `a${index}`);
    const rows = await engine.query(`SELECT rowid AS id, ${values}, unread, raw FROM ${table} ORDER BY rowid`);
    return { ...loaded, rows };
  } catch (error) {
    if (error.name !== 'Refusal') throw error;
    return { refused: error.code, message: error.message };
  }
}

const onSpark = (folder, request, smallBytes = undefined) =>
  loadWith(engines.spark, createSparkLoader(engines.spark, diskStore(folder), smallBytes), request);

/** Loads on both engines, and insists that they agree on rows, files, hashes, options and notices. */
async function load(folder, request, smallBytes = undefined) {
  const expected = await loadWith(engines.duckdb, createLoader(engines.duckdb, diskStore(folder)), request);
  const loaded = await onSpark(folder, request, smallBytes);
  if (expected.refused) expect(loaded).toMatchObject({ refused: expected.refused });
  else expect(loaded).toEqual(expected);
  return loaded;
}

const THING = { id: 'Integer', name: 'String', amount: 'Decimal(9,2)' };

describe('CSV', () => {
  it('finds the same records as DuckDB in a damaged file', async () => {
    const text =
      '\ufeffID,Name,Amount\r\n1,"x\r\ny",3\r\n\r\n,,\r\n2,short\r\n3,a,1,long\r\n4,5" disk,1.50\n5,"a""b",\r' +
      '6,"q"r,1\n7,"open,1\n8, é\\ ,1.234\n9,"",0x1F\n10,"two\nlines",1,2\n#,\0,1\n11,';
    const bytes = Buffer.concat([Buffer.from(text), Buffer.from([0xff]), Buffer.from(',1\n12,ééé,"2"')]);
    const { rows } = await load(onDisk({ 'a.csv': bytes }), requestOf('a.csv', THING));
    expect(rows.map(({ unread }) => unread)).toEqual([null, -1, -1, null, null, -1, -1, 2, 2, -1, 0, -1, null]);
  });

  it('numbers records through split, packed and partitioned files, on this machine or not', async () => {
    const lines = (from, count) =>
      Array.from({ length: count }, (_, index) => `${from + index},"n,${index}"\n`).join('');
    const folder = onDisk({
      'data/amount=1.50/a+b,c.csv': `id,name\n${lines(0, 400)}`,
      'data/amount=1.50/b.csv.gz': gzipSync(`name;id\nx;400\n`),
      'data/amount=__HIVE_DEFAULT_PARTITION__/c.csv': `id,name\n\n${lines(401, 3)}`,
      'data/amount=x/only header.csv': 'id,name\n',
    });
    await engines.spark.query('SET spark.sql.files.maxPartitionBytes = 2000');
    const local = await load(folder, requestOf('data', THING), 0);
    await engines.spark.query('RESET spark.sql.files.maxPartitionBytes');
    expect(local.rows.map(({ id, a0 }) => id - a0)).toEqual(Array(404).fill(0));

    const remote = await onSpark(folder, requestOf(asUri(path.join(folder, 'data')), THING));
    const files = local.files.map((file) => ({ ...file, path: asUri(path.join(folder, file.path)) }));
    expect(remote).toEqual({ ...local, files });
  });

  it('detects encodings, titles and local forms, and refuses what is unclear or missing', async () => {
    const folder = onDisk({
      'wide.csv': Buffer.from('\ufeffSales\n\nid;day;amount\n1;31.12.2024;"1.234,50"\n2;01.02.2024;NULL\n', 'utf16le'),
      'unclear.csv': Buffer.from('id,day,amount,café\n1,01/02/2024,1,é\n', 'latin1'),
    });
    const dated = { id: 'Integer', day: 'Date', amount: 'Decimal(9,2)' };
    expect((await load(folder, requestOf('wide.csv', dated))).rows[0]).toMatchObject({
      a1: '2024-12-31',
      a2: '1234.50',
    });
    expect((await load(folder, requestOf('unclear.csv', dated))).refused).toBe('AMBIGUOUS_FORMAT');
    expect((await load(folder, requestOf('unclear.csv', THING))).refused).toBe('MISSING_COLUMN');
    expect((await load(folder, requestOf('none.csv', THING))).refused).toBe('FILE_NOT_FOUND');
  });

  it('lets a sample stand in where Spark has no connector, but not for data that is late', async () => {
    const folder = onDisk({ 'sample.csv': Buffer.from('id,name,amount\n1,é,1\n', 'latin1') });
    const more = { physical: { sample: 'sample.csv' } };
    const { notices, rows } = await onSpark(folder, requestOf('unheard-of://localhost/data', THING, more));
    expect([notices[0], rows[0].a1]).toEqual([expect.stringContaining('stood in'), 'é']);
    expect((await onSpark(folder, requestOf(asUri(`${folder}/late.csv`), THING, more))).refused).toBe('FILE_NOT_FOUND');
  });
});

describe('JSON', () => {
  const attributes = {
    id: 'Integer',
    amount: 'Decimal(30,2)',
    note: 'String',
    items: 'Array<Struct<sku: String, unit_price: Decimal(20,2)>>',
  };
  const records = [
    '{"id":9007199254740993,"amount":1234567890123456789012.10,"note":"1 \\"2\\" \\u00e9","items":[{"SKU":7,"unit price":1e2},null]}',
    '{"ID":2,"amount":"1.5","note":{"a":[1.10]},"items":[]}',
    '{"id":3,"amount":1.005,"note":1.10}',
    '{"id":4,"items":[{"unit_price":"x"}]}',
    '[5]',
  ];

  it('keeps every digit, in lines, arrays and wrapped arrays', async () => {
    const folder = onDisk({
      'data/a.jsonl': `${records.join('\n')}\n\n{"id":6\n{"id":7}{"id":8}\n`,
      'data/b.json': `[\n${records.join(',\n')}\n]`,
      'data/c.json': `{\n"count": 2, "records": [${records.slice(0, 2)}]\n}`,
    });
    const { rows } = await load(folder, requestOf('data', attributes, { physical: { type: 'JSON' } }));
    expect(rows[0]).toMatchObject({ a1: '1234567890123456789012.10', a3: [{ f0: '7', f1: '100.00' }, null] });
  });

  it('refuses a file that is cut off, and a key that no record has', async () => {
    const folder = onDisk({ 'cut.json': `[\n${records[0]},\n{"id"`, 'a.jsonl': records.slice(0, 3).join('\n') });
    expect((await onSpark(folder, requestOf('cut.json', attributes))).message).toContain(
      'neither one whole JSON value',
    );
    expect((await load(folder, requestOf('a.jsonl', THING))).refused).toBe('MISSING_COLUMN');
  });
});

it('converts the columns of Parquet exactly or not at all', async () => {
  const folder = onDisk();
  await engines.duckdb.writeParquet(
    `SELECT * FROM (VALUES (1::INT, 0.1::DOUBLE, TIMESTAMP '2024-12-15', [TIMESTAMP '1500-01-01 00:00:00.000001'], 1e20::DOUBLE, 5::BIGINT, [1]),
       (2, 1e7, NULL, NULL, 2, NULL, []), (3, 0.125, TIMESTAMP '2024-12-15 10:00:00', [], NULL, 7, [NULL]))
     t("Row Id", amount, day, times, "text", file, counts)`,
    path.join(folder, 'a.parquet'),
  );
  const attributes = {
    row_id: 'Integer',
    amount: 'Decimal(12,2)',
    day: 'Date',
    times: 'Array<Timestamp>',
    text: 'String',
    file: 'Integer',
    counts: 'Array<Integer>',
  };
  const { rows } = await load(folder, requestOf('a.parquet', attributes));
  expect(rows.map(({ a1, unread }) => [a1, unread])).toEqual([
    ['0.10', null],
    ['10000000.00', null],
    [null, 1],
  ]);
});

it('reads a Delta table at a version, as of a time, and without its deleted rows', async () => {
  const folder = path.dirname(onDisk());
  const table = `delta.\`${folder}/things\``;
  await engines.spark.query(
    `CREATE TABLE ${table} USING delta PARTITIONED BY (name) AS SELECT id, 'n' || id % 2 AS name, 1.5 AS amount FROM range(0, 4, 1, 1)`,
  );
  await engines.spark.query(`DELETE FROM ${table} WHERE name = 'n0'`);
  const at = (version) => requestOf('things', THING, { physical: { type: 'DELTA' }, version });
  expect((await load(folder, at({ exact: '0' }))).rows.map(({ a0 }) => a0)).toEqual([0, 2, 1, 3]);
  expect((await load(folder, at({ asOf: '9999' }))).rows.map(({ a0 }) => a0)).toEqual([1, 3]);
  expect((await load(folder, at({ asOf: '2001' }))).refused).toBe('VERSION_NOT_FOUND');
  expect((await load(folder, at({ exact: '2' }))).refused).toBe('VERSION_NOT_FOUND');
});

it('reads a database in an order of its own, with the login from the environment', async () => {
  // Derby comes with Spark, and runs inside the server.
  const name = `things${Date.now()}`;
  const location = `jdbc:derby:memory:${name}`;
  await engines.spark.query(
    `CREATE TABLE ${name} USING jdbc OPTIONS (url '${location};create=true', dbtable 'things', user 'shop') ` +
      `AS SELECT 2 - id AS id, 0.125 * (id + 1) AS amount FROM range(0, 2, 1, 1)`,
  );
  const from = (table) =>
    onSpark('.', requestOf(location, { id: 'Integer', amount: 'Decimal(9,2)' }, { physical: { type: 'JDBC', table } }));
  expect((await from('things')).refused).toBe('DATABASE_ERROR');
  vi.stubEnv('CDME_JDBC_USER', 'shop');
  expect(await from('things')).toHaveProperty('rows', [
    { id: 0, a0: 1, a1: '0.25', unread: null, raw: null },
    { id: 1, a0: 2, a1: null, unread: 1, raw: ['2', '0.125'] },
  ]);
  expect((await from('things; DROP TABLE things')).refused).toBe('INVALID_OPTION');
});
