import { ArrowLeft, CircleAlert } from 'lucide-react';
import { useCallback, useState } from 'react';
import type { Verification } from '@/lib/evidence/verify/verification';
import { titleOf } from '@/lib/evidence/words';
import { useEngine } from '@/lib/studio/engine/client';
import { useHistory, type PastRun } from '@/lib/studio/runs/history';
import { seatRun, type OpenedRun } from '@/lib/studio/runs/seats';
import { resultTabs } from '../results/tabs';
import { RunTab } from '../results/RunTab';
import { StepRows } from '../results/StepRows';
import { useEngineAnswer } from '../results/useEngineAnswer';
import { Banner } from '../ui/Banner';
import { IconButton } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { ProgressBar } from '../ui/ProgressBar';
import { Tabs } from '../ui/Tabs';
import { DiffView } from './diff/DiffView';
import { StatusBadge, timeOf } from './facts';
import { RunActions, Verdict } from './RunActions';
import { RunDetails } from './RunDetails';

interface RunProps {
  past: PastRun;
  all: PastRun[];
}

function Contents({ past, all, run, manifest }: RunProps & OpenedRun) {
  const [tab, setTab] = useState<string>(run.status === 'FAILED' ? 'errors' : 'output');
  const kept = resultTabs(run).filter(({ value }) => value !== 'output' || run.status !== 'FAILED');
  const compare = run.status === 'FAILED' ? [] : [{ value: 'compare', label: 'Compare' }];
  return (
    <>
      {run.reason && (
        <Banner tone={run.status === 'FAILED' ? 'danger' : 'warn'}>
          {run.reason}
          {run.status === 'FAILED' && ' A failed run keeps no output.'}
        </Banner>
      )}
      {[...run.notices, ...(run.traceNotices ?? [])].map((notice) => (
        <Banner key={notice}>{notice}</Banner>
      ))}
      <Tabs
        label="The run"
        value={tab}
        onChange={setTab}
        tabs={[...kept, ...compare, { value: 'details', label: 'Details' }]}
      >
        {tab === 'output' && <StepRows run={run} />}
        {(tab === 'errors' || tab === 'filtered' || tab === 'ledger') && <RunTab run={run} tab={tab} />}
        {tab === 'compare' && <DiffView after={past} all={all} />}
        {tab === 'details' && <RunDetails manifest={manifest} />}
      </Tabs>
    </>
  );
}

function Opening({ past, all }: RunProps) {
  const { answer, failure } = useEngineAnswer(useCallback(() => seatRun('shown', past), [past]));
  if (failure)
    return (
      <EmptyState icon={CircleAlert} title="This run cannot be opened">
        {failure}
      </EmptyState>
    );
  return answer ? (
    <Contents past={past} all={all} {...answer} />
  ) : (
    <ProgressBar label="Opening the run" className="m-3" />
  );
}

export function RunPage({ past, all }: RunProps) {
  const [found, setFound] = useState<Verification>();
  const generation = useEngine((state) => state.generation);
  const { facts } = past;
  return (
    <>
      <div className="flex h-9 shrink-0 items-center gap-1.5 border-b px-1.5">
        <IconButton
          icon={ArrowLeft}
          size="sm"
          label="All runs"
          onClick={() => useHistory.setState({ chosen: undefined })}
        />
        <h2 className="truncate font-medium">{titleOf(facts)}</h2>
        <StatusBadge status={facts.status} />
        <span className="text-muted min-w-0 flex-1 truncate text-xs tabular-nums">{timeOf(facts)}</span>
        <RunActions past={past} onVerified={setFound} />
      </div>
      {found && <Verdict found={found} onClose={() => setFound(undefined)} />}
      <Opening key={generation} past={past} all={all} />
    </>
  );
}
