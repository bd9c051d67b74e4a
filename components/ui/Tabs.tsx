import clsx from 'clsx';
import { Tabs as Radix, ToggleGroup } from 'radix-ui';
import type { ReactNode } from 'react';
import { toOption, type Option } from './Select';

export interface Tab<T extends string> {
  value: T;
  label: string;
  /** Shown after the label, such as a count. */
  badge?: ReactNode;
}

interface TabsProps<T extends string> {
  label: string;
  value: T;
  onChange(value: T): void;
  tabs: readonly Tab<T>[];
  /** Shown at the right end of the strip. */
  actions?: ReactNode;
  className?: string;
  /** The content of the chosen tab. */
  children: ReactNode;
}

export function Tabs<T extends string>({ label, value, onChange, tabs, actions, className, children }: TabsProps<T>) {
  return (
    <Radix.Root
      value={value}
      onValueChange={(next) => onChange(next as T)}
      className={clsx('flex h-full min-h-0 flex-col', className)}
    >
      <div className="flex h-9 shrink-0 items-center gap-1 border-b px-1.5">
        <Radix.List aria-label={label} className="mr-auto flex h-9 min-w-0 overflow-x-auto [scrollbar-width:none]">
          {tabs.map((tab) => (
            <Radix.Trigger
              key={tab.value}
              value={tab.value}
              className="text-muted hover:text-ink aria-selected:text-ink aria-selected:after:bg-accent relative flex shrink-0 items-center gap-1.5 rounded-md px-2 font-medium -outline-offset-4 after:absolute after:inset-x-2 after:bottom-0 after:h-0.5 after:rounded-full"
            >
              {tab.label}
              {tab.badge}
            </Radix.Trigger>
          ))}
        </Radix.List>
        {actions}
      </div>
      <Radix.Content value={value} tabIndex={-1} className="relative min-h-0 flex-1 outline-none">
        {children}
      </Radix.Content>
    </Radix.Root>
  );
}

interface SegmentedProps<T extends string> {
  label: string;
  value: T | undefined;
  onChange(value: T): void;
  options: readonly (T | Option<T>)[];
}

/** Two to five choices, side by side. Each has the role `radio`. */
export function Segmented<T extends string>({ label, value, onChange, options }: SegmentedProps<T>) {
  return (
    <ToggleGroup.Root
      type="single"
      role="radiogroup"
      aria-label={label}
      value={value ?? ''}
      onValueChange={(next) => next && onChange(next as T)}
      className="bg-hover inline-flex h-7 w-fit shrink-0 rounded-md p-0.5"
    >
      {options.map(toOption).map((option) => (
        <ToggleGroup.Item
          key={option.value}
          value={option.value}
          disabled={option.disabled}
          title={option.hint}
          className="text-muted hover:text-ink aria-checked:bg-surface aria-checked:text-ink aria-checked:shadow-card rounded px-2.5 text-xs font-medium whitespace-nowrap disabled:opacity-50"
        >
          {option.label ?? option.value}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}
