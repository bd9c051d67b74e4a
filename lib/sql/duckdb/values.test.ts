import { describe, expect, it } from 'vitest';
import { ENGINES, useEngines } from '../../engine/testing/engines';
import { arrayOf, decimal, INTEGER, STRING } from '../../expression/types';
import { CASES, NOTHING } from '../testing/values';
import { duckdbValues as sql } from './values';

const engines = useEngines();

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
