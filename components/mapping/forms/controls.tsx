import { ArrowDownWideNarrow, ArrowUpNarrowWide, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { ExpressionInput } from '@/components/editor/ExpressionInput';
import type { Form } from '@/components/model/form/document-form';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { IconButton } from '@/components/ui/Button';
import { Field } from '@/components/ui/Field';
import { CommitInput } from '@/components/ui/Input';
import { Select, type Option } from '@/components/ui/Select';
import type { ScopeInfo } from '@/lib/compiler/compilation';
import { quoteName, quotePath } from '@/lib/expression/tokens';
import { addressOf } from '@/lib/project/places';
import { renameAt } from '@/lib/studio/refactor';

interface KeyProps {
  form: Form;
  name: string;
  label: string;
}

/** A name, whose change reaches every place that uses it. */
export function Name({ form, name = 'name', label = 'Name' }: Partial<KeyProps> & { form: Form }) {
  return (
    <>
      <Field inline label={label}>
        <CommitInput
          data-name
          value={String(form.value(name) ?? '')}
          onCommit={(text) => void renameAt(addressOf(form.document, [...form.base, name]), text)}
        />
      </Field>
      <Problems problems={form.problems(name)} />
    </>
  );
}

interface ChoiceProps extends KeyProps {
  /** The empty value stands for leaving the key out. */
  options: (string | Option)[];
  hint?: ReactNode;
  onChange?(value: string | undefined): void;
}

/** One of a few values, in a user's words. */
export function Choice({
  form,
  name,
  label,
  options,
  hint,
  onChange = (value) => form.set([name], value),
}: ChoiceProps) {
  return (
    <>
      <Field inline label={label} hint={hint}>
        <Select
          value={String(form.value(name) ?? '')}
          options={options}
          onChange={(value) => onChange(value || undefined)}
        />
      </Field>
      <Problems problems={form.problems(name)} />
    </>
  );
}

export function Severity({ form }: { form: Form }) {
  const options = [
    { value: form.value('severity') === 'ERROR' ? 'ERROR' : '', label: 'Send it to the errors' },
    { value: 'WARNING', label: 'Keep it, and count a warning' },
  ];
  return <Choice form={form} name="severity" label="If a row fails" options={options} />;
}

export function Per({ form, scope }: { form: Form; scope: ScopeInfo }) {
  const records = scope.records.map(({ path, entity }) => ({
    value: quotePath(path) || quoteName(entity),
    label: `Each ${entity} once`,
    hint: path.join('.'),
  }));
  const options = [
    { value: '', label: 'Each row; refuse repeats' },
    ...records,
    { value: 'ROW', label: 'Each row; repeats are meant' },
  ];
  return <Choice form={form} name="per" label="Count" options={options} />;
}

const STRATEGIES = [
  { value: '', label: 'Left to the engine' },
  { value: 'PARTIAL', label: 'Partial', hint: 'aggregate before shuffling' },
  { value: 'SALTED', label: 'Salted', hint: 'spread a hot key' },
  { value: 'BUCKETED', label: 'Bucketed', hint: 'partition by the key' },
  { value: 'BROADCAST', label: 'Broadcast', hint: 'copy the small side' },
];

export function Strategy({ form }: { form: Form }) {
  const strategy = form.within('strategy');
  const hasBuckets = (type: unknown): boolean => type === 'SALTED' || type === 'BUCKETED';
  const choose = (type?: string) =>
    form.set(['strategy'], type && { type, buckets: hasBuckets(type) ? strategy.value('buckets') : undefined });
  return (
    <>
      <Choice form={strategy} name="type" label="On a cluster" options={STRATEGIES} onChange={choose} />
      {(hasBuckets(strategy.value('type')) || strategy.value('buckets') !== undefined) && (
        <FormField form={strategy} name="buckets" label="Buckets" placeholder="Default" />
      )}
      <Problems problems={strategy.problemsBesides('type', 'buckets')} />
    </>
  );
}

const DIRECTION = /\s+(ASC|DESC)\s*$/i;

export function textsOf(form: Form, name: string): string[] {
  const value = form.value(name) ?? [];
  return Array.isArray(value) ? value.map(String) : [String(value)];
}

/** A list of expressions. Those of an order can each be turned round. `children` is the way to add one. */
export function ExpressionList({
  form,
  name,
  label,
  ordered,
  children,
}: KeyProps & { ordered?: boolean; children: ReactNode }) {
  const items = textsOf(form, name);
  const isList = Array.isArray(form.value(name));
  const pathOf = (index: number) => (isList ? [name, index] : [name]);
  return (
    <div role="group" aria-label={label} className="flex flex-col gap-1">
      <span className="text-muted text-xs font-medium">{label}</span>
      {items.map((text, index) => {
        const descending = /\sDESC\s*$/i.test(text);
        const turn = () => form.set(pathOf(index), text.replace(DIRECTION, '') + (descending ? '' : ' DESC'));
        return (
          <div key={index} className="flex items-start gap-0.5">
            <ExpressionInput
              at={addressOf(form.document, [...form.base, ...pathOf(index)])}
              aria-label={`${label} ${index + 1}`}
              className="flex-1"
            />
            {ordered && (
              <IconButton
                icon={descending ? ArrowDownWideNarrow : ArrowUpNarrowWide}
                label={descending ? 'Make it ascending' : 'Make it descending'}
                onClick={turn}
              />
            )}
            <IconButton
              icon={X}
              label={`Remove ${text}`}
              onClick={() => form.set([name], items.length > 1 ? items.toSpliced(index, 1) : undefined)}
            />
          </div>
        );
      })}
      {(isList || items.length === 0) && (
        <Problems problems={form.problems(name).filter(({ at }) => at?.path.at(-1) === name)} />
      )}
      {children}
    </div>
  );
}
