import { ExpressionField } from '@/components/model/form/ExpressionField';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { Section } from '@/components/ui/Field';
import { WINDOW_FUNCTIONS } from '@/lib/project/schema/mapping';
import { performOnStep } from '../actions';
import { addToWindow, RANKINGS, setWindowFunction, SHIFTS } from '../gestures/fields';
import { nearbyFields } from '../gestures/reach';
import { scopeBefore } from '../gestures/subject';
import { Choice, ExpressionList, Name, Per } from './controls';
import { FieldPicker } from './FieldPicker';
import { ItemList } from './ItemList';
import type { StepFormProps } from './step-form';
import { AddField } from './FieldForms';

const FRAME_TYPES = [
  { value: '', label: 'Default: rows' },
  { value: 'ROWS', label: 'Rows' },
  { value: 'RANGE', label: 'Distance along the order' },
];

const bounds = (edge: string) => [
  { value: 'UNBOUNDED', label: edge },
  { value: 'CURRENT', label: 'This row' },
  ...[-29, -6, -2, -1, 1, 2].map((offset) => ({
    value: String(offset),
    label: `${Math.abs(offset)} ${offset < 0 ? 'before' : 'after'}`,
    hint: String(offset),
  })),
];

export function WindowForm({ subject, form, step, index }: StepFormProps<'WINDOW'>) {
  const scope = scopeBefore(subject, index);
  const frame = form.within('frame');
  const picker = (key: 'partition_by' | 'order_by', label: string) => (
    <FieldPicker
      label={label}
      fields={nearbyFields(subject.model, scope)}
      onPick={({ path }) => performOnStep(label, subject, index, (now, at) => addToWindow(now, at, key, path))}
    />
  );
  const choose = (item: number, name?: string) => {
    const chosen = WINDOW_FUNCTIONS.find((each) => each === name);
    if (chosen) performOnStep(`Use ${chosen}`, subject, index, (now, at) => setWindowFunction(now, at, item, chosen));
  };
  return (
    <>
      <Section title="Neighbours">
        <ExpressionList form={form} name="partition_by" label="Within each">
          {picker('partition_by', 'Add to the partition')}
        </ExpressionList>
        <ExpressionList form={form} name="order_by" label="In order of" ordered>
          {picker('order_by', 'Add to the order')}
        </ExpressionList>
      </Section>
      <Section title="Fields" actions={<AddField subject={subject} index={index} />}>
        <ItemList
          form={form.within('fields')}
          items={step.fields}
          summary={(field) => `${field.function}(${field.source ?? ''})`}
        >
          {(item, field, at) => {
            const [ranks, shifts] = [RANKINGS.includes(field.function), SHIFTS.includes(field.function)];
            const shown = [...(ranks ? [] : ['source']), ...(shifts ? ['with'] : ranks ? [] : ['per'])];
            return (
              <>
                <Problems problems={item.problemsBesides('name', 'function', 'description', ...shown)} />
                <Name form={item} />
                <Choice
                  form={item}
                  name="function"
                  label="Function"
                  options={[...WINDOW_FUNCTIONS]}
                  onChange={(name) => choose(at, name)}
                />
                {!ranks && (
                  <ExpressionField
                    form={item}
                    name="source"
                    label="Value"
                    placeholder={field.function === 'COUNT' ? 'Every row' : undefined}
                  />
                )}
                {shifts && <FormField form={item.within('with')} name="offset" label="Rows away" placeholder="1" />}
                {shown.includes('per') && <Per form={item} scope={scope} />}
                <FormField form={item} name="description" label="Description" />
              </>
            );
          }}
        </ItemList>
      </Section>
      <Section title="Frame">
        <Problems problems={frame.problemsBesides('type', 'start', 'end')} />
        <FormField
          form={frame}
          name="start"
          label="From"
          suggestions={bounds('The first row')}
          placeholder="Default: the first row"
        />
        <FormField
          form={frame}
          name="end"
          label="To"
          suggestions={bounds('The last row')}
          placeholder={`Default: ${step.order_by?.length ? 'this row' : 'the last row'}`}
        />
        <Choice
          form={frame}
          name="type"
          label="Measured in"
          options={FRAME_TYPES}
          hint="The frame bounds SUM, COUNT, AVG, MIN and MAX. Type any offset, such as -3."
        />
      </Section>
    </>
  );
}
