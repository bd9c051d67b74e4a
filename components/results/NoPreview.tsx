import { CircleAlert, CirclePause, Workflow } from 'lucide-react';
import { useCompilation } from '@/lib/studio/compilation';
import { useEngine } from '@/lib/studio/engine/client';
import { CANCELLED, cancelPreview, retryPreview, usePreview } from '@/lib/studio/preview';
import { select, useSelection } from '@/lib/studio/selection';
import { Banner } from '../ui/Banner';
import { Button } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { ProgressBar } from '../ui/ProgressBar';
import { ProblemList } from './ProblemList';

/** What the preview is doing, in words. */
export function useProgress() {
  const progress = usePreview((state) => state.progress);
  const starting = useEngine((state) => state.state === 'starting');
  return {
    label: starting ? 'Starting the engine' : (progress?.label ?? 'Running'),
    fraction: progress?.fraction,
    starting,
  };
}

function Running() {
  const { label, fraction, starting } = useProgress();
  return (
    <EmptyState title={`${label}…`} actions={!starting && <Button onClick={cancelPreview}>Cancel</Button>}>
      <ProgressBar label={label} fraction={fraction} className="mx-auto my-2 w-56" />
      It all runs in this tab. Your data goes nowhere.
    </EmptyState>
  );
}

/** Why there is nothing to show yet, and what to do about it. */
export function NoPreview() {
  const { busy, failure } = usePreview();
  const name = useSelection((state) => state.mapping);
  const compilation = useCompilation((state) => state.compilation);
  const blockers = compilation?.mappings.get(name ?? '')?.blockers ?? compilation?.diagnostics ?? [];
  if (busy || !compilation) return <Running />;
  if (failure?.code === CANCELLED) {
    return (
      <EmptyState
        icon={CirclePause}
        title="The preview was cancelled"
        actions={<Button onClick={retryPreview}>Preview again</Button>}
      />
    );
  }
  if (failure) {
    const aboutData = failure.code !== undefined && !/EPOCH|ROWS|SNAPSHOTS|MEMORY/.test(failure.code);
    const actions = (
      <>
        {aboutData && <Button onClick={() => select({ view: 'data' })}>Show the data</Button>}
        <Button onClick={retryPreview}>Try again</Button>
      </>
    );
    return (
      <EmptyState icon={CircleAlert} title={`${name} could not run`} actions={actions}>
        <p role="alert" className="whitespace-pre-line">
          {failure.message} {failure.code && <span className="text-2xs text-faint font-mono">{failure.code}</span>}
        </p>
      </EmptyState>
    );
  }
  if (blockers.length) {
    return (
      <div className="flex h-full flex-col">
        <Banner>The preview runs as soon as {blockers.length === 1 ? 'this is' : 'these are'} mended.</Banner>
        <ProblemList problems={blockers} />
      </div>
    );
  }
  return (
    <EmptyState icon={Workflow} title="Nothing to preview">
      A mapping’s output, errors and ledger show here as you build it.
    </EmptyState>
  );
}
