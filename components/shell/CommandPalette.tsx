import clsx from 'clsx';
import { Command as Cmdk } from 'cmdk';
import { Search, type LucideIcon } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useRef, useState } from 'react';
import { useCommandList, type Command } from '@/lib/studio/commands';
import { select } from '@/lib/studio/selection';
import { SCRIM } from '../ui/Dialog';
import { Kbd } from '../ui/Kbd';
import { FLOATING, HEADING, OPTION } from '../ui/styles';
import { usePlaces } from './places';
import { CREATE, createIn } from './shellCommands';

const PER_GROUP = 12;

type Entry = Command & { icon?: LucideIcon };

/** The entries that hold every word typed, by group, the closest first. */
function search(entries: Entry[], text: string): [string, Entry[]][] {
  const typed = text.trim().toLowerCase();
  const words = typed.split(/\s+/);
  const rank = ({ title }: Entry) =>
    [title.toLowerCase() === typed, title.toLowerCase().includes(typed), true].indexOf(true);
  const groups = new Map<string, Entry[]>();
  for (const entry of entries.toSorted((a, b) => rank(a) - rank(b))) {
    const group = groups.get(entry.group) ?? [];
    const found = words.every((word) => `${entry.title} ${entry.group}`.toLowerCase().includes(word));
    if (found && group.length < PER_GROUP) groups.set(entry.group, [...group, entry]);
  }
  return [...groups];
}

export function CommandPalette({ onClose }: { onClose(): void }) {
  const [text, setText] = useState('');
  const chosen = useRef<Entry>(undefined);
  const opener = useRef(document.activeElement);
  const places = usePlaces();
  const commands = useCommandList((state) => state.commands);
  const entries: Entry[] = [
    ...places.flatMap(({ title: group, view, key, icon, items }) =>
      [...items].map(([title, { value }]) => ({ group, title, icon, run: () => select({ view, [key]: value }) })),
    ),
    ...places.map(({ view }) => ({ group: 'Create', title: CREATE[view], run: () => createIn(view) })),
    ...commands.filter(({ title, shortcut }) => !Object.values(CREATE).includes(title) && shortcut !== 'mod+k'),
  ];
  return (
    <Dialog.Root open onOpenChange={onClose}>
      <Dialog.Portal>
        <Dialog.Overlay className={SCRIM} />
        <Dialog.Content
          aria-describedby={undefined}
          // The command runs once the palette has gone, so that it can take the focus.
          onCloseAutoFocus={() => {
            if (opener.current instanceof HTMLElement) opener.current.focus();
            chosen.current?.run();
          }}
          className={clsx(FLOATING, 'fixed top-[14vh] left-1/2 w-140 max-w-[95vw] -translate-x-1/2')}
        >
          <Dialog.Title className="sr-only">Search and commands</Dialog.Title>
          <Cmdk shouldFilter={false} loop label="Search and commands">
            <div className="flex items-center gap-2.5 border-b px-3.5">
              <Search className="text-faint" />
              <Cmdk.Input
                value={text}
                onValueChange={setText}
                placeholder="Go to an entity or a mapping, or run a command…"
                className="placeholder:text-faint h-11 flex-1 outline-none"
              />
            </div>
            <Cmdk.List className="max-h-[55vh] scroll-py-8 overflow-y-auto p-1.5">
              <Cmdk.Empty className="text-faint p-6 text-center">Nothing matches.</Cmdk.Empty>
              {search(entries, text).map(([group, found]) => (
                <Cmdk.Group
                  key={group}
                  value={group}
                  heading={<div className={clsx(HEADING, 'px-2 pt-2 pb-1')}>{group}</div>}
                >
                  {found.map((entry) => (
                    <Cmdk.Item
                      key={entry.title}
                      value={`${group}/${entry.title}`}
                      onSelect={() => {
                        chosen.current = entry;
                        onClose();
                      }}
                      className={clsx(OPTION, 'h-8')}
                    >
                      {entry.icon && <entry.icon className="text-faint" />}
                      <span className="mr-auto truncate">{entry.title}</span>
                      {entry.shortcut && <Kbd shortcut={entry.shortcut} />}
                    </Cmdk.Item>
                  ))}
                </Cmdk.Group>
              ))}
            </Cmdk.List>
          </Cmdk>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}
