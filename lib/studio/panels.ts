import { create } from 'zustand';

export type SideTab = 'inspector' | 'yaml' | 'trace';
export type ResultsTab = 'output' | 'rows' | 'errors' | 'filtered' | 'ledger' | 'plan' | 'sql' | 'problems';

interface Panels {
  side: SideTab;
  results: ResultsTab;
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
  navigatorOpen: true,
  sideOpen: true,
  resultsOpen: true,
  problemsOpen: false,
}));

export const showSide = (side: SideTab): void => usePanels.setState({ side, sideOpen: true });

export function showResults(results: ResultsTab): void {
  usePanels.setState({ results, resultsOpen: true, ...(results === 'problems' && { problemsOpen: true }) });
}
