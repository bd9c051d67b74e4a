import clsx from 'clsx';
import { Check, ChevronDown } from 'lucide-react';
import { Select as Radix } from 'radix-ui';
import { useFieldControl } from './Field';
import { CONTROL, FLOATING, OPTION } from './styles';

export interface Option<T extends string = string> {
  value: T;
  label?: string;
  /** Shown faintly beside it in the list. */
  hint?: string;
  disabled?: boolean;
}

export interface ChoiceProps<T extends string> {
  value: T | undefined;
  onChange(value: T): void;
  options: readonly (T | Option<T>)[];
  placeholder?: string;
  /** Needed outside a Field. */
  'aria-label'?: string;
  disabled?: boolean;
  className?: string;
}

export const toOption = <T extends string>(option: T | Option<T>): Option<T> =>
  typeof option === 'string' ? { value: option } : option;

export const TRIGGER = clsx(CONTROL, 'flex items-center justify-between gap-1.5 text-left');

/** One of a few values. The empty string is a value like any other. */
export function Select<T extends string>({
  value,
  onChange,
  options,
  placeholder,
  className,
  ...rest
}: ChoiceProps<T>) {
  const items = options.map(toOption);
  const chosen = items.find((item) => item.value === value);
  const shown = chosen?.label ?? value;
  // Radix keeps the empty string for "nothing chosen", so every value gets a prefix.
  return (
    <Radix.Root value={chosen ? `=${chosen.value}` : ''} onValueChange={(key) => key && onChange(key.slice(1) as T)}>
      <Radix.Trigger {...useFieldControl()} {...rest} className={clsx(TRIGGER, className)}>
        <span className={clsx('truncate', !shown && 'text-faint')}>{shown || (placeholder ?? 'Choose…')}</span>
        <ChevronDown className="text-faint" />
      </Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          position="popper"
          sideOffset={4}
          collisionPadding={8}
          className={clsx(
            FLOATING,
            'max-h-(--radix-select-content-available-height) max-w-md min-w-(--radix-select-trigger-width)',
          )}
        >
          <Radix.Viewport className="p-1">
            {items.map((item) => (
              <Radix.Item key={item.value} value={`=${item.value}`} disabled={item.disabled} className={OPTION}>
                <Check className={clsx('text-accent', item !== chosen && 'invisible')} />
                <Radix.ItemText>{item.label ?? item.value}</Radix.ItemText>
                {item.hint && <span className="text-faint ml-auto truncate pl-3 text-xs">{item.hint}</span>}
              </Radix.Item>
            ))}
          </Radix.Viewport>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}
