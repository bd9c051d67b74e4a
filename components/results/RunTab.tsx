import { useState } from 'react';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import { formatCount } from '../ui/format';
import { Segmented } from '../ui/Tabs';
import { ErrorsView } from './ErrorsView';
import { filteredRecords, FilteredView } from './FilteredView';
import { LedgerView } from './ledger/LedgerView';

const VIEWS = { errors: ErrorsView, filtered: FilteredView, ledger: LedgerView };
const COUNTS = {
  errors: (run: RunSummary) => run.ledger.output_accounting.error_records,
  filtered: filteredRecords,
  ledger: () => 0,
};

/** A run's errors, filtered records or ledger. Each mapping that fed it has its own. */
export function RunTab({ run, tab }: { run: RunSummary; tab: keyof typeof VIEWS }) {
  const [name, setName] = useState<string>();
  const runs = [...new Map(withUpstream(run).map((each) => [each.mapping, each])).values()];
  const count = COUNTS[tab];
  const shown = runs.find(({ mapping }) => mapping === name) ?? [run, ...runs].find((each) => count(each) > 0) ?? run;
  const View = VIEWS[tab];
  return (
    <div className="flex h-full flex-col">
      {runs.length > 1 && (
        <div className="text-muted flex h-9 shrink-0 items-center gap-2 overflow-x-auto border-b px-3 text-xs">
          Mapping
          <Segmented
            label="Mapping"
            value={shown.mapping}
            onChange={setName}
            options={runs
              .toReversed()
              .map((each) => ({
                value: each.mapping,
                label: count(each) > 0 ? `${each.mapping} (${formatCount(count(each))})` : each.mapping,
              }))}
          />
        </div>
      )}
      <div className="min-h-0 flex-1">
        <View key={tab === 'ledger' ? shown.id : shown.mapping} run={shown} />
      </div>
    </div>
  );
}
