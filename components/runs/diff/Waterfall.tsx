import clsx from 'clsx';
import type { Value } from '@/lib/engine/engine';
import { MOVES, type Explanation } from '@/lib/evidence/diff/explanation';
import { formatCount, shortText } from '../../ui/format';

export const signed = (amount: Value): string => `${Number(amount) > 0 ? '+' : ''}${shortText(amount)}`;

/** From the earlier value to the later, by what the rows that entered, left and changed add. Only the drawing is inexact. */
export function Waterfall({ explanation: { before, after, totals } }: { explanation: Explanation }) {
  const moves = MOVES.filter((move) => totals[move].counted > 0);
  const levelAfter = (count: number) =>
    moves.slice(0, count).reduce((sum, move) => sum + Number(totals[move].contribution), Number(before));
  const bars = [
    { label: 'Before', text: shortText(before ?? 0), from: 0, to: Number(before), fill: 'bg-line-strong' },
    ...moves.map((move, at) => ({
      label: `${formatCount(totals[move].counted)} ${move}`,
      text: signed(totals[move].contribution),
      from: levelAfter(at),
      to: levelAfter(at + 1),
      fill: Number(totals[move].contribution) < 0 ? 'bg-danger' : 'bg-ok',
    })),
    { label: 'After', text: shortText(after ?? 0), from: 0, to: Number(after), fill: 'bg-accent' },
  ];
  const levels = bars.flatMap(({ from, to }) => [from, to]);
  const least = Math.min(...levels);
  const share = (amount: number) => `${(100 * amount) / (Math.max(...levels) - least || 1)}%`;
  return (
    <ol
      aria-label="Waterfall"
      className="grid grid-cols-[auto_1fr_auto] gap-x-3 gap-y-1 px-3 pt-1 pb-3 text-xs tabular-nums"
    >
      {bars.map(({ label, text, from, to, fill }) => (
        <li key={label} className="col-span-3 grid grid-cols-subgrid items-center">
          <span className="text-muted">{label}</span>
          <span className="relative h-3.5">
            <span
              className={clsx('absolute inset-y-0 min-w-0.5 rounded-xs', fill)}
              style={{ left: share(Math.min(from, to) - least), width: share(Math.abs(to - from)) }}
            />
          </span>
          <span className="text-right font-medium">{text}</span>
        </li>
      ))}
    </ol>
  );
}
