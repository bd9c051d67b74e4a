import clsx from 'clsx';
import { Braces, Columns3, GitFork, Quote, Shapes, SquareFunction, Table2, type LucideIcon } from 'lucide-react';
import { Popover as Radix } from 'radix-ui';
import { FLOATING, OPTION } from '@/components/ui/styles';
import type { Suggestion } from '@/lib/compiler/assist/suggestion';

const ICONS: Partial<Record<Suggestion['kind'], LucideIcon>> = {
  field: Columns3,
  path: GitFork,
  entity: Table2,
  type: Shapes,
  function: SquareFunction,
  value: Quote,
};

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });
const prevent = (event: { preventDefault(): void }): void => event.preventDefault();

interface SuggestionListProps {
  id: string;
  items: Suggestion[];
  /** -1 while none is picked. */
  active: number;
  onChoose(item: Suggestion): void;
}

/** The list under an input. The focus stays in the input, which also handles the keys. */
export function SuggestionList({ id, items, active, onChoose }: SuggestionListProps) {
  const help = items[active]?.help;
  return (
    <Radix.Portal>
      <Radix.Content
        role="presentation"
        align="start"
        sideOffset={4}
        collisionPadding={8}
        onOpenAutoFocus={prevent}
        onCloseAutoFocus={prevent}
        onEscapeKeyDown={prevent}
        onMouseDown={prevent}
        className={clsx(FLOATING, 'w-[max(20rem,var(--radix-popover-trigger-width))]')}
      >
        <ul id={id} role="listbox" aria-label="Suggestions" className="max-h-56 overflow-y-auto p-1">
          {items.map((item, index) => {
            const Icon = ICONS[item.kind] ?? Braces;
            return (
              <li
                key={`${item.kind} ${item.label}`}
                id={`${id}-${index}`}
                ref={index === active ? reveal : undefined}
                role="option"
                aria-selected={index === active}
                onClick={() => onChoose(item)}
                className={clsx(OPTION, 'hover:bg-hover aria-selected:bg-accent-soft')}
              >
                <Icon className="text-faint" />
                <span className="max-w-3/4 shrink-0 truncate font-mono text-xs">{item.label}</span>
                <span className="text-faint ml-auto truncate text-xs">{item.detail}</span>
              </li>
            );
          })}
        </ul>
        {help && <p className="text-muted border-t px-3 py-1.5 text-xs">{help}</p>}
      </Radix.Content>
    </Radix.Portal>
  );
}
