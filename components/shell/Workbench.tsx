import { Panel } from 'react-resizable-panels';
import { usePanels } from '@/lib/studio/panels';
import { useSelection } from '@/lib/studio/selection';
import { ResultsPanel } from '../results/ResultsPanel';
import { Navigator } from './Navigator';
import { Pane } from './Pane';
import { SidePanel } from './SidePanel';
import { Divider, Split } from './Split';
import { VIEWS } from './views';

/** The navigator, the view with its results below, and the side panel. */
export function Workbench() {
  const view = useSelection((state) => state.view);
  const { navigatorOpen, sideOpen, resultsOpen, problemsOpen, builder } = usePanels();
  // The column editor is two lists, which need more height than the chain. Under its own id, it keeps its own size.
  const tall = view === 'mapping' && builder === 'columns';
  const below = view === 'mapping' ? resultsOpen : problemsOpen;
  const { Main, label } = VIEWS[view];
  return (
    <Split orientation="horizontal">
      {navigatorOpen && (
        <Panel id="navigator" defaultSize={200} minSize={150} maxSize={420} groupResizeBehavior="preserve-pixel-size">
          <Pane name="The navigator">
            <Navigator />
          </Pane>
        </Panel>
      )}
      {navigatorOpen && <Divider label="Resize the navigator" />}
      <Panel id="centre" minSize={320}>
        <Split orientation="vertical">
          <Panel id={tall ? 'columns' : 'view'} minSize={100}>
            <div className="bg-canvas relative isolate h-full overflow-hidden">
              <Pane key={view} name={`The ${label} view`}>
                <Main />
              </Pane>
            </div>
          </Panel>
          {below && <Divider label="Resize the results" />}
          {below && (
            <Panel id="results" defaultSize={tall ? '34%' : innerHeight > 900 ? '60%' : '52%'} minSize={110}>
              <Pane name="The results">
                <ResultsPanel />
              </Pane>
            </Panel>
          )}
        </Split>
      </Panel>
      {sideOpen && <Divider label="Resize the side panel" />}
      {sideOpen && (
        <Panel id="side" defaultSize="29%" minSize={300} maxSize="65%">
          <SidePanel />
        </Panel>
      )}
    </Split>
  );
}
