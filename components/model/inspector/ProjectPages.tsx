import { Settings2, Sigma, Tag } from 'lucide-react';
import { Section } from '@/components/ui/Field';
import type { Compilation } from '@/lib/compiler/compilation';
import type { Located } from '@/lib/project/documents';
import { addressOf } from '@/lib/project/places';
import { fieldsOf } from '@/lib/project/schema/walk';
import { createDefinition, openSettings } from '../edits/create';
import { nameProblem } from '../edits/rename';
import { AddInput } from '../form/AddInput';
import { formOf } from '../form/document-form';
import { FormField, schemaOf } from '../form/fields';
import { Problems } from '../form/Problems';
import { pickDocument } from '../picked';
import { Item, Note, Page } from './Page';

const DEFINITIONS = [
  { kind: 'type', title: 'Named types', icon: Tag, add: 'Add a named type, such as Money' },
  { kind: 'aggregator', title: 'Aggregators', icon: Sigma, add: 'Add an aggregator, such as SPREAD' },
] as const;

/** What belongs to the model but has no card. It is shown while no entity is picked. */
export function ProjectPage({ model }: { model: Compilation }) {
  return (
    <>
      <Section title="Project">
        <Item icon={Settings2} name="Settings" detail="thresholds, lineage, paths" onOpen={openSettings} />
        <Note>Pick an entity, an attribute or a relationship to edit it here.</Note>
      </Section>
      {DEFINITIONS.map(({ kind, title, icon, add }) => (
        <Section key={kind} title={title}>
          {model.project.documents[kind].map((document, index) => (
            <Item
              key={index}
              icon={icon}
              name={document.value.name}
              detail={document.kind === 'type' ? document.value.base : document.value.finish}
              faulty={formOf(model, document).problems().length > 0}
              onOpen={() => pickDocument(addressOf(document))}
            />
          ))}
          <AddInput
            label={`New ${kind}`}
            placeholder={add}
            check={(name) => nameProblem({ kind, name: '' }, name)}
            onAdd={(name) => createDefinition(kind, name)}
          />
        </Section>
      ))}
    </>
  );
}

const GROUPS = { execution: 'Runs', output: 'Where runs go', registry: 'Folders' };
const WORDS: Record<string, string> = {
  ldm: 'entities',
  pdm: 'bindings',
  url: 'URL',
  openlineage: 'OpenLineage',
  adjoint: 'lineage',
};

function labelOf(key: string): string {
  const words = key
    .split('_')
    .map((word) => WORDS[word] ?? word)
    .join(' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** Its fields come from the schema, so a new setting needs no new control. */
export function SettingsPage({ model, document }: { model: Compilation; document: Located<'cdme'> }) {
  const form = formOf(model, document);
  return (
    <Page title="Settings">
      <Section title="Project">
        <Problems problems={form.problemsBesides('name', 'description', ...Object.keys(GROUPS))} />
        <FormField form={form} name="name" label="Name" />
        <FormField form={form} name="description" label="Description" />
      </Section>
      {Object.entries(GROUPS).map(([group, title]) => {
        const keys = [...fieldsOf(schemaOf(form, group)).keys()];
        return (
          <Section key={group} title={title}>
            <Problems problems={form.within(group).problemsBesides(...keys)} />
            {keys.map((key) => (
              <FormField key={key} form={form.within(group)} name={key} label={labelOf(key)} explained />
            ))}
          </Section>
        );
      })}
    </Page>
  );
}
