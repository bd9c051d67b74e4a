import { useState } from 'react';
import { ExpressionField } from '@/components/model/form/ExpressionField';
import { Button } from '@/components/ui/Button';
import { Section } from '@/components/ui/Field';
import { Input } from '@/components/ui/Input';
import { Select } from '@/components/ui/Select';
import { isTemporal } from '@/lib/expression/types';
import { performOnStep } from '../actions';
import { addClause, literalOf, OPERATORS, operatorsFor, takesValue, type Operator } from '../gestures/conditions';
import { nearbyFields, type Reachable } from '../gestures/reach';
import { scopeBefore } from '../gestures/subject';
import { Severity } from './controls';
import { FieldPicker } from './FieldPicker';
import type { StepFormProps } from './step-form';

type Props = StepFormProps<'FILTER' | 'VALIDATE'>;

/** Writes a comparison from lists, for those who would rather not type one. */
function ClauseBuilder({ subject, index }: Pick<Props, 'subject' | 'index'>) {
  const [draft, setDraft] = useState<{ field: Reachable; operator: Operator; value: string }>();
  const start = (field: Reachable) => setDraft({ field, operator: operatorsFor(field)[0] ?? '=', value: '' });
  const picker = (
    <FieldPicker
      label="Field to compare"
      placeholder="Or pick a field to compare…"
      fields={nearbyFields(subject.model, scopeBefore(subject, index))}
      value={draft?.field}
      onPick={start}
    />
  );
  const { field, operator = '=', value = '' } = draft ?? {};
  const values = field?.allowedValues ?? (field?.type.kind === 'Boolean' ? ['TRUE', 'FALSE'] : undefined);
  const ready = field && (!takesValue(operator) || (value !== '' && literalOf(field.type, value) !== undefined));
  return (
    <form
      className="flex flex-col gap-1.5"
      onSubmit={(event) => {
        event.preventDefault();
        if (!ready) return;
        performOnStep('Add a condition', subject, index, (now, at) =>
          addClause(now, at, { path: field.path, operator, value }),
        );
        setDraft(undefined);
      }}
    >
      {picker}
      {field && (
        <div className="flex gap-1.5">
          <Select
            aria-label="Comparison"
            value={operator}
            options={operatorsFor(field).map((each) => ({ value: each, label: OPERATORS[each] }))}
            onChange={(next) => setDraft({ field, operator: next, value })}
            className="shrink-0"
          />
          {takesValue(operator) &&
            (values ? (
              <Select
                aria-label="Compared with"
                value={value || undefined}
                options={values}
                onChange={(next) => setDraft({ field, operator, value: next })}
                className="flex-1"
              />
            ) : (
              <Input
                aria-label="Compared with"
                aria-invalid={value !== '' && !ready}
                placeholder={isTemporal(field.type) ? 'YYYY-MM-DD' : operator === 'LIKE' ? '%text%' : field.type.kind}
                value={value}
                onChange={(event) => setDraft({ field, operator, value: event.target.value })}
                className="flex-1"
              />
            ))}
          <Button type="submit" variant="primary" aria-label="Add the comparison" disabled={!ready} className="ml-auto">
            Add
          </Button>
        </div>
      )}
    </form>
  );
}

export function ConditionForm({ subject, form, step, index }: Props) {
  const filters = step.type === 'FILTER';
  return (
    <Section title={filters ? 'Condition' : 'Rule'}>
      {filters ? (
        <ExpressionField form={form} name="predicate" label="Keep the rows where" />
      ) : (
        <ExpressionField form={form} name="expression" label="Every row must meet" />
      )}
      <ClauseBuilder subject={subject} index={index} />
      {!filters && <Severity form={form} />}
      <p className="text-faint text-xs">
        {filters
          ? 'A row for which it is false or null is filtered, and the ledger lists it.'
          : 'A row for which it is null passes.'}
      </p>
    </Section>
  );
}
