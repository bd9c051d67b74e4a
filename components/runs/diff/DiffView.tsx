import { CircleAlert, Equal, GitCompareArrows } from 'lucide-react';
import { useCallback, useState } from 'react';
import { Panel } from 'react-resizable-panels';
import { titleOf } from '@/lib/evidence/words';
import { callEngine } from '@/lib/studio/engine/client';
import type { PastRun } from '@/lib/studio/runs/history';
import { seatRun } from '@/lib/studio/runs/seats';
import { useEngineAnswer } from '../../results/useEngineAnswer';
import { Divider, Split } from '../../shell/Split';
import { Badge } from '../../ui/Badge';
import { Banner } from '../../ui/Banner';
import { EmptyState } from '../../ui/EmptyState';
import { formatCount, plural } from '../../ui/format';
import { ProgressBar } from '../../ui/ProgressBar';
import { Select } from '../../ui/Select';
import { timeOf } from '../facts';
import { CHANGE_TONES, DiffGrid, type Picked } from './DiffGrid';
import { Why } from './Why';
import { YamlChanges } from './YamlChanges';

function Comparison({ before }: { before: PastRun }) {
  const [picked, setPicked] = useState<Picked>();
  const ask = useCallback(
    async (signal: AbortSignal) => {
      await seatRun('baseline', before);
      return callEngine('compareRuns', [], { signal });
    },
    [before],
  );
  const { answer: diff, failure } = useEngineAnswer(ask);
  if (failure)
    return (
      <EmptyState icon={CircleAlert} title="These runs cannot be compared">
        {failure}
      </EmptyState>
    );
  if (!diff) return <ProgressBar label="Comparing" className="m-3" />;
  const { counts, added_columns: added, removed_columns: removed, yaml } = diff;
  const notices = [
    ...diff.notices,
    ...(added.length > 0 ? [`New columns: ${added.join(', ')}.`] : []),
    ...(removed.length > 0 ? [`Columns that are gone: ${removed.join(', ')}.`] : []),
  ];
  const differs = counts.added + counts.removed + counts.changed > 0;
  return (
    <>
      <div className="text-muted flex h-8 shrink-0 items-center gap-1.5 border-b px-3 text-xs">
        {(['changed', 'added', 'removed', 'unchanged'] as const).map((change) => (
          <Badge key={change} tone={counts[change] > 0 ? CHANGE_TONES[change] : 'neutral'}>
            {formatCount(counts[change])} {change}
          </Badge>
        ))}
        {differs && <span className="ml-auto truncate">Click a cell to see why it changed</span>}
      </div>
      {notices.length > 0 && <Banner>{notices.join(' ')}</Banner>}
      <div className="min-h-0 flex-1">
        <Split orientation="vertical">
          <Panel id="changes" minSize={90}>
            {differs ? (
              <DiffGrid diff={diff} picked={picked} onPick={setPicked} />
            ) : (
              <EmptyState icon={Equal} title="No row differs">
                Both runs have the same {plural(counts.unchanged, 'row')}.
              </EmptyState>
            )}
          </Panel>
          {(picked || yaml.length > 0) && <Divider label="Resize the explanation" />}
          {(picked || yaml.length > 0) && (
            <Panel id="why" defaultSize="62%" minSize={90}>
              <section aria-label="Why it changed" tabIndex={0} className="h-full overflow-y-auto">
                {picked && <Why key={`${picked.pair} ${picked.column}`} picked={picked} />}
                <YamlChanges changes={yaml} />
              </section>
            </Panel>
          )}
        </Split>
      </div>
    </>
  );
}

/** The run on show against another: at first, the one of its mapping that came before it. */
export function DiffView({ after, all }: { after: PastRun; all: PastRun[] }) {
  const others = all.filter((run) => run !== after && run.facts.status !== 'FAILED');
  const alike = others.filter(({ facts }) => facts.mapping === after.facts.mapping);
  const [key, setKey] = useState(
    (alike.find(({ facts }) => facts.started_at < after.facts.started_at) ?? alike.at(-1))?.key,
  );
  const before = others.find((run) => run.key === key);
  return (
    <div className="flex h-full flex-col">
      {others.length > 0 && (
        <div className="text-muted flex h-9 shrink-0 items-center gap-2 border-b px-3 text-xs whitespace-nowrap">
          What differs from
          <Select
            aria-label="The run to compare with"
            value={before?.key}
            onChange={setKey}
            options={others.map((run) => ({ value: run.key, label: `${titleOf(run.facts)} · ${timeOf(run.facts)}` }))}
          />
        </div>
      )}
      {before ? (
        <Comparison key={before.key} before={before} />
      ) : (
        <EmptyState icon={GitCompareArrows} title={`No other run of ${after.facts.mapping}`}>
          Change the data, the epoch or the mapping, and press Run again. Then see here which rows changed, and why.
        </EmptyState>
      )}
    </div>
  );
}
