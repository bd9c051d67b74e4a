import clsx from 'clsx';
import { Command } from 'cmdk';
import { Check, ChevronsUpDown, Plus } from 'lucide-react';
import { Popover as Radix } from 'radix-ui';
import { useId, useRef, useState } from 'react';
import { useFieldControl } from './Field';
import { returnFocus } from './focus';
import { toOption, TRIGGER, type ChoiceProps } from './Select';
import { FLOATING, OPTION } from './styles';

const MAX_LISTED = 200;

interface ComboboxProps extends ChoiceProps<string> {
  /** Also takes a value that is typed and is none of the options. */
  allowCustom?: boolean;
  searchPlaceholder?: string;
}

/** One of many values, found by typing. */
export function Combobox(props: ComboboxProps) {
  const { value, onChange, options, placeholder, allowCustom, searchPlaceholder, className, ...rest } = props;
  const [search, setSearch] = useState<string>();
  const listId = useId();
  const button = useRef<HTMLButtonElement>(null);
  const items = options.map(toOption);
  const typed = search?.trim() ?? '';
  const found = (search === undefined ? [] : items)
    .filter((item) => (item.label ?? item.value).toLowerCase().includes(typed.toLowerCase()))
    .sort((a, b) => Number(b.value === typed) - Number(a.value === typed));
  const shown = items.find((item) => item.value === value)?.label ?? value;
  const choose = (next: string) => {
    setSearch(undefined);
    onChange(next);
  };
  return (
    <Radix.Root modal open={search !== undefined} onOpenChange={(open) => setSearch(open ? '' : undefined)}>
      <Radix.Trigger
        ref={button}
        role="combobox"
        aria-controls={listId}
        {...useFieldControl()}
        {...rest}
        className={clsx(TRIGGER, className)}
      >
        <span className={clsx('truncate', !shown && 'text-faint')}>{shown || (placeholder ?? 'Choose…')}</span>
        <ChevronsUpDown className="text-faint" />
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          id={listId}
          aria-label="Options"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          onCloseAutoFocus={(event) => returnFocus(event, button.current)}
          className={clsx(FLOATING, 'max-w-md min-w-[max(15rem,var(--radix-popover-trigger-width))]')}
        >
          <Command shouldFilter={false} label="Search">
            <Command.Input
              value={search ?? ''}
              onValueChange={setSearch}
              placeholder={searchPlaceholder ?? 'Search…'}
              className="placeholder:text-faint h-8 w-full border-b px-3 outline-none"
            />
            <Command.List className="max-h-64 overflow-y-auto p-1">
              <Command.Empty className="text-faint px-2 py-1">Nothing matches.</Command.Empty>
              {found.slice(0, MAX_LISTED).map((item) => (
                <Command.Item
                  key={item.value}
                  value={`=${item.value}`}
                  disabled={item.disabled}
                  onSelect={() => choose(item.value)}
                  className={OPTION}
                >
                  <Check className={clsx('text-accent', item.value !== value && 'invisible')} />
                  <span className="truncate">{item.label ?? item.value}</span>
                  {item.hint && (
                    <span className="text-faint ml-auto truncate pl-3 text-xs tabular-nums">{item.hint}</span>
                  )}
                </Command.Item>
              ))}
              {allowCustom && typed && found[0]?.value !== typed && (
                <Command.Item value="custom" onSelect={() => choose(typed)} className={OPTION}>
                  <Plus className="text-faint" /> Use “{typed}”
                </Command.Item>
              )}
            </Command.List>
            {found.length > MAX_LISTED && (
              <p className="text-faint border-t px-3 py-1.5 text-xs">Type to find {found.length - MAX_LISTED} more.</p>
            )}
          </Command>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
