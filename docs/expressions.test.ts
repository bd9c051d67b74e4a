import { afterAll, beforeAll, expect, it } from 'vitest';
import { openNativeEngine } from '../lib/engine/native';
import { entity, errorsOf, mapping, outputOf, runFixture } from '../lib/run/testing/fixture';
import { rowsUnder } from './testing/examples';

let engine;
beforeAll(async () => void (engine = await openNativeEngine()));
afterAll(() => engine.close());

const examples = rowsUnder('language-expressions.md', '| Expression | Gives |');

it('finds the examples', () => expect(examples.length).toBeGreaterThan(20));

it.each(examples)('%s gives %s', async (source, result) => {
  const yaml = entity('One', { id: 'Integer' }) + mapping('One', [], [], [['result', source]]);
  const run = await runFixture(engine, { 'cdme_config.yaml': yaml, 'One.csv': 'id\n1\n' });
  const values = (await outputOf(run)).map((row) => String(row.result));
  expect([...values, ...(await errorsOf(run)).map((error) => error.replace('1 ', ''))]).toEqual([result]);
});
