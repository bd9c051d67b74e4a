import { runCommand, type Command } from '@/lib/studio/commands';
import { showResults, showSide, usePanels, type ResultsTab } from '@/lib/studio/panels';
import { setTheme, useTheme } from '@/lib/studio/preferences';
import { redo, undo } from '@/lib/studio/project';
import { select, useSelection, type View } from '@/lib/studio/selection';
import { VIEW_NAMES, VIEWS } from './views';

export const toggleNavigator = (): void => usePanels.setState((state) => ({ navigatorOpen: !state.navigatorOpen }));
export const toggleSide = (): void => usePanels.setState((state) => ({ sideOpen: !state.sideOpen }));
export const toggleTheme = (): void => setTheme(useTheme.getState() === 'dark' ? 'light' : 'dark');

export function toggleBelow(): void {
  const key = useSelection.getState().view === 'mapping' ? 'resultsOpen' : 'problemsOpen';
  usePanels.setState((state) => ({ [key]: !state[key] }));
}

/** The command by which each view makes something new. */
export const CREATE = { model: 'New entity', mapping: 'New mapping', data: 'Add data files', tests: 'New test' };

export function createIn(view: View & keyof typeof CREATE): void {
  select({ view });
  runCommand(CREATE[view]);
}

const results = (tab: ResultsTab, title: string): Command => ({
  group: 'Results',
  title,
  run() {
    select({ view: 'mapping' });
    showResults(tab);
  },
});

export const SHELL_COMMANDS: Command[] = [
  ...VIEW_NAMES.map((view, at) => ({
    group: 'Views',
    title: `Go to ${VIEWS[view].label}`,
    shortcut: `alt+${at + 1}`,
    run: () => select({ view }),
  })),
  { group: 'Edit', title: 'Undo', shortcut: 'mod+z', run: undo },
  { group: 'Edit', title: 'Redo', shortcut: 'mod+shift+z', run: redo },
  results('output', 'Show the output'),
  results('errors', 'Show the errors'),
  results('filtered', 'Show what was filtered'),
  results('ledger', 'Show the ledger'),
  results('plan', 'Show the plan'),
  results('sql', 'Show the SQL'),
  { group: 'Panels', title: 'Show the problems', shortcut: 'alt+p', run: () => showResults('problems') },
  { group: 'Panels', title: 'Show the inspector', shortcut: 'alt+i', run: () => showSide('inspector') },
  { group: 'Panels', title: 'Show the YAML', shortcut: 'alt+y', run: () => showSide('yaml') },
  { group: 'Panels', title: 'Trace a number or find a record', shortcut: 'alt+t', run: () => showSide('trace') },
  { group: 'Panels', title: 'Toggle the navigator', shortcut: 'mod+b', run: toggleNavigator },
  { group: 'Panels', title: 'Toggle the bottom panel', shortcut: 'mod+j', run: toggleBelow },
  { group: 'Panels', title: 'Toggle the side panel', shortcut: 'mod+\\', run: toggleSide },
  {
    group: 'Studio',
    title: 'Search and commands',
    shortcut: 'mod+k',
    run: () => usePanels.setState({ dialog: 'palette' }),
  },
  {
    group: 'Studio',
    title: 'Keyboard shortcuts',
    shortcut: '?',
    run: () => usePanels.setState({ dialog: 'shortcuts' }),
  },
  { group: 'Studio', title: 'Switch between light and dark', run: toggleTheme },
  { group: 'Studio', title: "Follow the system's theme", run: () => setTheme('system') },
];
