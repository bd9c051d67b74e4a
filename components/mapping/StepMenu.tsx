import { ArrowLeft, ArrowRight, Columns3, Copy, Ellipsis, Pencil, Trash2 } from 'lucide-react';
import { IconButton } from '@/components/ui/Button';
import { Menu, MenuItem, MenuSeparator } from '@/components/ui/Menu';
import { copyStep, deleteStep, editColumns, renameStep, shiftStep } from './actions';
import { morphismsOf, type Subject } from './gestures/subject';

export function StepMenu({ subject, index, className }: { subject: Subject; index: number; className?: string }) {
  const steps = morphismsOf(subject);
  const trigger = (
    <IconButton icon={Ellipsis} size="sm" label={`Actions for ${steps[index]?.name}`} className={className} />
  );
  return (
    <Menu trigger={trigger} align="end">
      {steps[index]?.type === 'AGGREGATE' && (
        <MenuItem icon={Columns3} onSelect={() => editColumns(subject, index + 1)}>
          Edit the columns
        </MenuItem>
      )}
      <MenuItem icon={Pencil} shortcut="F2" onSelect={() => renameStep(subject, index + 1)}>
        Rename
      </MenuItem>
      <MenuItem icon={Copy} shortcut="mod+d" onSelect={() => copyStep(subject, index)}>
        Duplicate
      </MenuItem>
      <MenuItem
        icon={ArrowLeft}
        shortcut="shift+←"
        disabled={index === 0}
        onSelect={() => shiftStep(subject, index, -1)}
      >
        Move earlier
      </MenuItem>
      <MenuItem
        icon={ArrowRight}
        shortcut="shift+→"
        disabled={index === steps.length - 1}
        onSelect={() => shiftStep(subject, index, 1)}
      >
        Move later
      </MenuItem>
      <MenuSeparator />
      <MenuItem icon={Trash2} danger onSelect={() => deleteStep(subject, index)}>
        Delete
      </MenuItem>
    </Menu>
  );
}
