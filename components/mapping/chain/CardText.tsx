import clsx from 'clsx';
import { formatCount } from '@/components/ui/format';
import type { Card } from './picture';

const MOST_LINES = 5;

/** Lets a long name break at its underscores and dots before it breaks anywhere else. */
const breakable = (text: string) => text.split(/(?<=[_.(])/).flatMap((part, index) => [part, <wbr key={index} />]);

/** One expression wraps. Of several lines each is cut short, and the last that fits says how many more there are. */
export function Lines({ card: { lines } }: { card: Card }) {
  const style = 'text-muted text-2xs mt-0.5 px-2 font-mono';
  if (lines.length === 1)
    return <div className={clsx(style, 'line-clamp-(--lines) wrap-anywhere')}>{breakable(lines.join())}</div>;
  return (
    <div className={clsx(style, 'max-h-[calc(var(--lines)*16px)] overflow-hidden')}>
      {lines.slice(0, MOST_LINES).map((line, at) => (
        <div key={at} className="flex gap-1">
          <span className="mr-auto truncate">{line}</span>
          {at < lines.length - 1 && (
            <span data-more={at + 1} className="text-faint hidden">
              +{lines.length - 1 - at}
            </span>
          )}
        </div>
      ))}
    </div>
  );
}

export function Rows({ card: { metrics, traced }, outdated }: { card: Card; outdated: boolean }) {
  if (!metrics) return <span className="text-faint mr-auto min-w-11 text-base">–</span>;
  const all = formatCount(metrics.rows_out);
  return (
    <span className={clsx('mr-auto min-w-11 truncate tabular-nums', outdated && 'text-faint')}>
      <span className={clsx('text-base font-semibold', traced !== undefined && 'text-trace')}>
        {traced === undefined ? all : formatCount(traced)}
      </span>{' '}
      <span className={clsx('text-faint text-2xs', traced === undefined && '@max-[135px]:hidden')}>
        {traced === undefined ? (metrics.rows_out === 1 ? 'row' : 'rows') : `of ${all}`}
      </span>
    </span>
  );
}

export const grainText = (grain: string): string => (grain === 'all rows' ? 'one for all' : `per ${grain}`);

/** All that a narrow card may cut short. */
export function Summary({ card: { title, lines, level, grain } }: { card: Card }) {
  return (
    <div className="flex flex-col gap-0.5 py-0.5 wrap-anywhere">
      <p className="font-semibold">{title}</p>
      <p className="text-muted text-2xs line-clamp-12 font-mono whitespace-pre-line">{lines.join('\n')}</p>
      <p className="text-faint">{[level, grainText(grain)].filter(Boolean).join(', ')}</p>
    </div>
  );
}
