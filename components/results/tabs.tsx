import { Check, X } from 'lucide-react';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import type { ResultsTab } from '@/lib/studio/panels';
import { Badge } from '../ui/Badge';
import { formatCount } from '../ui/format';
import type { Tone } from '../ui/styles';
import type { Tab } from '../ui/Tabs';
import { filteredRecords } from './FilteredView';

export const counted = (count: number | undefined, tone?: Tone) =>
  !!count && <Badge tone={tone}>{formatCount(count)}</Badge>;

/** The tabs that a preview and a stored run both have. */
export function resultTabs(run: RunSummary | undefined, step?: string): Tab<ResultsTab>[] {
  const runs = run ? withUpstream(run) : [];
  const sum = (of: (each: RunSummary) => number) => runs.reduce((total, each) => total + of(each), 0);
  const balanced = runs.every(({ ledger }) => ledger.verification.accounting_balanced);
  return [
    { value: 'output', label: 'Output', badge: counted(run?.outputRows) },
    ...(step ? [{ value: 'rows' as const, label: 'Step rows' }] : []),
    {
      value: 'errors',
      label: 'Errors',
      badge: counted(
        sum(({ ledger }) => ledger.output_accounting.error_records),
        'danger',
      ),
    },
    { value: 'filtered', label: 'Filtered', badge: counted(sum(filteredRecords), 'warn') },
    {
      value: 'ledger',
      label: 'Ledger',
      badge: run && (balanced ? <Check className="text-ok" /> : <X className="text-danger" />),
    },
  ];
}
