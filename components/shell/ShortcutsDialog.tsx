import { useCommandList } from '@/lib/studio/commands';
import { Dialog } from '../ui/Dialog';
import { Kbd } from '../ui/Kbd';

const IN_GRIDS = [
  { title: 'Trace a cell, or sort by a header', shortcut: 'enter' },
  { title: 'Add a cell to the trace', shortcut: 'shift+enter' },
  { title: 'Copy a cell', shortcut: 'mod+c' },
];

export function ShortcutsDialog({ onClose }: { onClose(): void }) {
  const commands = useCommandList((state) => state.commands);
  return (
    <Dialog title="Keyboard shortcuts" size="lg" onClose={onClose}>
      <dl className="columns-2 gap-10">
        {[...commands, ...IN_GRIDS].map(
          ({ title, shortcut }) =>
            shortcut && (
              <div key={title} className="flex h-8 break-inside-avoid items-center justify-between border-b">
                <dt>{title}</dt>
                <dd>
                  <Kbd shortcut={shortcut} />
                </dd>
              </div>
            ),
        )}
      </dl>
    </Dialog>
  );
}
