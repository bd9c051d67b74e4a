import { Copy, Ellipsis, Pencil, Settings2, Trash2 } from 'lucide-react';
import { ProblemMark } from '@/components/model/canvas/ProblemMark';
import { Badge } from '@/components/ui/Badge';
import { IconButton } from '@/components/ui/Button';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/Menu';
import { Segmented } from '@/components/ui/Tabs';
import { useCompilation } from '@/lib/studio/compilation';
import { showBuilder, showSide, usePanels } from '@/lib/studio/panels';
import { usePreview } from '@/lib/studio/preview';
import { duplicateMapping, editColumns, pickStep, renameStep } from './actions';
import type { Subject } from './gestures/subject';
import { ownProblems, positionOf } from './problems';
import { openDialog, useSelectedStep } from './state';

const MODES = [
  { value: 'steps', label: 'Steps' },
  { value: 'columns', label: 'Columns' },
] as const;

function Staleness({ mapping }: { mapping: string }) {
  const textBroken = useCompilation((state) => state.stale);
  const countsStale = usePreview(({ stale, run }) => stale && run?.mapping === mapping);
  if (!textBroken && !countsStale) return null;
  const about = textBroken
    ? 'The YAML cannot be read. This is the last picture that could.'
    : 'The counts are from the last time that it ran.';
  return (
    <Badge tone="warn" role="status" title={about}>
      {textBroken ? 'Stale: the YAML is broken' : 'Stale counts'}
    </Badge>
  );
}

export function Header({ subject }: { subject: Subject }) {
  const { name, document, steps } = subject.mapping;
  const mode = usePanels((state) => state.builder);
  const selected = useSelectedStep(subject);

  const table = steps[selected]?.type === 'AGGREGATE' ? selected : steps.length - 1;
  const openSettings = () => {
    pickStep(subject, -1);
    showSide('inspector');
  };
  return (
    <div className="bg-surface flex h-9 shrink-0 items-center gap-2 border-b pr-1.5 pl-3">
      <h1 className="max-w-1/2 shrink-0 truncate font-semibold">{name}</h1>
      <ProblemMark problems={ownProblems(subject).filter((problem) => positionOf(subject, problem) < 0)} of={name} />
      <Staleness mapping={name} />
      <p title={document.value.description} className="text-faint min-w-0 flex-1 truncate text-xs">
        {document.value.description}
      </p>
      <Segmented
        label="Show"
        value={mode}
        options={MODES}
        onChange={(next) => (next === 'columns' ? editColumns(subject, table) : showBuilder(next))}
      />
      <Menu align="end" trigger={<IconButton icon={Ellipsis} label="Actions for this mapping" />}>
        <MenuItem icon={Settings2} onSelect={openSettings}>
          Settings
        </MenuItem>
        <MenuItem icon={Pencil} onSelect={() => renameStep(subject, -1)}>
          Rename
        </MenuItem>
        <MenuItem icon={Copy} onSelect={duplicateMapping}>
          Duplicate
        </MenuItem>
        <MenuSeparator />
        <MenuItem icon={Trash2} danger onSelect={() => openDialog({ kind: 'delete mapping' })}>
          Delete
        </MenuItem>
      </Menu>
    </div>
  );
}
