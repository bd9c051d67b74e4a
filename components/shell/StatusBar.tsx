import clsx from 'clsx';
import {
  CircleAlert,
  CircleCheck,
  Keyboard,
  Moon,
  PanelBottom,
  PanelLeft,
  PanelRight,
  Sun,
  TriangleAlert,
} from 'lucide-react';
import { useCompilation } from '@/lib/studio/compilation';
import { showResults, usePanels } from '@/lib/studio/panels';
import { useTheme } from '@/lib/studio/preferences';
import { PreviewStatus } from '../results/PreviewStatus';
import { Button, IconButton } from '../ui/Button';
import { plural } from '../ui/format';
import { toggleBelow, toggleNavigator, toggleSide, toggleTheme } from './shellCommands';

function ProblemCount() {
  const diagnostics = useCompilation((state) => state.compilation?.diagnostics);
  if (!diagnostics) return null;
  const broken = diagnostics.some(({ severity }) => severity === 'error');
  const Icon = broken ? CircleAlert : diagnostics.length ? TriangleAlert : CircleCheck;
  return (
    <Button variant="ghost" size="sm" className="font-normal" onClick={() => showResults('problems')}>
      <Icon className={clsx(broken ? 'text-danger' : diagnostics.length ? 'text-warn' : 'text-ok')} />
      {diagnostics.length ? plural(diagnostics.length, 'problem') : 'No problems'}
    </Button>
  );
}

export function StatusBar() {
  const dark = useTheme() === 'dark';
  return (
    <footer className="bg-surface text-muted flex h-7 shrink-0 items-center border-t px-1.5 text-xs">
      <ProblemCount />
      <PreviewStatus />
      <div className="flex-1" />
      <IconButton size="sm" icon={PanelLeft} label="Toggle the navigator" shortcut="mod+b" onClick={toggleNavigator} />
      <IconButton size="sm" icon={PanelBottom} label="Toggle the bottom panel" shortcut="mod+j" onClick={toggleBelow} />
      <IconButton size="sm" icon={PanelRight} label="Toggle the side panel" shortcut={'mod+\\'} onClick={toggleSide} />
      <IconButton
        size="sm"
        icon={Keyboard}
        label="Keyboard shortcuts"
        shortcut="?"
        onClick={() => usePanels.setState({ dialog: 'shortcuts' })}
      />
      <IconButton
        size="sm"
        icon={dark ? Sun : Moon}
        label={dark ? 'Light theme' : 'Dark theme'}
        onClick={toggleTheme}
      />
    </footer>
  );
}
