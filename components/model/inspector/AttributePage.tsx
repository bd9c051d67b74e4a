import { ArrowDown, ArrowUp, Link2 } from 'lucide-react';
import { Button, IconButton } from '@/components/ui/Button';
import { Field, Section } from '@/components/ui/Field';
import { Switch } from '@/components/ui/Switch';
import type { Compilation } from '@/lib/compiler/compilation';
import type { Located } from '@/lib/project/documents';
import { addressOf } from '@/lib/project/places';
import type { AttributeDocument } from '@/lib/project/schema/model';
import { startRelating } from '../canvas/state';
import { toggleKey } from '../edits/create';
import { keyOf } from '../edits/propose-relationship';
import { bindingOf } from '../edits/subject';
import { formOf, type Form } from '../form/document-form';
import { ExpressionField } from '../form/ExpressionField';
import { FormField, NameField, namedTypes, typeOptions } from '../form/fields';
import { Problems } from '../form/Problems';
import { pickMember } from '../picked';
import { Note, Page } from './Page';

/** What an attribute and a named type can both demand of a value. */
export function Rules({ form }: { form: Form }) {
  return (
    <Section title="Rules">
      <ExpressionField form={form} name="refinement" label="Refinement" placeholder="value >= 0" />
      <FormField form={form} name="allowed_values" label="Allowed values" inline={false} placeholder="Add a value…" />
      <Note>A record that breaks a rule goes to the errors.</Note>
    </Section>
  );
}

interface AttributePageProps {
  model: Compilation;
  document: Located<'entity'>;
  index: number;
  attribute: AttributeDocument;
}

export function AttributePage({ model, document, index, attribute }: AttributePageProps) {
  const form = formOf(model, document, ['attributes', index]);
  const [entity, name] = [document.value.name, attribute.name];
  const subject = { kind: 'attribute', entity, name } as const;
  const isKey = keyOf(document.value).includes(name);
  const binding = bindingOf(model.project, entity);
  function move(to: number) {
    form.apply(`Move ${name}`, [{ kind: 'move', at: addressOf(document, form.base), to }]);
    pickMember(entity, addressOf(document, ['attributes', to]));
  }
  const actions = (
    <>
      <IconButton icon={ArrowUp} label="Move up" disabled={index === 0} onClick={() => move(index - 1)} />
      <IconButton
        icon={ArrowDown}
        label="Move down"
        disabled={index === document.value.attributes.length - 1}
        onClick={() => move(index + 1)}
      />
    </>
  );
  return (
    <Page title={name} entity={entity} subject={subject} actions={actions}>
      <Section title="Attribute">
        <Problems
          problems={form.problemsBesides(
            'name',
            'type',
            'semantic_type',
            'description',
            'refinement',
            'allowed_values',
          )}
        />
        <NameField form={form} subject={subject} />
        <FormField form={form} name="type" label="Type" suggestions={typeOptions(model.project)} />
        <FormField
          form={form}
          name="semantic_type"
          label="Semantic type"
          placeholder="None"
          suggestions={namedTypes(model.project)}
        />
        <FormField form={form} name="description" label="Description" />
        <Field inline label="Part of the key">
          <Switch checked={isKey} onChange={() => toggleKey(entity, name)} />
        </Field>
        <Field inline label="Required" hint={isKey && 'A key is never null.'}>
          <Switch
            checked={isKey || attribute.nullable === false}
            disabled={isKey}
            onChange={(on) => form.set(['nullable'], on ? false : undefined)}
          />
        </Field>
        {binding && (
          <FormField
            form={formOf(model, binding, ['physical', 'columns'])}
            name={name}
            label="Column in file"
            placeholder={name}
            optional
          />
        )}
      </Section>
      <Rules form={form} />
      <Section title="Relationships">
        <Button icon={Link2} onClick={() => startRelating({ from: entity, attribute: name })}>
          Relate it to another entity…
        </Button>
      </Section>
    </Page>
  );
}
