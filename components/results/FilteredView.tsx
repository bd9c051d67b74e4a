import { Filter } from 'lucide-react';
import type { RunSummary } from '@/lib/studio/engine/summary';
import { EmptyState } from '../ui/EmptyState';
import { plural } from '../ui/format';
import { Reasons } from './Reasons';
import { Records } from './Records';
import { showRule } from './rules';
import { useStepChoice } from './useStepChoice';

export const filteredRecords = (run: RunSummary): number => run.ledger.verification.partition_counts.FILTERED ?? 0;

export function FilteredView({ run }: { run: RunSummary }) {
  const [choice, chainStep, choose] = useStepChoice();
  const steps = run.ledger.steps.flatMap((metrics, at) =>
    metrics.filtered > 0 ? [{ ...metrics, point: run.plan.points.findLast(({ step }) => step === at) }] : [],
  );
  if (!steps.length) {
    return (
      <EmptyState icon={Filter} title="Nothing was filtered">
        Records that a step leaves out on purpose are listed here, each with the rule that it did not meet.
      </EmptyState>
    );
  }
  const total = filteredRecords(run);
  const picked = steps.find(({ step }) => step === (choice ?? chainStep)) ?? (total ? undefined : steps[0]);
  // After a join or a group, what a step filters is rows, and a record may live on in others.
  const asRows = picked && picked.filtered !== picked.records_filtered;
  const reasons = steps.map(({ step, filtered, records_filtered: records, point }) => ({
    id: step,
    title: step,
    detail: point && `Keeps: ${point.expected}`,
    count: filtered,
    unit: filtered === records ? undefined : 'row',
    onRule: point && (() => showRule({ mapping: run.mapping, at: point.at })),
  }));
  return (
    <div className="flex h-full">
      <Reasons
        label="Filters"
        reasons={[...(total ? [{ id: '', title: 'All filtered records', count: total }] : []), ...reasons]}
        picked={picked?.step ?? ''}
        onPick={choose}
      />
      <Records
        run={run}
        label="Filtered"
        rows={
          asRows
            ? { kind: 'step', step: picked.step, which: 'filtered' }
            : { kind: 'records', filter: { partition: 'FILTERED', step: picked?.step } }
        }
        caption={
          asRows
            ? `${plural(picked.filtered, 'row')} filtered here, which left out ${plural(picked.records_filtered, 'input record')}.`
            : `${plural(picked?.filtered ?? total, 'record')}. Click one to see why.`
        }
      />
    </div>
  );
}
