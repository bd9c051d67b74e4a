import clsx from 'clsx';
import type { RunSummary } from '@/lib/studio/engine/summary';
import { walkOn, type Findings } from '@/lib/studio/trace';
import type { Exit } from '@/lib/trace/exits';
import type { Fate } from '@/lib/trace/fate';
import { showRule } from '../results/rules';
import { Badge } from '../ui/Badge';
import { LinkButton } from '../ui/Button';
import { Section } from '../ui/Field';
import { formatCount, plural } from '../ui/format';
import { TONES, type Tone } from '../ui/styles';
import { ValueText } from '../ui/ValueText';
import { crumbOf } from './crumbs';
import { TraceGrid } from './TraceGrid';

const PARTITIONS: Record<Fate['partition'], [string, Tone]> = {
  AGGREGATED: ['Aggregated', 'ok'],
  PASS_THROUGH: ['Passed through', 'ok'],
  FILTERED: ['Filtered', 'warn'],
  ERROR: ['Error', 'danger'],
  UNREACHED: ['Never reached', 'neutral'],
  OUT_OF_EPOCH: ['Another epoch', 'neutral'],
};

function ExitCard({ exit, entity, upstream }: { exit: Exit; entity: string; upstream: boolean }) {
  const filtered = exit.outcome === 'FILTERED';
  const onReading = exit.at[0] === 'source';
  const attribute = /^\S+?(?=[ :])/.exec(exit.detail ?? '')?.[0];
  const lines = [
    ['Rule', !onReading && exit.rule],
    ['With its values', !onReading && exit.filled !== exit.rule && exit.filled],
    [onReading ? 'Problem' : 'Found', exit.detail],
  ].filter((line): line is [string, string] => !!line[1]);
  return (
    <div className="overflow-hidden rounded-md border text-xs">
      <div
        className={clsx(
          'flex items-center justify-between gap-2 px-2 py-1 font-medium',
          TONES[filtered ? 'warn' : 'danger'],
        )}
      >
        <span>
          {filtered ? 'Filtered' : exit.outcome} at {upstream && `${exit.mapping} › `}
          {exit.step}
          {exit.rows > 1 && `, ${plural(exit.rows, 'row')}`}
        </span>
        <LinkButton className="shrink-0" onClick={() => showRule(onReading ? { entity, attribute } : exit)}>
          Show the rule
        </LinkButton>
      </div>
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-1 p-2">
        {lines.map(([term, text]) => (
          <div key={term} className="contents">
            <dt className="text-faint">{term}</dt>
            <dd className="font-mono break-words">{text}</dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

/** What became of one record. */
export function FateView({ run, fate }: { run: RunSummary; fate: NonNullable<Findings['fate']> }) {
  const { entity, id, exits, reached, values } = fate;
  const [label, tone] = PARTITIONS[fate.partition];
  return (
    <>
      <div className="flex flex-col gap-1 border-b px-3 py-2.5">
        <p className="text-muted text-xs break-words">
          <span className="text-ink font-medium">{entity}</span> · {fate.file && `${fate.file}, `}record{' '}
          {formatCount(fate.record)}
        </p>
        <div className="flex flex-wrap items-center gap-2">
          <h2 className="min-w-0 text-lg font-semibold break-words">{fate.key}</h2>
          <Badge tone={tone}>{label}</Badge>
          {fate.split && <Badge tone="accent">Split: its rows went different ways</Badge>}
        </div>
        {(reached > 0 || !exits.length) && <p className="text-muted">{fate.reason}</p>}
        {exits.map((exit, at) => (
          <ExitCard key={at} exit={exit} entity={entity} upstream={exit.mapping !== run.mapping} />
        ))}
      </div>
      {reached > 0 && (
        <TraceGrid
          title="Output"
          label="output rows reached"
          count={reached}
          hint="Click a cell to trace it"
          run={run.id}
          rows={{ kind: 'reached', entity, id }}
          onActivate={(cell) => walkOn(crumbOf(run, undefined, cell))}
        />
      )}
      {values && (
        <Section title="The record">
          <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-4 gap-y-1.5 text-xs">
            {Object.entries(values).map(([name, value]) => (
              <div key={name} className="contents">
                <dt className="text-muted">{name}</dt>
                <dd className="break-words whitespace-pre-wrap">
                  <ValueText value={value} />
                </dd>
              </div>
            ))}
          </dl>
        </Section>
      )}
    </>
  );
}
