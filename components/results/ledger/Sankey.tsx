import clsx from 'clsx';
import { useEffect, useState, type ReactNode } from 'react';
import type { Ledger } from '@/lib/run/result';
import { sankeyOf } from '@/lib/run/sankey';
import { formatCount } from '../../ui/format';
import { describeFlow, type Flow } from './flows';

const FILLS = { next: 'fill-accent', output: 'fill-accent', filtered: 'fill-warn-fill', errors: 'fill-danger' };
const ENDS = { output: 'In the output', filtered: 'Filtered', errors: 'Errors' };
const LETTER_WIDTH = 6.6;

const clipped = (text: string, room: number): string =>
  text.length * LETTER_WIDTH <= room ? text : `${text.slice(0, Math.floor(room / LETTER_WIDTH) - 1)}…`;

interface TargetProps {
  flow: Flow;
  onOpen(flow: Flow): void;
  /** Text beside the shape, which takes clicks too. */
  label: ReactNode;
  children: ReactNode;
}

function Target({ flow, onOpen, label, children }: TargetProps) {
  return (
    <g onClick={() => onOpen(flow)} className="group cursor-pointer">
      <title>{describeFlow(flow)}</title>
      <g
        role="button"
        tabIndex={0}
        aria-label={describeFlow(flow)}
        onKeyDown={(event) => {
          if (event.key !== 'Enter' && event.key !== ' ') return;
          // Or the same key would go on to press the button that takes the focus.
          event.preventDefault();
          onOpen(flow);
        }}
      >
        {children}
      </g>
      {label}
    </g>
  );
}

/** Where a run's input records went. Every band, and every end, opens its records. */
export function Sankey({ ledger, onOpen }: { ledger: Ledger; onOpen(flow: Flow): void }) {
  const [box, setBox] = useState<HTMLDivElement | null>(null);
  const [room, setRoom] = useState(0);
  useEffect(() => {
    if (!box) return;
    const observer = new ResizeObserver(() => setRoom(box.clientWidth));
    observer.observe(box);
    return () => observer.disconnect();
  }, [box]);
  const { width, height, steps, bands, ends } = sankeyOf(ledger, Math.min(room, 1100));
  return (
    <div ref={setBox} className="overflow-x-auto">
      <svg
        role="group"
        aria-label="Where the records went"
        width={Math.floor(width)}
        height={height}
        className="text-xs tabular-nums"
      >
        {bands.map((band) => (
          <Target
            key={`${band.to} ${band.step}`}
            flow={band}
            onOpen={onOpen}
            label={
              FILLS[band.to] !== FILLS.next && (
                <text
                  {...band.label}
                  className={clsx(
                    band.to === 'errors' ? 'fill-danger' : 'fill-warn',
                    'font-medium group-hover:underline',
                  )}
                >
                  {formatCount(band.records)} {band.to === 'errors' ? 'failed' : 'filtered'}
                </text>
              )
            }
          >
            <path
              d={band.path}
              stroke="transparent"
              strokeWidth={8}
              className={clsx(
                FILLS[band.to],
                'transition-opacity group-hover:opacity-85',
                FILLS[band.to] === FILLS.next ? 'opacity-20 group-hover:opacity-35!' : 'opacity-55',
              )}
            />
          </Target>
        ))}
        {steps.map(({ step, records, room: fits, ...node }) => (
          <g key={step} className="pointer-events-none">
            <rect {...node} rx={2} className="fill-accent" />
            <text x={node.x} y={node.y - 22} className="fill-ink font-medium">
              {clipped(step, fits)}
            </text>
            <text x={node.x} y={node.y - 7} className="fill-muted">
              {formatCount(records)} in
            </text>
          </g>
        ))}
        {ends.map(({ to, records, ...node }) => (
          <Target
            key={to}
            flow={{ to, records }}
            onOpen={onOpen}
            label={
              <text x={node.x + 14} y={node.y + node.height / 2 + 12} className="fill-muted">
                {formatCount(records)}
              </text>
            }
          >
            <rect {...node} rx={2} className={FILLS[to]} />
            <text
              x={node.x + 14}
              y={node.y + node.height / 2 - 3}
              className="fill-ink font-medium group-hover:underline"
            >
              {ENDS[to]}
            </text>
          </Target>
        ))}
      </svg>
    </div>
  );
}
