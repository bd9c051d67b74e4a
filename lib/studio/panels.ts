import { create } from 'zustand';
import { useSelection } from './selection';

export type SideTab = 'inspector' | 'yaml' | 'trace';
export type ResultsTab = 'output' | 'rows' | 'errors' | 'filtered' | 'ledger' | 'plan' | 'sql' | 'problems';

interface Panels {
  side: SideTab;
  results: ResultsTab;
  /** What the mapping view shows: the chain, or the fields and the columns made of them. */
  builder: 'steps' | 'columns';
  navigatorOpen: boolean;
  sideOpen: boolean;
  resultsOpen: boolean;
  /** Outside a mapping the bottom panel has only the problems, and is closed until asked for. */
  problemsOpen: boolean;
  dialog?: 'palette' | 'shortcuts';
}

export const usePanels = create<Panels>(() => ({
  side: 'yaml',
  results: 'output',
  builder: 'steps',
  navigatorOpen: true,
  sideOpen: true,
  resultsOpen: true,
  problemsOpen: false,
}));

export const showSide = (side: SideTab): void => usePanels.setState({ side, sideOpen: true });

export function showResults(results: ResultsTab): void {
  usePanels.setState({ results, resultsOpen: true, ...(results === 'problems' && { problemsOpen: true }) });
}

export const showBuilder = (builder: Panels['builder']): void => usePanels.setState({ builder });

useSelection.subscribe(({ mapping }, before) => {
  if (mapping !== before.mapping) showBuilder('steps');
});

let prefersText = false;
usePanels.subscribe(({ side }, before) => {
  if (side !== before.side) prefersText = side === 'yaml';
});

/** Opens the form of what was picked, unless the user has turned to the YAML, which follows the selection too. */
export function showForm(): void {
  if (!prefersText) showSide('inspector');
}

// Picking a step shows its rows. Typing in one does not: then it is the output that is being watched.
useSelection.subscribe(({ step, origin }, previous) => {
  const { results } = usePanels.getState();
  if (results !== 'output' && results !== 'rows') return;
  if (origin === 'canvas' && step !== previous.step)
    usePanels.setState({ results: step && step !== 'output' ? 'rows' : 'output' });
});
