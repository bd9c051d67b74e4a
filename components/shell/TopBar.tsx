import { Redo2, Search, Undo2 } from 'lucide-react';
import { usePanels } from '@/lib/studio/panels';
import { redo, undo, useProject } from '@/lib/studio/project';
import { select, useSelection } from '@/lib/studio/selection';
import { ExportMenu } from '../projects/ExportMenu';
import { ProjectMenu } from '../projects/ProjectMenu';
import { SaveState } from '../projects/SaveState';
import { EpochPicker } from '../results/EpochPicker';
import { RunButton } from '../runs/RunButton';
import { Button, IconButton } from '../ui/Button';
import { Tooltip } from '../ui/Tooltip';
import { VIEW_NAMES, VIEWS } from './views';

export function TopBar() {
  const shown = useSelection((state) => state.view);
  const toUndo = useProject((state) => state.past.at(-1)?.label);
  const toRedo = useProject((state) => state.future.at(-1)?.label);
  return (
    <header className="bg-surface flex h-11 shrink-0 items-center gap-1.5 border-b px-2.5">
      <h1 className="shrink-0">
        <img src="./icon.svg" alt="CDME Studio" className="size-5.5" />
      </h1>
      <div className="flex min-w-40 items-center">
        <ProjectMenu />
      </div>
      <nav aria-label="Views" className="mr-auto flex gap-0.5">
        {VIEW_NAMES.map((view, at) => (
          <Tooltip key={view} content={`Go to ${VIEWS[view].label}`} shortcut={`alt+${at + 1}`}>
            <Button
              variant="ghost"
              icon={VIEWS[view].icon}
              aria-pressed={view === shown}
              onClick={() => select({ view })}
            >
              <span className="max-[1100px]:sr-only">{VIEWS[view].label}</span>
            </Button>
          </Tooltip>
        ))}
      </nav>
      <EpochPicker />
      <SaveState />
      <div className="flex">
        <IconButton
          icon={Undo2}
          label={toUndo ? `Undo: ${toUndo}` : 'Undo'}
          shortcut="mod+z"
          disabled={!toUndo}
          onClick={undo}
        />
        <IconButton
          icon={Redo2}
          label={toRedo ? `Redo: ${toRedo}` : 'Redo'}
          shortcut="mod+shift+z"
          disabled={!toRedo}
          onClick={redo}
        />
        <IconButton
          icon={Search}
          label="Search and commands"
          shortcut="mod+k"
          onClick={() => usePanels.setState({ dialog: 'palette' })}
        />
      </div>
      <div className="bg-line mr-1 h-5 w-px" />
      <RunButton />
      <ExportMenu />
    </header>
  );
}
