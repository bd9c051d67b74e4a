import { useCallback } from 'react';
import { chainClass } from '@/lib/compiler/adjoint';
import type { AdjointClass, Plan } from '@/lib/compiler/plan';
import { callEngine } from '@/lib/studio/engine/client';
import { usePreview } from '@/lib/studio/preview';
import { Badge } from '../ui/Badge';
import { Banner } from '../ui/Banner';
import { formatCount } from '../ui/format';
import { Table } from '../ui/Table';
import { Tooltip } from '../ui/Tooltip';
import { useEngineAnswer } from './useEngineAnswer';

const CLASSES: Record<AdjointClass, string> = {
  isomorphism: 'Every row goes through once, so it can be undone as it is.',
  embedding: 'Rows are dropped or multiplied. It is undone by the recorded keys.',
  projection: 'Rows are merged. It is undone by the recorded groups.',
  lossy: 'Rows are both dropped and merged, so the way back needs the recorded keys and groups together.',
};

const IN_SHORT: Record<AdjointClass, string> = {
  isomorphism: 'row for row',
  embedding: 'drops or multiplies rows',
  projection: 'merges rows',
  lossy: 'drops and merges rows',
};

function Class({ of }: { of: AdjointClass }) {
  return (
    <Tooltip content={CLASSES[of]}>
      <Badge tabIndex={0}>{of}</Badge>
    </Tooltip>
  );
}

export function PlanView({ plan }: { plan: Plan }) {
  const { epoch, run, busy, failure } = usePreview();
  // An estimate reads the files, which a preview that failed or was cancelled could not.
  const readable = !!run && !busy && !failure;
  const estimate = useEngineAnswer(
    useCallback(
      async (signal) => (readable ? callEngine('estimateRows', [plan, epoch], { signal }) : []),
      [plan, epoch, readable],
    ),
  );
  const figure = (count?: number) => (count === undefined || !readable ? '' : formatCount(count));
  const upstream = [...new Set(plan.inputs.flatMap((input) => input.upstream.map(({ mapping }) => mapping)))];
  return (
    <div className="-mt-px h-full overflow-auto">
      <Table
        label="Plan"
        headings={['Step', 'Cardinality', 'Grain after it', 'Effect on rows', '#Estimated rows', '#In the preview']}
        rows={plan.steps.map(({ name, type, cardinality, level, grain, adjoint }, at) => {
          const before = plan.steps[at - 1];
          const changed = before?.level !== level || before.grain !== grain;
          return [
            <>
              <span className="font-medium">{name}</span>{' '}
              {before && at < plan.steps.length - 1 && <span className="text-2xs text-faint">{type}</span>}
            </>,
            cardinality,
            changed ? (
              <>
                <Badge tone="accent">{level}</Badge> {grain}
              </>
            ) : (
              <span className="text-faint">the same</span>
            ),
            <>
              {IN_SHORT[adjoint]} <Class of={adjoint} />
            </>,
            figure(estimate.fresh ? estimate.answer?.[at] : undefined),
            figure(run?.ledger.steps[at]?.rows_out),
          ];
        })}
      />
      <p className="text-muted px-3 py-2.5 text-xs leading-5">
        The chain as a whole is <Class of={chainClass(plan)} />. {CLASSES[chainClass(plan)]}
        {upstream.length > 0 && ` It runs after ${upstream.join(', ')}.`} A run whose joins would make more than{' '}
        {formatCount(plan.execution.max_rows)} rows is refused.
      </p>
      {estimate.failure && <Banner tone="warn">Rows are not estimated. {estimate.failure}</Banner>}
    </div>
  );
}
