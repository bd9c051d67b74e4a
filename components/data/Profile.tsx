import { formatCount } from '@/components/ui/format';
import type { ColumnProfile } from '@/lib/sources/profile';

const HEIGHT = 20;
const BAR = 8;

function Histogram({ name, histogram: { kind, bars } }: { name: string; histogram: ColumnProfile['histogram'] }) {
  const most = Math.max(1, ...bars.map(({ count }) => count));
  const label = `${kind === 'ranges' ? 'Spread' : 'Most common values'} of ${name}`;
  return (
    <svg role="img" aria-label={label} width={12 * BAR} height={HEIGHT} className="block">
      {bars.map(({ label: text, count }, index) => {
        const height = count === 0 ? 0 : Math.max(2, (count / most) * HEIGHT);
        return (
          <g key={index} className="fill-accent/60 hover:fill-accent">
            {count > 0 && <title>{`${text}: ${formatCount(count)}`}</title>}
            <rect x={index * BAR} width={BAR} height={HEIGHT} fill="transparent" />
            <rect
              x={index * BAR}
              y={HEIGHT - height}
              width={BAR - (kind === 'ranges' ? 0.5 : 2)}
              height={height}
              rx={1}
            />
          </g>
        );
      })}
    </svg>
  );
}

/** Never rounds a few nulls to none, or most to all. */
function share(part: number, whole: number): string {
  if (part === 0 || part === whole) return part === 0 ? '0' : 'all';
  const percent = Math.round((part / whole) * 100);
  return percent < 1 ? '<1%' : percent > 99 ? '>99%' : `${percent}%`;
}

export const TABLE =
  'w-full table-fixed border-collapse text-left [&_td]:px-2 [&_th]:px-2 [&_tr]:border-b [&_thead_th]:text-faint [&_thead_th]:h-7 [&_thead_th]:text-xs [&_thead_th]:font-medium';

export const ProfileHeadings = () => (
  <>
    <th className="w-14 text-right">Nulls</th>
    <th className="w-20 text-right">Distinct</th>
    <th className="w-48">Range</th>
    <th className="w-28">Values</th>
  </>
);

export function ProfileCells({ name, profile }: { name: string; profile: ColumnProfile }) {
  const { records, nulls, unreadable, distinct, min, max, histogram } = profile;
  const range = min === max ? min : `${min} – ${max}`;
  return (
    <>
      <td
        className="text-muted text-right text-xs tabular-nums"
        title={`${formatCount(nulls)} of ${formatCount(records)}`}
      >
        {share(nulls, records)}
      </td>
      <td className="text-muted text-right text-xs tabular-nums">{formatCount(distinct)}</td>
      <td className="text-muted text-xs tabular-nums">
        <div className="truncate" title={range}>
          {range}
        </div>
        {unreadable > 0 && <div className="text-danger truncate">{formatCount(unreadable)} not of this type</div>}
      </td>
      <td>
        <Histogram name={name} histogram={histogram} />
      </td>
    </>
  );
}
