import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { BASKETS, BY_CITY } from '../../run/testing/baskets';
import { cdme, tempFolder } from '../testing/cli';

const EXAMPLES = path.join(import.meta.dirname, '../../../public/examples');

test("every example's tests pass", async () => {
  let passed = 0;
  for (const { name } of readdirSync(EXAMPLES, { withFileTypes: true }).filter((each) => each.isDirectory())) {
    const { status, json } = await cdme('test', '-p', path.join(EXAMPLES, name), '--json');
    expect([status, json.tests.filter((each) => !each.passed)]).toEqual([0, []]);
    passed += json.passed;
  }
  expect(passed).toBeGreaterThan(2);
}, 60_000);

test('a test that fails, or cannot be read, fails the call', async () => {
  const called = (text) =>
    cdme('test', '-p', tempFolder({ ...BASKETS, 'mappings/m.yaml': BY_CITY, 'tests/t.yaml': text }));
  expect(
    await called(
      'test: { name: t, mapping: m, given: { Basket: [{ id: A, fee: 1 }] }, expect: { output: [{ fees: 2 }] } }',
    ),
  ).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('output: fees is 1, not "2"'),
  });
  expect(await called('tset: [')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('Not read: tests/t.yaml:1'),
  });
}, 60_000);
