import { useState } from 'react';
import * as z from 'zod';
import { Combobox } from '@/components/ui/Combobox';
import { Field } from '@/components/ui/Field';
import { CommitInput } from '@/components/ui/Input';
import { Select, type Option } from '@/components/ui/Select';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { required, type Schema } from '@/lib/project/schema/walk';
import { ListInput } from './ListInput';
import { Problems } from './Problems';

export interface InputLook {
  label: string;
  /** What holds when nothing is stated. */
  placeholder?: string;
  /** Values to offer for a text. Others can still be typed. */
  suggestions?: (string | Option)[];
  /** Shows the schema's description below the control. */
  explained?: boolean;
  inline?: boolean;
  /** Whether it may be cleared. By default the schema says. */
  optional?: boolean;
}

interface SchemaInputProps extends InputLook {
  schema: Schema;
  value: unknown;
  onChange(value: unknown): void;
  problems?: Diagnostic[];
}

function numberProblem(schema: z.ZodNumber, text: string): string | undefined {
  if (schema.safeParse(Number(text)).success) return undefined;
  const { minValue, maxValue } = schema;
  const upTo = maxValue !== null && maxValue < Number.MAX_SAFE_INTEGER ? ` to ${maxValue}` : ' up';
  return `“${text}” was not kept. Enter ${schema.isInt ? 'a whole number' : 'a number'} from ${minValue ?? 0}${upTo}.`;
}

/** A labelled control for one value of the project format, chosen by that value's schema. */
export function SchemaInput(props: SchemaInputProps) {
  const { schema, value, onChange, problems = [], label, placeholder, suggestions, explained, inline = true } = props;
  const [refused, setRefused] = useState<string>();
  const bare = required(schema);
  const text = value === undefined ? '' : String(value);
  const optional = props.optional ?? bare !== schema;
  const unset = optional ? [{ value: '', label: placeholder ?? 'Default' }] : [];
  const setText = (next: string) => onChange(next === '' && optional ? undefined : next);

  function control() {
    if (bare instanceof z.ZodEnum)
      return <Select value={text} options={[...unset, ...bare.options.map(String)]} onChange={setText} />;
    if (bare instanceof z.ZodBoolean) {
      const options = [...unset, { value: 'true', label: 'Yes' }, { value: 'false', label: 'No' }];
      return (
        <Select
          value={text}
          options={options}
          onChange={(next) => onChange(next === '' ? undefined : next === 'true')}
        />
      );
    }
    if (bare instanceof z.ZodArray) {
      const values = Array.isArray(value) ? value.map(String) : [];
      return (
        <ListInput
          values={values}
          placeholder={placeholder ?? 'Add…'}
          onChange={(next) => onChange(next.length > 0 ? next : undefined)}
        />
      );
    }
    if (bare instanceof z.ZodNumber) {
      const commit = (next: string) => {
        const problem = next.trim() === '' ? undefined : numberProblem(bare, next);
        setRefused(problem);
        if (!problem) onChange(next.trim() === '' ? undefined : Number(next));
      };
      return <CommitInput inputMode="decimal" value={text} placeholder={placeholder} onCommit={commit} />;
    }
    if (suggestions)
      return (
        <Combobox
          allowCustom
          searchPlaceholder="Search, or type your own…"
          value={text}
          options={[...unset, ...suggestions]}
          onChange={setText}
        />
      );
    return <CommitInput value={text} placeholder={placeholder} onCommit={setText} />;
  }

  const about = z.globalRegistry.get(bare)?.description?.replace(/`(.*?)`/g, '“$1”');
  return (
    <>
      <div title={explained ? undefined : about}>
        <Field inline={inline} label={label} hint={explained && about} error={refused}>
          {control()}
        </Field>
      </div>
      <Problems problems={problems} />
    </>
  );
}
