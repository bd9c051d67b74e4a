import clsx from 'clsx';
import { Check, X } from 'lucide-react';
import { useCompilation } from '@/lib/studio/compilation';
import { withUpstream, type RunSummary } from '@/lib/studio/engine/summary';
import { showResults, usePanels, type ResultsTab } from '@/lib/studio/panels';
import { usePreview } from '@/lib/studio/preview';
import { useSelection } from '@/lib/studio/selection';
import { Pane } from '../shell/Pane';
import { toggleBelow } from '../shell/shellCommands';
import { Badge } from '../ui/Badge';
import { IconButton } from '../ui/Button';
import { formatCount } from '../ui/format';
import type { Tone } from '../ui/styles';
import { Tabs, type Tab } from '../ui/Tabs';
import { filteredRecords } from './FilteredView';
import { NoPreview } from './NoPreview';
import { PlanView } from './PlanView';
import { PreviewBanners } from './PreviewBanners';
import { ProblemList } from './ProblemList';
import { RunTab } from './RunTab';
import { SqlView } from './SqlView';
import { StepRows } from './StepRows';

const counted = (count: number | undefined, tone?: Tone) => !!count && <Badge tone={tone}>{formatCount(count)}</Badge>;

function tabsOf(run: RunSummary | undefined, step: string | undefined): Tab<ResultsTab>[] {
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
    { value: 'plan', label: 'Plan' },
    { value: 'sql', label: 'SQL' },
  ];
}

function Preview({ tab, step }: { tab: 'output' | 'rows' | 'errors' | 'filtered' | 'ledger'; step?: string }) {
  const run = usePreview((state) => state.run);
  const stale = usePreview((state) => state.stale);
  if (!run) return <NoPreview />;
  return (
    <div className="flex h-full flex-col">
      <PreviewBanners run={run} />
      <div className={clsx('min-h-0 flex-1', stale && 'grayscale')}>
        {tab === 'output' || tab === 'rows' ? (
          <StepRows run={run} step={tab === 'rows' ? step : undefined} />
        ) : (
          <RunTab run={run} tab={tab} />
        )}
      </div>
    </div>
  );
}

/** A plan needs no data, so it shows even where the preview cannot run. */
function Planned({ tab }: { tab: 'plan' | 'sql' }) {
  const mapping = useSelection((state) => state.mapping);
  const plan = useCompilation((state) => state.compilation?.mappings.get(mapping ?? '')?.plan);
  if (!plan) return <NoPreview />;
  return tab === 'plan' ? <PlanView plan={plan} /> : <SqlView plan={plan} />;
}

export function ResultsPanel() {
  const run = usePreview((state) => state.run);
  const inMapping = useSelection((state) => state.view === 'mapping');
  const selected = useSelection((state) => state.step);
  const problems = useCompilation((state) => state.compilation?.diagnostics) ?? [];
  const step = run?.plan.steps.slice(0, -1).find(({ name }) => name === selected)?.name;
  const wanted = usePanels((state) => state.results);
  const tab = !inMapping ? 'problems' : wanted === 'rows' && !step ? 'output' : wanted;
  const tone = problems.some(({ severity }) => severity === 'error') ? 'danger' : 'warn';
  const tabs = [
    ...(inMapping ? tabsOf(run, step) : []),
    { value: 'problems' as const, label: 'Problems', badge: counted(problems.length, tone) },
  ];
  return (
    <Tabs
      label="Results"
      value={tab}
      onChange={(results) => (inMapping ? usePanels.setState({ results }) : showResults(results))}
      tabs={tabs}
      actions={<IconButton icon={X} size="sm" label="Hide the bottom panel" shortcut="mod+j" onClick={toggleBelow} />}
      className="bg-surface"
    >
      <Pane key={tab === 'problems' ? tab : 'preview'} name="The results">
        {tab === 'problems' ? (
          <ProblemList problems={problems} />
        ) : tab === 'plan' || tab === 'sql' ? (
          <Planned tab={tab} />
        ) : (
          <Preview tab={tab} step={step} />
        )}
      </Pane>
    </Tabs>
  );
}
