import clsx from 'clsx';
import { useState } from 'react';
import { showSide, usePanels, type SideTab } from '@/lib/studio/panels';
import { useSelection } from '@/lib/studio/selection';
import { Tabs, type Tab } from '../ui/Tabs';
import { Pane } from './Pane';
import { VIEWS, YamlEditor } from './views';

const TABS: Tab<SideTab>[] = [
  { value: 'inspector', label: 'Inspector' },
  { value: 'yaml', label: 'YAML' },
];

export function SidePanel() {
  const view = useSelection((state) => state.view);
  const { Inspector } = VIEWS[view];
  const tab = usePanels(({ side }) => (side === 'inspector' && !Inspector ? 'yaml' : side));
  // The editor stays once it is shown, to keep its cursor and scroll position.
  const [editorShown, setEditorShown] = useState(false);
  if (tab === 'yaml' && !editorShown) setEditorShown(true);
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
      <div className={clsx('h-full overflow-hidden', tab !== 'yaml' && 'hidden')}>
        <Pane name="The editor">{editorShown && <YamlEditor />}</Pane>
      </div>
    </Tabs>
  );
}
