import { Combobox } from '@/components/ui/Combobox';
import type { Option } from '@/components/ui/Select';
import { formatType } from '@/lib/expression/types';
import { isInScope, type Reachable } from '../gestures/reach';

export const fieldOptions = (fields: Reachable[]): Option[] =>
  fields.map((field) => ({
    value: field.name,
    hint: isInScope(field) ? (field.tag ?? formatType(field.type)) : 'adds a step',
  }));

interface FieldPickerProps {
  label: string;
  placeholder?: string;
  fields: Reachable[];
  value?: Reachable;
  onPick(field: Reachable): void;
}

export function FieldPicker({ label, placeholder = `${label}…`, fields, value, onPick }: FieldPickerProps) {
  function choose(name: string) {
    const field = fields.find((each) => each.name === name);
    if (field) onPick(field);
  }
  return (
    <Combobox
      aria-label={label}
      placeholder={placeholder}
      value={value?.name}
      options={fieldOptions(fields)}
      onChange={choose}
      className={value ? 'w-full' : 'w-full border-dashed'}
    />
  );
}
