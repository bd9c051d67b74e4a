import { afterAll, expect, it } from 'vitest';
import { parseAddress } from '../../engine/spark/address';
import { openSession } from '../../engine/spark/client';
import { testRemote } from '../../engine/spark/testing/server';
import { arrayOf, decimal, INTEGER, STRING } from '../../expression/types';
import { CASES, NOTHING } from '../testing/values';
import { SESSION_SETTINGS } from './settings';
import { sparkValues as sql } from './values';

const session = await openSession(parseAddress(testRemote()), SESSION_SETTINGS);
afterAll(() => session.close());

it.each(CASES)('reads %j exactly or not at all', async (type, good, bad) => {
  const expected = { ...good, ...Object.fromEntries([...bad, ...NOTHING].map((text) => [text, null])) };
  const texts = `SELECT explode(array(${Object.keys(expected).map(sql.string)})) AS t`;
  const rows = await session.sql(
    `SELECT t, ${sql.format('v', type)} AS v FROM (SELECT t, ${sql.parse('t', type)} AS v FROM (${texts}))`,
  );
  expect(Object.fromEntries(rows.map((row) => [row.t, row.v]))).toEqual(expected);
});

it('keeps any text as text, in names and inside JSON too', async () => {
  const text = `'; --\\ \\% \\u0041 \${env:HOME} :name ? "\0\n\u001f\u00a0😀`;
  const name = 'a`b ${env:HOME}';
  const fields = [
    { name: 'a"b', type: arrayOf(STRING) },
    { name: 'n', type: arrayOf(INTEGER) },
    { name: 'd', type: decimal(3, 2) },
  ];
  const type = arrayOf({ kind: 'Struct', fields });
  const value = `array(struct(array(${sql.string(text)}, NULL), array(1, 9007199254740993), 1.5), NULL)`;
  const [row] = await session.sql(
    `SELECT ${sql.format('v', type)} AS ${sql.identifier(name)} FROM (SELECT CAST(${value} AS ${sql.type(type)}) AS v)`,
  );
  expect(JSON.parse(row[name])).toEqual([{ 'a"b': [text, null], n: [1, '9007199254740993'], d: '1.50' }, null]);
});
