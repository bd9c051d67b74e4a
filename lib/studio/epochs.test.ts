import { expect, test } from 'vitest';
import { defaultEpoch, epochChoices } from './epochs';

const counted = (...epochs) => epochs.map((epoch) => ({ epoch, records: 2 }));
const offered = (...epochs) => epochChoices(counted(...epochs)).map(({ epoch, records }) => `${epoch} ${records}`);

test('days are offered with the periods that gather them', () => {
  expect(offered('2023-12-31', '2024-01-01', '2024-01-02')).toEqual([
    ...['2023-12-31..2024-01-02 6', '2024 4', '2023 2', '2024-01 4', '2023-12 2'],
    ...['2024-01-02 2', '2024-01-01 2', '2023-12-31 2'],
  ]);
  expect(offered('batch-1', 'batch-2')).toEqual(['batch-2 2', 'batch-1 2']);
});

test.each([
  ['2024-01', '2024-01'],
  ['2023..2024-01', '2023..2024-01'],
  ['2024-02', '2024-03-01'],
  ['batch-1', '2024-03-01'],
  [undefined, '2024-03-01'],
])('after %s, a mapping starts on %s', (last, wanted) => {
  expect(defaultEpoch(last, counted('2024-01-15', '2024-03-01'))).toBe(wanted);
});
