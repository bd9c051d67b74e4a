import { Plus, X } from 'lucide-react';
import { Button, IconButton } from '@/components/ui/Button';
import { Field, Section } from '@/components/ui/Field';
import { Select } from '@/components/ui/Select';
import type { Compilation } from '@/lib/compiler/compilation';
import { AGGREGATIONS } from '@/lib/expression/functions/aggregations';
import type { Located } from '@/lib/project/documents';
import { addressOf } from '@/lib/project/places';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { freeName } from '@/lib/sources/infer/words';
import { append, setValue } from '../edits/changes';

import { formOf, type Form } from '../form/document-form';
import { ExpressionField } from '../form/ExpressionField';
import { FormField, NameField, typeOptions } from '../form/fields';
import { Problems } from '../form/Problems';
import { Rules } from './AttributePage';
import { Note, Page } from './Page';

export function TypePage({ model, document }: { model: Compilation; document: Located<'type'> }) {
  const form = formOf(model, document);
  const subject = { kind: 'type', name: document.value.name } as const;
  const bases = typeOptions(model.project).filter(
    (option) => typeof option === 'string' || option.value !== subject.name,
  );
  return (
    <Page title={subject.name} subject={subject}>
      <Section title="Named type">
        <Problems problems={form.problemsBesides('name', 'base', 'description', 'refinement', 'allowed_values')} />
        <NameField form={form} subject={subject} />
        <FormField form={form} name="base" label="Base type" suggestions={bases} />
        <FormField form={form} name="description" label="Description" />
        <Note>Values of two different named types cannot be added or compared.</Note>
      </Section>
      <Rules form={form} />
    </Page>
  );
}

function StateFields({ form, state }: { form: Form; state: ProjectionDocument }) {
  const needs = AGGREGATIONS.get(state.aggregation ?? '')?.needs;
  function aggregate(aggregation: string) {
    const stale =
      AGGREGATIONS.get(aggregation)?.needs === needs
        ? []
        : [setValue(form.document, [...form.base, 'with'], undefined)];
    form.apply('Set aggregation', [setValue(form.document, [...form.base, 'aggregation'], aggregation), ...stale]);
  }
  const remove = () =>
    form.apply(`Remove ${state.name}`, [{ kind: 'remove', at: addressOf(form.document, form.base) }]);
  return (
    <Section
      title={`State: ${state.name}`}
      actions={<IconButton icon={X} size="sm" label={`Remove ${state.name}`} onClick={remove} />}
    >
      <FormField form={form} name="name" label="Name" />
      <Field inline label="Aggregation">
        <Select value={state.aggregation} options={[...AGGREGATIONS.keys()]} onChange={aggregate} />
      </Field>
      <ExpressionField form={form} name="source" label="Of" />
      {needs && (
        <ExpressionField
          form={form.within('with')}
          name={needs}
          label={{ weight: 'Weight', n: 'How many', order_by: 'In order of' }[needs]}
        />
      )}
      <ExpressionField form={form} name="where" label="Only where" />
      <Problems
        problems={form
          .problemsBesides('name', 'source', 'where')
          .filter((problem) => !needs || !form.problems('with', needs).includes(problem))}
      />
    </Section>
  );
}

export function AggregatorPage({ model, document }: { model: Compilation; document: Located<'aggregator'> }) {
  const form = formOf(model, document);
  const { name, state } = document.value;
  const subject = { kind: 'aggregator', name } as const;
  const added = {
    name: freeName(
      'total',
      state.map((each) => each.name),
    ),
    source: 'value',
    aggregation: 'SUM',
  };
  return (
    <Page title={name} subject={subject}>
      <Section title="Aggregator">
        <Problems problems={form.problemsBesides('name', 'description', 'inputs', 'state', 'finish')} />
        <NameField form={form} subject={subject} />
        <FormField form={form} name="description" label="Description" />
        <FormField form={form} name="inputs" label="Inputs" explained />
      </Section>
      {state.map((each, index) => (
        <StateFields key={index} form={form.within('state', index)} state={each} />
      ))}
      <Section title="Result">
        <ExpressionField form={form} name="finish" label="From the state" />
        <Button icon={Plus} onClick={() => form.apply(`Add state to ${name}`, [append(document, ['state'], added)])}>
          Add state
        </Button>
      </Section>
    </Page>
  );
}
