import clsx from 'clsx';
import { useEffect, useState } from 'react';
import { useEngine } from '@/lib/studio/engine/client';
import { showSide, usePanels, type SideTab } from '@/lib/studio/panels';
import { usePreview } from '@/lib/studio/preview';
import { useSelection } from '@/lib/studio/selection';
import { TracePanel } from '../trace/TracePanel';
import { Tabs, type Tab } from '../ui/Tabs';
import { Pane } from './Pane';
import { VIEWS, YamlEditor } from './views';

const TABS: Tab<SideTab>[] = [
  { value: 'inspector', label: 'Inspector' },
  { value: 'yaml', label: 'YAML' },
  { value: 'trace', label: 'Trace' },
];

const EDITOR_WAITS_MS = 4000;
/** Time for a result's first rows to be read and drawn. */
const DRAWING_MS = 250;

/** Whether the first result is on screen. The editor is large, and loading it beside the engine would slow both. */
function useWarm(): boolean {
  const starting = useEngine((state) => state.state === 'starting');
  const working = usePreview((state) => state.busy) || starting;
  const [warm, setWarm] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setWarm(true), working ? EDITOR_WAITS_MS : DRAWING_MS);
    return () => clearTimeout(timer);
  }, [working]);
  return warm;
}

export function SidePanel() {
  const view = useSelection((state) => state.view);
  const { Inspector } = VIEWS[view];
  const tab = usePanels(({ side }) => (side === 'inspector' && !Inspector ? 'yaml' : side));
  const warm = useWarm();
  // The editor stays once it is shown, to keep its cursor and scroll position.
  const [editorShown, setEditorShown] = useState(false);
  if (tab === 'yaml' && warm && !editorShown) setEditorShown(true);
  const tabs = TABS.filter(({ value }) => value !== 'inspector' || Inspector);
  return (
    <Tabs label="Side panel" value={tab} onChange={showSide} tabs={tabs} className="bg-surface">
      {tab === 'inspector' && Inspector && (
        <div className="h-full overflow-y-auto">
          <Pane key={view} name="The inspector">
            <Inspector />
          </Pane>
        </div>
      )}
      {tab === 'trace' && (
        <Pane name="The trace">
          <TracePanel />
        </Pane>
      )}
      <div className={clsx('h-full overflow-hidden', tab !== 'yaml' && 'hidden')}>
        <Pane name="The editor">{editorShown && <YamlEditor />}</Pane>
      </div>
    </Tabs>
  );
}
