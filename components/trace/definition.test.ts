import { expect, test } from 'vitest';
import { definitionOf } from './definition';

const mapping = {
  morphisms: [
    { name: 'price', type: 'DERIVE', fields: [{ name: 'net', source: 'gross - tax' }] },
    { name: 'daily', type: 'AGGREGATE', fields: [{ name: 'net', source: 'net', aggregation: 'SUM', where: 'paid' }] },
    { name: 'running', type: 'WINDOW', fields: [{ name: 'so_far', source: 'net', function: 'SUM' }] },
  ],
  projections: [
    { name: 'revenue', source: 'net' },
    { name: 'net', source: 'so_far' },
    { name: 'twice', source: 'net * 2' },
  ],
};

test.each([
  [undefined, 'revenue', 'SUM(net) where paid'],
  [undefined, 'net', 'SUM(net) over a window'],
  [undefined, 'twice', 'net * 2'],
  ['price', 'net', 'gross - tax'],
  ['price', 'gross', undefined],
])('after %s, %s is %s', (step, column, definition) => {
  expect(definitionOf(mapping, step, column)).toBe(definition);
});

test('a projection does not read the one before it', () => {
  const projections = mapping.projections.toReversed();
  expect(definitionOf({ ...mapping, projections }, undefined, 'revenue')).toBe('SUM(net) where paid');
});
