import { parseEpoch } from '../../compiler/epoch';
import { Refusal } from '../../engine/refusal';
import { DATE } from '../../expression/types';
import { MOST_EPOCHS } from '../../run/epochs';
import type { Status } from '../../run/result';
import { WrongCall } from '../command';
import { tableText } from '../table-text';
import type { Terminal } from '../terminal';
import { summaryOf, type Recorded } from './summary';

/** How much of a date names each period. */
export const PERIODS = { day: 10, month: 7, year: 4 };
export type Period = keyof typeof PERIODS;

const DAY_MS = 86_400_000;

/** The epochs that a range is made of. Without a `period`, they are days, or the finer unit of a range's two ends. */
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

/** Runs each epoch in turn. One that fails, or is refused, does not stop the others. */
export async function backfill(
  epochs: string[],
  record: (epoch: string) => Promise<Recorded>,
  terminal: Terminal,
): Promise<0 | 1> {
  const runs: (Partial<ReturnType<typeof summaryOf>> & { status: Status })[] = [];
  for (const epoch of epochs) {
    try {
      runs.push(summaryOf(await record(epoch)));
    } catch (error) {
      if (!(error instanceof Refusal) || ['FILE_ERROR', 'PUBLISH_FAILED'].includes(error.code)) throw error;
      runs.push({ status: 'FAILED', epoch, reason: `${error.code}: ${error.message}` });
    }
  }
  for (const notice of new Set(runs.flatMap(({ notices = [] }) => notices))) terminal.note(notice);
  const status = ['FAILED', 'PARTIAL'].find((worst) => runs.some((each) => each.status === worst)) ?? 'SUCCESS';
  const rows = runs.map((each) =>
    [each.epoch, each.status, each.input_records, each.output_rows, each.error_records, each.run_id].map(
      (cell) => cell ?? '',
    ),
  );
  await terminal.answer({ status, runs }, () =>
    [
      tableText(['epoch', 'status', 'records', 'output rows', 'errors', 'run'], rows),
      ...runs.flatMap(({ epoch, reason }) => (reason ? [`${epoch}: ${reason}`] : [])),
    ].join('\n'),
  );
  return status === 'FAILED' ? 1 : 0;
}
