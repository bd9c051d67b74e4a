import { expect, it } from 'vitest';
import { sharedFixes } from '../problems';
import { bench } from '../testing/bench';
import { cardsOf, repeatsOf } from './picture';

const fannedOut = bench({
  morphisms: [
    { name: 'open', type: 'FILTER', predicate: "status = 'CLOSED'" },
    { name: 'each_line', type: 'TRAVERSE', path: 'lines' },
  ],
  projections: [
    { name: 'sum', source: 'total', aggregation: 'SUM' },
    { name: 'mean', source: 'total', aggregation: 'AVG' },
  ],
}).subject();

it('puts each problem on the step at fault, and draws the chain all the same', () => {
  expect(
    cardsOf(fannedOut).map(({ title, grain, problems }) => [title, grain, ...problems.map(({ code }) => code)]),
  ).toEqual([
    ['Order', 'Order'],
    ['open', 'Order', 'IMPOSSIBLE_VALUE'],
    ['each_line', 'Order × Line'],
    ['Summary', 'all rows', 'FAN_OUT', 'FAN_OUT'],
  ]);
});

it('draws a hop once, however many columns it repeats a value for', () => {
  expect(repeatsOf(fannedOut)).toEqual([{ from: 2, to: 3, hop: 'lines', values: ['total'] }]);
});

it('matches counts and a trace to steps by name, so that a new step has none', () => {
  const counted = (step: string, rows: number) => ({
    step,
    rows_in: 0,
    rows_out: rows,
    filtered: 0,
    errors: 0,
    warnings: {},
    records_filtered: 0,
    records_failed: 0,
    balanced: true,
  });
  const cards = cardsOf(fannedOut, { metrics: [counted('read', 10), counted('each_line', 40)], traced: { read: 2 } });
  expect(cards.map(({ share, traced }) => [share, traced])).toEqual([
    [0.25, 2],
    [undefined, undefined],
    [1, undefined],
    [undefined, undefined],
  ]);
});

it('mends with one fix all the columns that a hop spoils', () => {
  const shop = bench(fannedOut.mapping.document.value);
  const [once] = sharedFixes(fannedOut.mapping.blockers);
  shop.make(() => ({ changes: once?.changes ?? [] }));
  expect(shop.document().projections.map(({ per }) => per)).toEqual(['Order', 'Order']);
  expect(shop.subject().mapping.blockers).toEqual([]);
});
