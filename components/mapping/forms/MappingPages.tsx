import { formOf } from '@/components/model/form/document-form';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { LinkButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Field, Section } from '@/components/ui/Field';
import { EPOCH_PARAMETER } from '@/lib/compiler/epoch';
import type { ExecutionDocument } from '@/lib/project/schema/config';
import { select } from '@/lib/studio/selection';
import { perform } from '../actions';
import { setSource } from '../gestures/mappings';
import type { Subject } from '../gestures/subject';
import { ownProblems, positionOf } from '../problems';
import { Name } from './controls';

const EPOCHS = [{ value: EPOCH_PARAMETER, label: 'The one chosen for the run' }];

export function SourcePage({ subject }: { subject: Subject }) {
  const { model, mapping } = subject;
  const { source, target } = mapping.document.value;
  const form = formOf(model, mapping.document, ['source']);
  const entity = model.entities.get(source.entity);
  const field = entity?.attributes[entity.epochField ?? -1]?.name;
  const others = [...model.entities.keys()].filter((name) => name !== target.entity);
  const makers = entity?.binding ? [] : (entity?.producers ?? []);
  return (
    <Section title="Input">
      <Field
        inline
        label="Entity"
        hint={
          entity && (
            <LinkButton onClick={() => select({ view: 'model', entity: entity.name })}>Show it in the model</LinkButton>
          )
        }
      >
        <Combobox
          value={source.entity}
          options={others}
          onChange={(name) => perform('Set the source', (now) => setSource(now, name))}
        />
      </Field>
      <Problems problems={form.problemsBesides('epoch')} />
      <FormField form={form} name="epoch" label="Epoch" placeholder="None: all records" suggestions={EPOCHS} />
      {field && (
        <p className="text-faint text-xs">
          An epoch selects records by {field}. You can type a fixed one, such as 2024-12 or 2024-01..2024-06.
        </p>
      )}
      {makers.map((name) => (
        <p key={name} className="text-muted text-xs">
          Its records are made by <LinkButton onClick={() => select({ mapping: name })}>{name}</LinkButton>, which runs
          first.
        </p>
      ))}
    </Section>
  );
}

const EXECUTION: Record<keyof ExecutionDocument, string> = {
  error_threshold: 'Error share',
  error_limit: 'Error limit',
  commit_partial: 'Keep partial',
  max_rows: 'Most rows',
  lineage_mode: 'Lineage',
  sample_rate: 'Sample rate',
  adjoint_storage: 'Lineage layout',
  mode: 'Mode',
};

export function MappingPage({ subject }: { subject: Subject }) {
  const form = formOf(subject.model, subject.mapping.document);
  const execution = form.within('execution');
  const shared = new Map(Object.entries(subject.model.project.documents.cdme[0]?.value.execution ?? {}));
  const loose = ownProblems(subject).filter(
    (problem) =>
      positionOf(subject, problem) < 0 && !['name', 'description', 'execution'].includes(String(problem.at?.path[0])),
  );
  return (
    <>
      <Section title="Mapping">
        <Problems problems={loose} />
        <Name form={form} label="Mapping name" />
        <FormField form={form} name="description" label="Description" placeholder="What its output is" />
        <p className="text-faint text-xs">Select a step to edit it here.</p>
      </Section>
      <Section title="How it runs">
        <Problems problems={execution.problemsBesides(...Object.keys(EXECUTION))} />
        {Object.entries(EXECUTION).map(([key, label]) => (
          <FormField
            key={key}
            form={execution}
            name={key}
            label={label}
            explained
            placeholder={shared.has(key) ? `As the project: ${shared.get(key)}` : 'Default'}
          />
        ))}
      </Section>
    </>
  );
}
