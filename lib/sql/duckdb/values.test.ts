import { describe, expect, it } from 'vitest';
import { ENGINES, useEngines } from '../../engine/testing/engines';
import { arrayOf, BOOLEAN, DATE, decimal, DOUBLE, INTEGER, STRING, TIMESTAMP } from '../../expression/types';
import { duckdbValues as sql } from './values';

const engines = useEngines();

const NOTHING = ['', ' ', 'x', '0x1F', '1_000', 'NaN', 'inf', 'infinity', '-', '.', '1 2', '1,5', '١', 'epoch', '1\n'];

// Each type, the texts that it reads with their standard forms, and texts that it must not read.
const CASES = [
  [
    INTEGER,
    {
      '-3': '-3',
      '007': '7',
      '+5': '5',
      ' 5 ': '5',
      '2.00': '2',
      '2.': '2',
      '.0': '0',
      '-0': '0',
      '9223372036854775807.0': '9223372036854775807',
      '-9223372036854775808': '-9223372036854775808',
    },
    ['1.5', '1e3', '9223372036854775808', '1e999999999999'],
  ],
  [
    decimal(5, 2),
    {
      '12.340': '12.34',
      '-.5': '-0.50',
      '999.99': '999.99',
      '0000000007': '7.00',
      [`1.1${'0'.repeat(60)}`]: '1.10',
      '+1.': '1.00',
    },
    ['12.345', '1000', '999.995', '1e2', '1e-999999', '9'.repeat(60)],
  ],
  [decimal(2, 2), { '0.5': '0.50', '-.25': '-0.25', '0': '0.00' }, ['1']],
  [decimal(38, 2), { '1.25': '1.25', [`${'9'.repeat(36)}.99`]: `${'9'.repeat(36)}.99` }, ['9'.repeat(37), '0.001']],
  [DOUBLE, { '1e3': '1000', '-.5': '-0.5', '0.1': '0.1', '-0': '0' }, ['1e999', '1d']],
  [BOOLEAN, { true: 'true', YES: 'true', ' n': 'false', '0': 'false' }, ['2', 'tru']],
  [
    DATE,
    {
      '2024-02-29': '2024-02-29',
      '0001-01-01': '0001-01-01',
      '2024-12-15 00:00:00': '2024-12-15',
      '2024-12-15T23:00-01:00': '2024-12-16',
    },
    ['2024-02-30', '2024-12-15 10:00:00', '2024-1-5', '0000-01-01', '20241215', '2024/12/15', '12024-01-01'],
  ],
  [
    TIMESTAMP,
    {
      '2024-12-15': '2024-12-15T00:00:00Z',
      '2024-12-15T10:00:00.120Z': '2024-12-15T10:00:00.12Z',
      '2024-12-15 10:00': '2024-12-15T10:00:00Z',
      '2024-12-15 00:10:07.000001000+05:30': '2024-12-14T18:40:07.000001Z',
      '2024-12-15T10:00:00 -0330': '2024-12-15T13:30:00Z',
      '2024-12-15 10:00:00+01': '2024-12-15T09:00:00Z',
      '2024-12-15 10:00:00 UTC': '2024-12-15T10:00:00Z',
    },
    ['2024-12-15 24:00:00', '2024-02-30 10:00:00', '2024-12-15 10:00:00.0000001', '2024-12-15 10:00:00 CET'],
  ],
];

describe.each(ENGINES)('%s', (name) => {
  it.each(CASES)('reads %j exactly or not at all', async (type, good, bad) => {
    const expected = { ...good, ...Object.fromEntries([...bad, ...NOTHING].map((text) => [text, null])) };
    const texts = `SELECT unnest([${Object.keys(expected).map(sql.string)}]) AS t`;
    const rows = await engines[name].query(
      `SELECT t, ${sql.format('v', type)} AS v FROM (SELECT t, ${sql.parse('t', type)} AS v FROM (${texts}))`,
    );
    expect(Object.fromEntries(rows.map((row) => [row.t, row.v]))).toEqual(expected);
  });

  it('keeps any text as text, also inside JSON', async () => {
    const text = `'; --\\ "\0\n\u001f\u00a0😀`;
    const fields = [
      { name: 'a"b', type: arrayOf(STRING) },
      { name: 'n', type: arrayOf(INTEGER) },
      { name: 'd', type: decimal(3, 2) },
    ];
    const type = arrayOf({ kind: 'Struct', fields });
    const value = `[{f0: [${sql.string(text)}, NULL], f1: [1, 9007199254740993], f2: 1.5}, NULL, {f0: [], f1: NULL, f2: NULL}]`;
    const [row] = await engines[name].query(
      `SELECT ${sql.format('v', type)} AS json FROM (SELECT CAST(${value} AS ${sql.type(type)}) AS v)`,
    );
    expect(JSON.parse(row.json)).toEqual([
      { 'a"b': [text, null], n: [1, '9007199254740993'], d: '1.50' },
      null,
      { 'a"b': [], n: null, d: null },
    ]);
  });
});
