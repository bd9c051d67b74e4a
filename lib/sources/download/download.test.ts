import { read } from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { ENGINES } from '../../engine/testing/engines';
import { entityOf, useLoading } from '../testing/load';
import { downloadBytes } from './download';

const { engines, load } = useLoading();

const TYPES = {
  '=note': 'String',
  n: 'Integer',
  amount: 'Decimal(38,2)',
  at: 'Timestamp',
  day: 'Date',
  part: 'Struct<size: Integer>',
};
const COLUMNS = entityOf(TYPES).attributes;
const QUERY = `FROM (VALUES
  ('=1+1', -5, -1.50, TIMESTAMP '2024-12-15 10:00:01', DATE '2024-02-29', {f0: 1}, 'unwanted'),
  ('a,"b"\n_x000D_ é', 9007199254740993, 12345678901234567890.12, '2024-12-15 10:00:00.000001', '1850-01-01', NULL, ''),
  ('@x', NULL, NULL, NULL, NULL, NULL, ''))`;
const ROWS = [
  ['=1+1', -5, '-1.50', '2024-12-15T10:00:01Z', '2024-02-29', { f0: 1 }],
  [
    'a,"b"\n_x000D_ é',
    '9007199254740993',
    '12345678901234567890.12',
    '2024-12-15T10:00:00.000001Z',
    '1850-01-01',
    null,
  ],
  ['@x', null, null, null, null, null],
];

describe.each(ENGINES)('%s', (name) => {
  it.each(['xlsx', 'parquet'])('writes %s that reads back exactly', async (format) => {
    expect((await load(`t.${format}`, await downloadBytes(engines[name], QUERY, COLUMNS, format), TYPES)).rows).toEqual(
      ROWS,
    );
  });

  it('writes CSV in which no text is a formula', async () => {
    expect(Buffer.from(await downloadBytes(engines[name], QUERY, COLUMNS, 'csv')).toString()).toBe(
      "\ufeff'=note,n,amount,at,day,part\r\n" +
        `'=1+1,-5,-1.50,2024-12-15T10:00:01Z,2024-02-29,"{""size"":1}"\r\n` +
        '"a,""b""\n_x000D_ é",9007199254740993,12345678901234567890.12,2024-12-15T10:00:00.000001Z,1850-01-01,\r\n' +
        "'@x,,,,,\r\n",
    );
  });
});

it('gives a spreadsheet numbers where it can hold them, and never a formula', async () => {
  const { A2, C2, C3 } = read(await downloadBytes(engines.duckdb, QUERY, COLUMNS, 'xlsx')).Sheets.Data;
  expect([A2, C2, C3].map(({ t, f, w }) => [t, f, w])).toEqual([
    ['s', undefined, '=1+1'],
    ['n', undefined, '-1.50'],
    ['s', undefined, '12345678901234567890.12'],
  ]);
  const tooMany = downloadBytes(engines.duckdb, 'FROM range(1048576)', [COLUMNS[1]], 'xlsx');
  await expect(tooMany).rejects.toThrow(/CSV or Parquet/);
});
