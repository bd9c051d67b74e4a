import { CircleAlert } from 'lucide-react';
import { Tooltip } from 'radix-ui';
import { useEffect, useLayoutEffect } from 'react';
import { usePanels } from '@/lib/studio/panels';
import { useTheme } from '@/lib/studio/preferences';
import { useProject } from '@/lib/studio/project';
import { startStudio } from '@/lib/studio/start';
import { openFirstProject, useStartup } from '@/lib/studio/storage/startup';
import { DropZone } from '../data/DropZone';
import { Button } from '../ui/Button';
import { EmptyState } from '../ui/EmptyState';
import { ErrorBoundary } from '../ui/ErrorBoundary';
import { Toasts } from '../ui/Toasts';
import { useCommands } from '../ui/useCommands';
import { CommandPalette } from './CommandPalette';
import { Pane } from './Pane';
import { SHELL_COMMANDS } from './shellCommands';
import { listenForShortcuts } from './shortcuts';
import { ShortcutsDialog } from './ShortcutsDialog';
import { StatusBar } from './StatusBar';
import { TopBar } from './TopBar';
import { Workbench } from './Workbench';

startStudio();
openFirstProject();

const closeDialog = () => usePanels.setState({ dialog: undefined });

function NotOpened({ failure }: { failure: string }) {
  return (
    <EmptyState
      icon={CircleAlert}
      title="The project could not be opened"
      actions={<Button onClick={() => location.reload()}>Try again</Button>}
    >
      {failure}
    </EmptyState>
  );
}

export function Studio() {
  const theme = useTheme();
  const dialog = usePanels((state) => state.dialog);
  const name = useProject((state) => state.name);
  const isOpen = useProject((state) => state.opened > 0);
  const { opening, failure } = useStartup();
  useLayoutEffect(() => document.documentElement.setAttribute('data-theme', theme), [theme]);
  useEffect(() => void (document.title = name ? `${name} · CDME Studio` : 'CDME Studio'), [name]);
  useEffect(listenForShortcuts, []);
  useCommands(SHELL_COMMANDS);
  return (
    <Tooltip.Provider delayDuration={450}>
      <ErrorBoundary name="The studio">
        {/* Opening a project resets the view, so a click on one before that would be lost. */}
        <div inert={opening && !isOpen} className="flex h-full flex-col">
          <TopBar />
          <main className="min-h-0 flex-1">{isOpen ? <Workbench /> : failure && <NotOpened failure={failure} />}</main>
          <StatusBar />
        </div>
        <Pane name="The import">
          <DropZone />
        </Pane>
        {dialog === 'palette' && <CommandPalette onClose={closeDialog} />}
        {dialog === 'shortcuts' && <ShortcutsDialog onClose={closeDialog} />}
      </ErrorBoundary>
      <Toasts />
    </Tooltip.Provider>
  );
}
