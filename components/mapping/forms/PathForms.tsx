import { Plus } from 'lucide-react';
import { ExpressionField } from '@/components/model/form/ExpressionField';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { Button } from '@/components/ui/Button';
import { Section } from '@/components/ui/Field';
import { hasTime } from '@/lib/compiler/steps/time';
import { startsWith } from '@/lib/project/places';
import type { Temporal } from '@/lib/project/schema/mapping';
import { performOnStep } from '../actions';
import { aggregationChanges } from '../gestures/aggregations';
import { addFoldedField, addStepField } from '../gestures/fields';
import { newHops, setPath, setTemporal } from '../gestures/paths';
import { branchAt, hopsTo, isMany, pathIn } from '../gestures/reach';
import { scopeBefore } from '../gestures/subject';
import { Choice, Name } from './controls';
import { FieldPicker } from './FieldPicker';
import { ItemList } from './ItemList';
import { columnSummary, MEASURE_KEYS, MeasureFields } from './MeasureFields';
import { PathPicker } from './PathPicker';
import type { StepFormProps } from './step-form';

const TEMPORAL: { value: Temporal | ''; label: string }[] = [
  { value: '', label: 'Not stated' },
  { value: 'ALL', label: 'Of all epochs' },
  { value: 'SAME_EPOCH', label: "Of the run's epoch" },
  { value: 'LATEST', label: 'The newest' },
  { value: 'AS_OF', label: 'The newest as of a moment' },
  { value: 'EXACT', label: 'Of one version' },
];

const NO_MATCH = {
  ERROR: 'Send the row to the errors',
  FILTER: 'Filter the row out',
  KEEP: 'Keep the row, with nulls',
};

export function OnMissing({
  form,
  label,
  usual,
}: Pick<StepFormProps<'TRAVERSE'>, 'form'> & { label: string; usual: string }) {
  const options = [
    { value: '', label: `Default: ${usual}` },
    ...Object.entries(NO_MATCH).map(([value, text]) => ({ value, label: text })),
  ];
  return <Choice form={form} name="on_missing" label={label} options={options} />;
}

function pathOf({ subject, step, index }: StepFormProps<'TRAVERSE' | 'FOLD'>) {
  const scope = scopeBefore(subject, index);
  const path = pathIn(subject.model, scope, step.path);
  const end = branchAt(subject.model, scope, path);
  return { scope, path, end, hops: newHops(step.type, end) };
}

function PathFields(props: StepFormProps<'TRAVERSE' | 'FOLD'>) {
  const { subject, form, step, index } = props;
  const { scope, path, hops } = pathOf(props);
  const timed = hops.find(({ entity }) => hasTime(entity));
  const chooseTime = (value?: string) =>
    performOnStep('Choose the records', subject, index, (now, at) =>
      setTemporal(now, at, TEMPORAL.find((each) => each.value === value)?.value || undefined),
    );
  return (
    <>
      <PathPicker
        model={subject.model}
        scope={scope}
        path={path}
        onPick={(next) =>
          performOnStep(`Follow ${next.join('.')}`, subject, index, (now, at) => setPath(now, at, next))
        }
      />
      <ExpressionField form={form} name="path" label="Path" />
      {(timed || step.temporal || form.problems('temporal').length > 0) && (
        <Choice
          form={form}
          name="temporal"
          label="Which records"
          options={TEMPORAL}
          hint={timed && `${timed.entity.name} changes over time.`}
          onChange={chooseTime}
        />
      )}
      {(step.temporal === 'EXACT' || step.version !== undefined) && (
        <FormField form={form} name="version" label="Version" placeholder="Such as 2024-12-15" />
      )}
      {(step.temporal === 'AS_OF' || step.at !== undefined) && (
        <ExpressionField form={form} name="at" label="As of" placeholder="The end of the run's epoch" />
      )}
    </>
  );
}

export function TraverseForm(props: StepFormProps<'TRAVERSE'>) {
  const { hops } = pathOf(props);
  const children = hops.findLast(isMany);
  const usual = !children ? 'an error' : hops.every(isMany) ? 'filtered' : 'by each hop';
  return (
    <Section title="Join">
      <PathFields {...props} />
      {children && (
        <p className="text-warn text-xs">
          This makes one row for each {children.entity.name}. To keep the rows as they are, use a Fold.
        </p>
      )}
      <OnMissing form={props.form} label="With no match" usual={usual} />
      <Choice
        form={props.form}
        name="cardinality"
        label="Expect"
        options={[{ value: '', label: 'What the model says' }, 'N:1', '1:1', '1:N']}
      />
    </Section>
  );
}

export function FoldForm(props: StepFormProps<'FOLD'>) {
  const { subject, form, step, index } = props;
  const { scope, end } = pathOf(props);
  const inner = subject.mapping.steps[index + 1]?.inner ?? scope;
  const children = hopsTo(end).find(isMany)?.path ?? [];
  const count = (
    <Button size="sm" icon={Plus} onClick={() => performOnStep('Add a field', subject, index, addStepField)}>
      Add a count
    </Button>
  );
  return (
    <>
      <Section title="Children">
        <PathFields {...props} />
      </Section>
      <Section title="Fields" actions={count}>
        <ItemList form={form.within('fields')} items={step.fields} summary={columnSummary}>
          {(item, field) => (
            <>
              <Problems problems={item.problemsBesides('name', 'source', 'description', ...MEASURE_KEYS)} />
              <Name form={item} />
              <ExpressionField
                form={item}
                name="source"
                label="Value"
                placeholder={field.aggregation === 'COUNT' ? 'Every child' : undefined}
              />
              <MeasureFields
                form={item}
                column={field}
                scope={inner}
                onAggregation={(name) =>
                  item.apply(`Aggregate ${field.name}`, aggregationChanges(subject, inner, item.base, field, name))
                }
              />
              <FormField form={item} name="description" label="Description" />
            </>
          )}
        </ItemList>
        <FieldPicker
          label="Aggregate a field of the children"
          fields={inner.fields.filter(({ path }) => startsWith(path, children))}
          onPick={({ path }) =>
            performOnStep(`Add ${path.join('.')}`, subject, index, (now, at) => addFoldedField(now, at, path))
          }
        />
      </Section>
    </>
  );
}
