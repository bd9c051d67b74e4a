import { parseEpoch } from '../../compiler/epoch';
import { DATE } from '../../expression/types';
import { MOST_EPOCHS } from '../../run/epochs';
import { WrongCall } from '../command';

/** How much of a date names each period. */
export const PERIODS = { day: 10, month: 7, year: 4 };
export type Period = keyof typeof PERIODS;

const DAY_MS = 86_400_000;

/** The epochs that a range is made of. Without a `period`, they are as long as the range's shorter end. */
export function epochsIn(range: string | undefined, period?: Period): string[] {
  const { first, last } = parseEpoch(range ?? '', DATE) ?? {};
  if (first?.kind !== 'literal' || last?.kind !== 'literal')
    throw new WrongCall('--backfill needs an --epoch of dates, such as 2024-12-01..2024-12-15.');
  const ends = (range ?? '').split('..').map((end) => end.trim().length);
  const length = period ? PERIODS[period] : ends.length === 1 ? PERIODS.day : Math.min(PERIODS.day, Math.max(...ends));
  const [from, to] = [Date.parse(first.text ?? ''), Date.parse(last.text ?? '')];
  const epochAt = (time: number): string => new Date(time).toISOString().slice(0, length);
  if (epochAt(from - DAY_MS) === epochAt(from) || epochAt(to + DAY_MS) === epochAt(to))
    throw new WrongCall(`${range} is not made of whole ${period}s.`);
  const epochs = new Set<string>();
  for (let time = from; time <= to && epochs.size <= MOST_EPOCHS; time += DAY_MS) epochs.add(epochAt(time));
  if (epochs.size > MOST_EPOCHS) throw new WrongCall(`A backfill runs at most ${MOST_EPOCHS} epochs.`);
  return [...epochs];
}
