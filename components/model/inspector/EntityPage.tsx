import clsx from 'clsx';
import { ChevronRight, CircleAlert, KeyRound, Link2, Plus, Sigma, Workflow } from 'lucide-react';
import { Button, IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Field, Section } from '@/components/ui/Field';
import { LEVELS } from '@/lib/compiler/chain/levels';
import type { Compilation } from '@/lib/compiler/compilation';
import type { Entity } from '@/lib/compiler/model';
import { formatType } from '@/lib/expression/types';
import type { Located } from '@/lib/project/documents';
import { addressOf } from '@/lib/project/places';
import { select } from '@/lib/studio/selection';
import { startRelating } from '../canvas/state';
import { readAttribute } from '../edits/attribute-text';
import { setKey } from '../edits/changes';
import { addAttribute, createMapping, declareEntity, toggleKey } from '../edits/create';
import { keyOf } from '../edits/propose-relationship';
import { nameProblem } from '../edits/rename';
import { AddInput } from '../form/AddInput';
import { formOf, type Form } from '../form/document-form';
import { FormField, NameField, typeOptions } from '../form/fields';
import { ListInput } from '../form/ListInput';
import { Problems } from '../form/Problems';
import { pickMember } from '../picked';
import { BindingSection } from './BindingSection';
import { Item, Note, Page } from './Page';

function Attributes({ form, document }: { form: Form; document: Located<'entity'> }) {
  const { name: entity, attributes } = document.value;
  const key = keyOf(document.value);
  const types = typeOptions(form.model.project);
  return (
    <Section title="Attributes">
      {attributes.map(({ name, type }, index) => {
        const Open = form.problems('attributes', index).length > 0 ? CircleAlert : ChevronRight;
        return (
          <div key={index} className="-mx-1 -my-0.5 flex items-center gap-0.5">
            <IconButton
              icon={KeyRound}
              size="sm"
              label={`${name} is part of the key`}
              aria-pressed={key.includes(name)}
              className={clsx(
                key.includes(name)
                  ? 'text-warn! bg-warn-soft!'
                  : 'opacity-35 hover:opacity-100 focus-visible:opacity-100',
              )}
              onClick={() => toggleKey(entity, name)}
            />
            <button
              type="button"
              aria-label={`Edit ${name}`}
              onClick={() => pickMember(entity, addressOf(document, ['attributes', index]))}
              className="hover:bg-hover flex h-7 min-w-0 flex-1 items-center justify-between rounded-md px-1 text-left"
            >
              <span className="truncate">{name}</span>
              <Open className={Open === CircleAlert ? 'text-danger' : 'text-faint size-3'} />
            </button>
            <Combobox
              allowCustom
              aria-label={`Type of ${name}`}
              value={type}
              options={types}
              onChange={(next) => form.set(['attributes', index, 'type'], next)}
              className="mr-1 w-32 text-xs"
            />
          </div>
        );
      })}
      <AddInput
        label="Add attribute"
        placeholder="Add: name, or name: Type"
        check={(text) => nameProblem({ kind: 'attribute', entity, name: '' }, readAttribute(text).name)}
        onAdd={(text) => addAttribute(entity, readAttribute(text))}
      />
    </Section>
  );
}

function Mappings({ model, entity }: { model: Compilation; entity: string }) {
  const touching = model.project.documents.mapping.filter(({ value }) =>
    [value.source.entity, value.target.entity].includes(entity),
  );
  return (
    <Section title="Mappings">
      {touching.map(({ value: { name, source } }, index) => (
        <Item
          key={index}
          icon={Sigma}
          name={name}
          detail={source.entity === entity ? 'reads it' : 'makes it'}
          onOpen={() => select({ view: 'mapping', mapping: name })}
        />
      ))}
      <Button icon={Workflow} onClick={() => createMapping(entity)}>
        New mapping from this entity
      </Button>
    </Section>
  );
}

export function EntityPage({ model, document }: { model: Compilation; document: Located<'entity'> }) {
  const form = formOf(model, document);
  const { name, grain, attributes, relationships = [] } = document.value;
  const key = keyOf(document.value);
  const subject = { kind: 'entity', name } as const;
  return (
    <Page title={name} subject={subject}>
      <Section title="Entity">
        <Problems problems={form.problemsBesides('name', 'description', 'grain', 'attributes', 'relationships')} />
        <NameField form={form} subject={subject} />
        <FormField form={form} name="description" label="Description" />
        <Field inline label="Grain">
          <Combobox
            allowCustom
            value={grain?.level ?? 'ATOMIC'}
            options={LEVELS}
            onChange={(level) => (grain ? form.set(['grain', 'level'], level) : form.set(['grain'], { level, key }))}
          />
        </Field>
        <Field inline label="Key" hint={key.length === 0 && 'With no key, a record is known by its position.'}>
          <ListInput
            values={key}
            options={attributes.map((each) => each.name)}
            placeholder="Add…"
            onChange={(next) => form.apply(`Set the key of ${name}`, setKey(document, next))}
          />
        </Field>
        <Problems problems={form.problems('grain')} />
      </Section>
      <BindingSection model={model} entity={document.value} />
      <Attributes form={form} document={document} />
      <Section
        title="Relationships"
        actions={
          <IconButton icon={Plus} size="sm" label="Add relationship" onClick={() => startRelating({ from: name })} />
        }
      >
        {relationships.map((each, index) => (
          <Item
            key={index}
            icon={Link2}
            name={each.name}
            detail={`${each.cardinality} ${each.target}`}
            faulty={form.problems('relationships', index).length > 0}
            onOpen={() => pickMember(name, addressOf(document, ['relationships', index]))}
          />
        ))}
        {relationships.length === 0 && <Note>Drag from one of its attributes to an attribute of another entity.</Note>}
      </Section>
      <Mappings model={model} entity={name} />
    </Page>
  );
}

/** A mapping's target that no document declares. */
export function InferredPage({ model, entity }: { model: Compilation; entity: Entity }) {
  return (
    <Page title={entity.name}>
      <Section title="Inferred target">
        <Note>
          Its columns are whatever its mapping makes. Declare it to fix their names, types and rules: the mapping is
          then checked against them.
        </Note>
        <Button onClick={() => declareEntity(entity.name)}>Declare as a contract</Button>
      </Section>
      <Section title={`Columns · ${entity.level}`}>
        {entity.attributes.map(({ name, type }, index) => (
          <div key={index} className="flex items-center gap-2">
            <KeyRound className={clsx('text-warn', !entity.key.includes(index) && 'invisible')} />
            <span className="mr-auto truncate">{name}</span>
            <span className="text-faint truncate text-xs">{formatType(type)}</span>
          </div>
        ))}
      </Section>
      <Mappings model={model} entity={entity.name} />
    </Page>
  );
}
