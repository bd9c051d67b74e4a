import { describe, expect, it } from 'vitest';
import { ENGINES, useEngines } from './testing/engines';

const engines = useEngines();

const EVERY_TYPE = `SELECT 7::BIGINT AS rowid, 9007199254740993 AS big, -12.34::DECIMAL(18,2) AS money,
  '-99999999999999999999999999999999999999'::DECIMAL(38,0) AS wide, 0.05::DECIMAL(2,2) AS small, 0.1::DOUBLE AS ratio,
  true AS flag, DATE '0001-01-01' AS day, TIMESTAMP '1969-12-31 23:59:59.000001' AS moment,
  TIMESTAMP '9999-12-31 00:00:00' AS far, 'é''😀' AS text, '' AS empty, NULL::DATE AS nothing, [true, NULL] AS flags,
  [{f0: 1.50, f1: [DATE '2024-02-29']}, NULL] AS nested, MAP {'a': 'b', 'c': NULL} AS context`;
const EVERY_VALUE = {
  rowid: 7,
  big: '9007199254740993',
  money: '-12.34',
  wide: '-99999999999999999999999999999999999999',
  small: '0.05',
  ratio: 0.1,
  flag: true,
  day: '0001-01-01',
  moment: '1969-12-31T23:59:59.000001Z',
  far: '9999-12-31T00:00:00Z',
  text: "é'😀",
  empty: '',
  nothing: null,
  flags: [true, null],
  nested: [{ f0: '1.50', f1: ['2024-02-29'] }, null],
  context: { a: 'b', c: null },
};

describe.each(ENGINES)('%s', (name) => {
  it('gives every type in its JSON form', async () => {
    expect(await engines[name].query(EVERY_TYPE)).toEqual([EVERY_VALUE]);
  });

  it('tells a sum of integers from a whole decimal', async () => {
    const rows = await engines[name].query('SELECT sum(i) AS n, sum(i::DECIMAL(9,0)) AS d FROM range(4) t(i)');
    expect(rows).toEqual([{ n: 6, d: '6' }]);
  });

  it('runs the careful form after a bad value, and only then', async () => {
    const careful = 'SELECT 1 AS careful';
    for (const sql of ['SELECT 9223372036854775807 + 1', "SELECT 'x'::INT", "SELECT error('no')"]) {
      expect(await engines[name].query({ sql, careful })).toEqual([{ careful: 1 }]);
    }
    await expect(engines[name].query({ sql: 'SELECT overflow', careful })).rejects.toThrow(/Binder/);
  });

  it.each(ENGINES)('writes Parquet that %s reads exactly', async (other) => {
    const [writer, reader] = [engines[name], engines[other]];
    const types = async (engine, query) => (await engine.query(`DESCRIBE ${query}`)).map((row) => row.column_type);
    for (const count of [0, 5000]) {
      const table = `from_${name}_${count}`;
      await reader.loadParquet(table, { bytes: await writer.toParquet(`${EVERY_TYPE} FROM range(${count})`) });
      expect(await reader.query(`FROM ${table}`)).toEqual(Array(count).fill(EVERY_VALUE));
      expect(await types(reader, table)).toEqual(await types(writer, EVERY_TYPE));
    }
  });

  it('reads the delta encodings exactly, with the greatest steps between values', async () => {
    const swing = (low, high, type) => `CASE i % 3 WHEN 0 THEN ${low} + i WHEN 1 THEN ${high} - i END::${type}`;
    const query = `SELECT i, ${swing('-9223372036854775807', '9223372036854775807', 'BIGINT')} AS big,
      ${swing('-9999999.99', '9999999.99', 'DECIMAL(9,2)')} AS money,
      DATE '5000-01-01' + ${swing('-1800000', '1800000', 'INTEGER')} AS day, make_timestamp(i * i * i * 1000) AS moment,
      {key: repeat('é', i % 5) || i, ids: [i, NULL]} AS nested, (SELECT every FROM (SELECT * EXCLUDE ratio FROM (${EVERY_TYPE})) every) AS every
      FROM range(9000) r(i) ORDER BY i`;
    const file = await engines.duckdb.stage(new Uint8Array());
    await engines.duckdb.writeParquet(query, file.path, { ids: true });
    expect(await engines.duckdb.query(`SELECT encodings FROM parquet_metadata('${file.path}') LIMIT 1`)).toEqual([
      { encodings: 'DELTA_BINARY_PACKED' },
    ]);
    await engines[name].loadParquet('delta', { path: file.path });
    expect(await engines[name].query('FROM delta')).toEqual(await engines.duckdb.query(query));
  });

  it('keeps the order of many row groups, and reads instants as UTC', async () => {
    const query = "SELECT i, [TIMESTAMPTZ '2024-01-01 01:00:00+01'] AS t FROM range(1100000) r(i)";
    await engines[name].loadParquet('ordered', { bytes: await engines.duckdb.toParquet(query) });
    const rows = await engines[name].query(
      'SELECT i - rowid AS moved, t, typeof(t) AS type, count(*) AS n FROM ordered GROUP BY ALL',
    );
    expect(rows).toEqual([{ moved: 0, t: ['2024-01-01T00:00:00Z'], type: 'TIMESTAMP[]', n: 1100000 }]);
  });
});

it('interrupts the native engine, which then goes on working', async () => {
  const endless = engines.duckdb.query('SELECT count(*) FROM range(100000000000000) t(i) WHERE i % 7 = 9');
  const timer = setInterval(() => engines.duckdb.interrupt(), 20);
  await expect(endless).rejects.toMatchObject({ name: 'AbortError' });
  clearInterval(timer);
  expect(await engines.duckdb.query('SELECT 1 AS one')).toEqual([{ one: 1 }]);
});
