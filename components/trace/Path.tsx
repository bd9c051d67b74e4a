import clsx from 'clsx';
import { ChevronLeft } from 'lucide-react';
import { Fragment, useState } from 'react';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import type { StepSummary } from '@/lib/studio/engine/trace-calls';
import { walkOn, type CellsCrumb } from '@/lib/studio/trace';
import { formatCount, plural } from '../ui/format';
import { crumbOf } from './crumbs';
import { TraceGrid } from './TraceGrid';

interface PathProps {
  root: RunSummary;
  crumb: CellsCrumb;
  steps: StepSummary[];
  /** The rows after each step, once they have been counted. */
  counts?: number[];
}

/** The steps that the traced rows came through, last first. Each opens its rows, from which the trace can go on. */
export function Path({ root, crumb, steps, counts = [] }: PathProps) {
  const runOf = (step?: StepSummary) => withUpstream(root).find(({ id }) => id === step?.run);
  const planned = (step: StepSummary) => runOf(step)?.plan.steps.find(({ name }) => name === step.step);
  // Where a mapping groups twice, the earlier groups are what the number is most directly made of.
  const grouped = steps.findLastIndex(
    (step, at) =>
      step.run === crumb.run && planned(step)?.type === 'AGGREGATE' && (counts[at] ?? 0) > (counts.at(-1) ?? 0),
  );
  const [open = grouped, setOpen] = useState<number>();
  const shown = steps[open];
  const run = runOf(shown);
  const isOutput = shown && planned(shown)?.type === 'OUTPUT';
  const names = (isOutput ? run?.plan.columns : shown && planned(shown)?.fields)?.map(({ name }) => name) ?? [];
  return (
    <>
      <div role="group" aria-label="Steps" className="flex flex-wrap items-center gap-y-1 border-b px-3 py-2 text-xs">
        {[...steps.entries()].reverse().map(([index, { mapping, step }]) => (
          <Fragment key={index}>
            {mapping !== (steps[index + 1]?.mapping ?? mapping) && (
              <span className="text-faint basis-full pt-0.5">from {mapping}</span>
            )}
            <button
              type="button"
              aria-expanded={index === open}
              title={`${counts[index] === undefined ? 'The rows' : plural(counts[index], 'row')} after ${step}`}
              onClick={() => setOpen(index === open ? -1 : index)}
              className={clsx(
                'flex h-5.5 items-center gap-1 rounded-md border px-1.5',
                index === open ? 'border-trace bg-trace-soft' : 'hover:bg-hover',
              )}
            >
              {step}{' '}
              <span className="text-trace font-medium tabular-nums">
                {counts[index] === undefined ? '…' : formatCount(counts[index])}
              </span>
            </button>
            {steps[index - 1]?.mapping === mapping && <ChevronLeft className="text-faint size-3" />}
          </Fragment>
        ))}
      </div>
      {shown && run && (
        <TraceGrid
          key={open}
          title={`After ${shown.step}`}
          label={`rows after ${shown.step}`}
          count={counts[open] ?? 0}
          hint="Click a cell to walk back"
          run={crumb.run}
          rows={{ kind: 'steps', cells: crumb.cells, index: open }}
          leading={[...new Set([0, ...shown.fields.map((name) => names.indexOf(name))])].filter((at) => at >= 0)}
          cellClassName={({ column }) => shown.fields.includes(column.name) && 'text-trace font-medium'}
          onActivate={(cell) => walkOn(crumbOf(run, shown.step, cell))}
        />
      )}
    </>
  );
}
