import { expect, it } from 'vitest';
import { useLoading } from '../testing/load';

const { engines, load } = useLoading();

async function column(values, type) {
  const read = await load('t.parquet', await engines.duckdb.toParquet(`SELECT unnest(${values}) AS "V"`), { v: type });
  return read.refused ?? read.rows.map((row) => (Array.isArray(row) ? row[0] : `!${row.raw[0]}`));
}

it.each([
  ['[1.50, 1.555, 1000, NULL]', 'Decimal(5,2)', ['1.50', '!1.555', '!1000.000', null]],
  ['[2, 2.5, 1e17, 1e30]::DOUBLE[]', 'Integer', [2, '!2.5', '100000000000000000', '!1e+30']],
  ['[0.1, 1e-5, 1e-7]::DOUBLE[]', 'Decimal(9,6)', ['0.100000', '0.000010', '!1e-07']],
  ["['0.5', 'nan']::FLOAT[]", 'Double', [0.5, '!nan']],
  ['[1, 18446744073709551615]::UBIGINT[]', 'Integer', [1, '!18446744073709551615']],
  ["['2024-12-15', '2024-12-15 00:00:01']::TIMESTAMP[]", 'Date', ['2024-12-15', '!2024-12-15T00:00:01Z']],
  ["['2024-12-15 01:00:00.000001+01']::TIMESTAMPTZ[]", 'Timestamp', ['2024-12-15T00:00:00.000001Z']],
  ["['2024-12-15 01:00:00.000001']::TIMESTAMP_NS[]", 'Timestamp', ['2024-12-15T01:00:00.000001Z']],
  ["['007', '', '1.5']", 'Integer', [7, null, '!1.5']],
  ["['', 'é']", 'String', ['', 'é']],
  ["['a', '\\xFF']::BLOB[]", 'String', ['a', '!\\xFF']],
  ["['00000000-0000-0000-0000-0000000000ab'::UUID]", 'String', ['00000000-0000-0000-0000-0000000000ab']],
  [
    "[{'x y': [1.5], z: 1}, {'x y': [1.55], z: 2}]",
    'Struct<x_y: Array<Decimal(3,1)>>',
    [{ f0: ['1.5'] }, '!{"x y":["1.55"],"z":2}'],
  ],
  ["[MAP {'k': 1}]", 'Array<Struct<key: String, value: Integer>>', [[{ f0: 'k', f1: 1 }]]],
  ['[[1, NULL]]', 'String', ['[1,null]']],
])('reads %s as %s exactly or not at all', async (values, type, expected) => {
  expect(await column(values, type)).toEqual(expected);
});

it('refuses a shape that cannot fit, and a damaged file', async () => {
  expect(await column('[[1]]', 'Integer')).toMatch(/TYPE_MISMATCH.*holds Array<Integer>/);
  expect(await column('[{a: 1}]', 'Struct<b: Integer>')).toMatch(/MISSING_COLUMN.*"b"/);
  const bytes = await engines.duckdb.toParquet('SELECT range AS v FROM range(1000)');
  for (const damaged of [bytes.subarray(0, 500), Uint8Array.from(bytes).fill(255, 4, 300), Buffer.from('v\n1\n')]) {
    expect((await load('t.parquet', damaged, { v: 'Integer' })).refused).toMatch(/^BAD_FILE: t.parquet/);
  }
});
