import clsx from 'clsx';
import { X } from 'lucide-react';

import { useCompilation } from '@/lib/studio/compilation';
import { showResults, usePanels, type ResultsTab } from '@/lib/studio/panels';
import { usePreview } from '@/lib/studio/preview';
import { useSelection } from '@/lib/studio/selection';
import { Pane } from '../shell/Pane';
import { toggleBelow } from '../shell/shellCommands';
import { IconButton } from '../ui/Button';
import { Tabs, type Tab } from '../ui/Tabs';
import { NoPreview } from './NoPreview';
import { PlanView } from './PlanView';
import { PreviewBanners } from './PreviewBanners';
import { ProblemList } from './ProblemList';
import { RunTab } from './RunTab';
import { SqlView } from './SqlView';
import { StepRows } from './StepRows';
import { counted, resultTabs } from './tabs';

const PLAN_TABS: Tab<ResultsTab>[] = [
  { value: 'plan', label: 'Plan' },
  { value: 'sql', label: 'SQL' },
];

function Preview({ tab, step }: { tab: Exclude<ResultsTab, 'plan' | 'sql' | 'problems'>; step?: string }) {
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

const useProblems = () => useCompilation((state) => state.compilation?.diagnostics) ?? [];

function ProblemCount() {
  const problems = useProblems();
  return counted(problems.length, problems.some(({ severity }) => severity === 'error') ? 'danger' : 'warn');
}

function AllProblems() {
  return <ProblemList problems={useProblems()} />;
}

export function ResultsPanel() {
  const run = usePreview((state) => state.run);
  const inMapping = useSelection((state) => state.view === 'mapping');
  const selected = useSelection((state) => state.step);

  const step = run?.plan.steps.slice(0, -1).find(({ name }) => name === selected)?.name;
  const wanted = usePanels((state) => state.results);
  const tab = !inMapping ? 'problems' : wanted === 'rows' && !step ? 'output' : wanted;

  const tabs = [
    ...(inMapping ? [...resultTabs(run, step), ...PLAN_TABS] : []),
    { value: 'problems' as const, label: 'Problems', badge: <ProblemCount /> },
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
          <AllProblems />
        ) : tab === 'plan' || tab === 'sql' ? (
          <Planned tab={tab} />
        ) : (
          <Preview tab={tab} step={step} />
        )}
      </Pane>
    </Tabs>
  );
}
