import { afterAll, beforeAll, expect, test } from 'vitest';
import { openNativeEngine } from '../../engine/native';
import { entity, errorsOf, mapping, runFixture } from '../../run/testing/fixture';

let engine;
beforeAll(async () => void (engine = await openNativeEngine()));
afterAll(() => engine.close());

test.each([
  ['Decimal(9,2)', 'value * 100 <= 100', 'Decimal(12,6)', '1.000000', '1.000004'],
  ['Decimal(4,2)', 'value + 1 > 0', 'Integer', '123456', '-1'],
  ['Integer', "SUBSTRING('abc', value, 1) = 'a'", 'Decimal(9,2)', '1.00', '2.00'],
])('the rule of a %s, %s, holds as it is written for a %s', async (base, refinement, type, good, bad) => {
  const yaml =
    `${JSON.stringify({ type: { name: 'Ruled', base, refinement } })}\n` +
    entity('A', { id: 'Integer', n: { type, semantic_type: 'Ruled' } }) +
    mapping('A', [], [], [['n', 'n']]);
  const run = await runFixture(engine, { 'cdme_config.yaml': yaml, 'A.csv': `id,n\n1,${good}\n2,${bad}\n` });
  expect(await errorsOf(run)).toEqual(['2 REFINEMENT_FAILED']);
});
