import { expect, it } from 'vitest';
import { tableOf } from '../gestures/table';
import { bench } from '../testing/bench';
import { linksOf } from './links';
import { foundRows, treeRows } from './tree';

const table = tableOf(
  bench({
    morphisms: [{ name: 'buyer', type: 'TRAVERSE', path: 'customer' }],
    projections: [
      { name: 'label', source: `UPPER(customer.name) || Order."Gift Note" || 'total'`, aggregation: 'MAX' },
      { name: 'open', source: 'total', aggregation: 'SUM', where: "status = 'OPEN' AND total > 0" },
      { name: 'units', source: 'lines.quantity +', aggregation: 'SUM' },
    ],
  }).subject(),
);
const drawn = (toggled: [string, boolean][]) =>
  linksOf(table, treeRows(table.model, table.scope, new Map(toggled))).map(
    ({ from, column, steering, faulty }) => `${from} ${steering ? '..' : '--'} ${column}${faulty ? '!' : ''}`,
  );

it('draws a line from each field that a column reads, even in half-typed text', () => {
  expect(drawn([['lines.', true]])).toEqual([
    'customer.name -- 0',
    '"Gift Note" -- 0',
    'total -- 1',
    'status .. 1',
    'lines.quantity -- 2!',
  ]);
});

it('starts a line at the closed branch that hides its field', () => {
  expect(drawn([['customer.', false]])).toEqual(expect.arrayContaining(['customer. -- 0', 'lines. -- 2!']));
});

it('finds fields in scope before those further off, and does not walk back the way it came', () => {
  const found = (text: string) => foundRows(table.model, table.scope, text).map(({ id }) => id);
  expect(found('NAME')).toEqual(['customer.name', 'customer.region.name']);
  expect(found('total')).toEqual(['total']);
});
