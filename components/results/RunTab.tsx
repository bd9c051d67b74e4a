import { useState } from 'react';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import { Segmented } from '../ui/Tabs';
import { ErrorsView } from './ErrorsView';
import { FilteredView } from './FilteredView';
import { LedgerView } from './ledger/LedgerView';

const VIEWS = { errors: ErrorsView, filtered: FilteredView, ledger: LedgerView };

/** A run's errors, filtered records or ledger. Each mapping that fed it has its own. */
export function RunTab({ run, tab }: { run: RunSummary; tab: keyof typeof VIEWS }) {
  const [name, setName] = useState<string>();
  const runs = withUpstream(run);
  const shown = runs.find(({ mapping }) => mapping === name) ?? run;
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
            options={[...new Set(runs.map(({ mapping }) => mapping))].reverse()}
          />
        </div>
      )}
      <div className="min-h-0 flex-1">
        <View key={tab === 'ledger' ? shown.id : shown.mapping} run={shown} />
      </div>
    </div>
  );
}
