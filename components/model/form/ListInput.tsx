import { X } from 'lucide-react';
import { Combobox } from '@/components/ui/Combobox';
import { CommitInput } from '@/components/ui/Input';

interface ListInputProps {
  values: string[];
  onChange(values: string[]): void;
  /** What may be added. Without them, any text may. */
  options?: string[];
  placeholder: string;
}

/** A short list of texts, as chips above the control that adds one. */
export function ListInput({ values, onChange, options, placeholder }: ListInputProps) {
  const add = (value: string) => value !== '' && !values.includes(value) && onChange([...values, value]);
  return (
    <div className="flex min-w-0 flex-wrap gap-1">
      {values.map((value, index) => (
        <span key={index} className="bg-hover flex h-7 max-w-full items-center gap-0.5 rounded-md pr-0.5 pl-2 text-xs">
          <span className="truncate">{value === '' ? '""' : value}</span>
          <button
            type="button"
            aria-label={`Remove ${value}`}
            onClick={() => onChange(values.toSpliced(index, 1))}
            className="text-faint hover:text-ink grid size-6 shrink-0 place-items-center rounded"
          >
            <X className="size-3" />
          </button>
        </span>
      ))}
      {options ? (
        <Combobox
          value={undefined}
          options={options.filter((option) => !values.includes(option))}
          placeholder={placeholder}
          onChange={add}
          className="w-20 grow"
        />
      ) : (
        <CommitInput value="" placeholder={placeholder} onCommit={add} className="w-28 grow" />
      )}
    </div>
  );
}
