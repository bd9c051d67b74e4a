import { formOf } from '@/components/model/form/document-form';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { Section } from '@/components/ui/Field';
import { SCHEMAS } from '@/lib/project/documents';
import type { MorphismDocument } from '@/lib/project/schema/mapping';
import { fieldsOf, schemaWithin } from '@/lib/project/schema/walk';
import type { StepType } from '../gestures/steps';
import type { Subject } from '../gestures/subject';
import { tableOf } from '../gestures/table';
import { ConditionForm } from './ConditionForm';
import { Name, Strategy } from './controls';
import { DeriveForm, ExplodeForm } from './FieldForms';
import { FoldForm, TraverseForm } from './PathForms';
import type { StepFormProps } from './step-form';
import { ColumnsSection, GrainFields } from './TableForm';
import { WindowForm } from './WindowForm';

const MORPHISM = schemaWithin(SCHEMAS.mapping.shape.morphisms, 0);

function OwnFields({ step, ...rest }: StepFormProps<StepType>) {
  switch (step.type) {
    case 'FILTER':
    case 'VALIDATE':
      return <ConditionForm {...rest} step={step} />;
    case 'TRAVERSE':
      return <TraverseForm {...rest} step={step} />;
    case 'FOLD':
      return <FoldForm {...rest} step={step} />;
    case 'DERIVE':
      return <DeriveForm {...rest} step={step} />;
    case 'EXPLODE':
      return <ExplodeForm {...rest} step={step} />;
    case 'WINDOW':
      return <WindowForm {...rest} step={step} />;
    case 'AGGREGATE': {
      const table = tableOf(rest.subject, step.name);
      return (
        <>
          <Section title="Grain">
            <GrainFields table={table} />
          </Section>
          <ColumnsSection table={table} />
        </>
      );
    }
  }
}

export function MorphismPage({ subject, step, index }: { subject: Subject; step: MorphismDocument; index: number }) {
  const form = formOf(subject.model, subject.mapping.document, ['morphisms', index]);
  const keys = [...fieldsOf(MORPHISM, step.type).keys()].filter((key) => key !== 'type');
  return (
    <>
      <div className="flex flex-col gap-2 border-b p-3">
        <Problems problems={form.problemsBesides(...keys)} />
        <Name form={form} label="Step name" />
      </div>
      <OwnFields subject={subject} form={form} step={step} index={index} />
      <Section title="More">
        <FormField form={form} name="description" label="Note" placeholder="Why this step is here" />
        {keys.includes('strategy') && <Strategy form={form} />}
      </Section>
    </>
  );
}
