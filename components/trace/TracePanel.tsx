import { ChevronRight, MousePointerClick, X } from 'lucide-react';
import { usePreview } from '@/lib/studio/preview';
import { clearTrace, useTrace, walkBackTo, type Crumb } from '@/lib/studio/trace';
import { Banner } from '../ui/Banner';
import { IconButton, LinkButton } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { ProgressBar } from '../ui/ProgressBar';
import { crumbText } from './crumbs';
import { FateView } from './FateView';
import { Headline } from './Headline';
import { KeySearch } from './KeySearch';
import { Path } from './Path';
import { Sources } from './Sources';

function Breadcrumbs({ trail }: { trail: Crumb[] }) {
  return (
    <nav aria-label="Breadcrumbs" className="bg-subtle border-b px-3 py-1.5 text-xs">
      <ol className="flex flex-wrap items-center gap-x-1 gap-y-0.5">
        {trail.map((crumb, at) => (
          <li key={at} className="flex min-w-0 items-center gap-1">
            {at > 0 && <ChevronRight className="text-faint size-3" />}
            {at < trail.length - 1 ? (
              <LinkButton className="truncate" onClick={() => walkBackTo(at)}>
                {crumbText(crumb)}
              </LinkButton>
            ) : (
              <span aria-current="step" className="truncate font-medium">
                {crumbText(crumb)}
              </span>
            )}
          </li>
        ))}
      </ol>
    </nav>
  );
}

function Findings() {
  const { run, trail, trace, stepRows, fate, failure } = useTrace();
  const crumb = trail.at(-1);
  if (!run || !crumb) {
    return (
      <EmptyState icon={MousePointerClick} title="Where did this number come from?">
        Click any cell of a mapping’s output to see the source rows behind it. Hold Shift to add more cells. Or find a
        record by its key, to see what became of it.
      </EmptyState>
    );
  }
  return (
    <div key={JSON.stringify(crumb)}>
      {crumb.kind === 'cells' && <Headline root={run} crumb={crumb} />}
      {failure && <Banner tone="danger">The trace failed. {failure}</Banner>}
      {!failure && !trace && !fate && <ProgressBar label="Tracing" className="m-3" />}
      {trace?.notices.map((notice) => (
        <Banner key={notice} tone="warn">
          {notice}
        </Banner>
      ))}
      {crumb.kind === 'cells' && trace && <Path root={run} crumb={crumb} steps={trace.steps} counts={stepRows} />}
      {crumb.kind === 'cells' && trace && <Sources root={run} crumb={crumb} sources={trace.sources} />}
      {fate && <FateView run={run} fate={fate} />}
    </div>
  );
}

export function TracePanel() {
  const trail = useTrace((state) => state.trail);
  const traced = useTrace((state) => state.run);
  const previewed = usePreview((state) => state.run);
  const stale = usePreview((state) => state.stale && state.run?.id === traced?.id);
  const run = traced ?? previewed;
  return (
    <section aria-label="Trace" className="flex h-full flex-col">
      {run && (
        <div className="focus-within:border-accent z-20 flex shrink-0 items-center gap-1 border-b pr-1.5 pl-3">
          <KeySearch run={run} />
          {traced && <IconButton icon={X} size="sm" label="Clear the trace" onClick={clearTrace} />}
        </div>
      )}
      {trail.length > 1 && <Breadcrumbs trail={trail} />}
      {stale && <Banner tone="warn">This is a trace of the stale preview.</Banner>}
      <div className="min-h-0 flex-1 overflow-y-auto">
        <Findings />
      </div>
    </section>
  );
}
