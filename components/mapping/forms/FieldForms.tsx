import { Plus } from 'lucide-react';
import { ExpressionField } from '@/components/model/form/ExpressionField';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { Button } from '@/components/ui/Button';
import { Section } from '@/components/ui/Field';
import { performOnStep } from '../actions';
import { addStepField } from '../gestures/fields';
import { Name } from './controls';
import { ItemList } from './ItemList';
import { OnMissing } from './PathForms';
import type { StepFormProps } from './step-form';

export function AddField({ subject, index }: Pick<StepFormProps<'DERIVE'>, 'subject' | 'index'>) {
  return (
    <Button size="sm" icon={Plus} onClick={() => performOnStep('Add a field', subject, index, addStepField)}>
      Add a field
    </Button>
  );
}

export function DeriveForm({ subject, form, step, index }: StepFormProps<'DERIVE'>) {
  return (
    <Section title="Fields" actions={<AddField subject={subject} index={index} />}>
      <ItemList form={form.within('fields')} items={step.fields} summary={({ source }) => source}>
        {(item) => (
          <>
            <Problems problems={item.problemsBesides('name', 'source', 'description')} />
            <Name form={item} />
            <ExpressionField form={item} name="source" label="Value" />
            <FormField form={item} name="description" label="Description" />
          </>
        )}
      </ItemList>
      <p className="text-faint text-xs">Each field may use those above it.</p>
    </Section>
  );
}

export function ExplodeForm({ form }: StepFormProps<'EXPLODE'>) {
  return (
    <Section title="Array">
      <ExpressionField form={form} name="path" label="One row for each element of" />
      <Name form={form} name="as" label="Element" />
      <OnMissing form={form} label="If it is empty" usual="filtered" />
    </Section>
  );
}
