import { Check } from 'lucide-react';
import { Checkbox as RadixCheckbox, Switch as RadixSwitch } from 'radix-ui';
import type { ReactElement } from 'react';
import { useFieldControl } from './Field';

interface ToggleProps {
  checked: boolean;
  onChange(checked: boolean): void;
  /** Shown beside it. Without one, give `aria-label` or put it in a Field. */
  label?: string;
  'aria-label'?: string;
  disabled?: boolean;
}

const labelled = (control: ReactElement, label?: string) =>
  label ? (
    <label className="inline-flex cursor-pointer items-center gap-2">
      {control}
      {label}
    </label>
  ) : (
    control
  );

export function Switch({ onChange, label, ...rest }: ToggleProps) {
  return labelled(
    <RadixSwitch.Root
      {...useFieldControl()}
      {...rest}
      onCheckedChange={onChange}
      className="bg-line-strong aria-checked:bg-accent h-4 w-7 shrink-0 rounded-full p-0.5 outline-offset-2 transition-colors disabled:opacity-50"
    >
      <RadixSwitch.Thumb className="bg-surface shadow-card block size-3 rounded-full transition-transform data-[state=checked]:translate-x-3" />
    </RadixSwitch.Root>,
    label,
  );
}

export function Checkbox({ onChange, label, ...rest }: ToggleProps) {
  return labelled(
    <RadixCheckbox.Root
      {...useFieldControl()}
      {...rest}
      onCheckedChange={(checked) => onChange(checked === true)}
      className="border-line-strong bg-surface text-on-accent aria-checked:border-accent aria-checked:bg-accent grid size-4 shrink-0 place-items-center rounded border outline-offset-2 disabled:opacity-50"
    >
      <RadixCheckbox.Indicator>
        <Check className="size-3" strokeWidth={3} />
      </RadixCheckbox.Indicator>
    </RadixCheckbox.Root>,
    label,
  );
}
