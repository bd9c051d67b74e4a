import { Table2, Unlink, Upload } from 'lucide-react';
import type { ReactNode } from 'react';
import { bindEntity } from '@/components/data/flow';
import { PickFiles } from '@/components/data/PickFiles';
import { IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Field, Section } from '@/components/ui/Field';
import { formatBytes } from '@/components/ui/format';
import type { Compilation } from '@/lib/compiler/compilation';
import type { Located } from '@/lib/project/documents';
import { removeDocument } from '@/lib/project/edit/documents';
import type { EntityDocument } from '@/lib/project/schema/model';
import { edit, useProject } from '@/lib/studio/project';
import { select, useSelection } from '@/lib/studio/selection';
import { gesture } from '../edits/gesture';
import { bindingOf } from '../edits/subject';
import { formOf } from '../form/document-form';
import { FormField } from '../form/fields';
import { Problems } from '../form/Problems';
import { readOptionsFor } from '../form/read-options';
import { Note } from './Page';

function unbind(entity: string): void {
  gesture(`Unbind ${entity}`, ({ project }, options) => {
    const binding = bindingOf(project, entity);
    if (binding) edit(removeDocument(project.files, binding.file, binding.index), options);
  });
}

function Folded({ title, open, children }: { title: string; open: boolean; children: ReactNode }) {
  return (
    <details open={open}>
      <summary className="text-muted hover:text-ink cursor-pointer rounded text-xs font-medium">{title}</summary>
      <div className="flex flex-col gap-2 pt-2">{children}</div>
    </details>
  );
}

function BindingFields({
  model,
  entity,
  binding,
}: {
  model: Compilation;
  entity: EntityDocument;
  binding: Located<'binding'>;
}) {
  const inDataView = useSelection(({ view }) => view === 'data');
  const form = formOf(model, binding);
  const physical = form.within('physical');
  const { type, options } = binding.value.physical;
  const times = entity.attributes.map(({ name, type: hint }) => ({ value: name, hint }));
  return (
    <>
      <Field inline label="Epoch field">
        <Combobox
          value={binding.value.boundaries?.epoch?.field ?? ''}
          options={[{ value: '', label: 'None' }, ...times]}
          onChange={(field) =>
            form.set(['boundaries', 'epoch'], field === '' ? undefined : { type: 'PARTITION_FILTER', field })
          }
        />
      </Field>
      <FormField form={form} name="generation_grain" label="Generation" placeholder="Default (EVENT)" />
      <Problems
        problems={[
          ...form.problemsBesides('physical', 'generation_grain', 'description'),
          ...physical.problemsBesides('type', 'table', 'options', 'sample', 'partition_columns'),
        ]}
      />
      <Folded title="Format and read options" open={inDataView || physical.problems().length > 0}>
        <FormField form={physical} name="type" label="Format" />
        {(type === 'JDBC' || physical.value('table') !== undefined) && (
          <FormField form={physical} name="table" label="Table" />
        )}
        {readOptionsFor(type, options).map((look) => (
          <FormField key={look.name} form={physical.within('options')} {...look} />
        ))}
        <FormField
          form={physical}
          name="sample"
          label="Sample file"
          placeholder="None"
          suggestions={Object.keys(useProject.getState().data)}
        />
        <FormField form={physical} name="partition_columns" label="Partitions" placeholder="Add a column…" />
        <FormField form={form} name="description" label="Note" />
      </Folded>
    </>
  );
}

export function BindingSection({ model, entity }: { model: Compilation; entity: EntityDocument }) {
  const data = useProject((project) => project.data);
  const binding = bindingOf(model.project, entity.name);
  const producers = model.entities.get(entity.name)?.producers ?? [];
  const files = Object.entries(data).map(([path, { size }]) => ({ value: path, hint: formatBytes(size) }));
  const actions = binding && (
    <>
      <IconButton
        icon={Table2}
        size="sm"
        label="Show its records"
        onClick={() => select({ view: 'data', entity: entity.name, dataFile: undefined })}
      />
      <IconButton icon={Unlink} size="sm" label="Unbind from its data" onClick={() => unbind(entity.name)} />
    </>
  );
  return (
    <Section title="Data" actions={actions}>
      <div className="flex items-center gap-1">
        <Combobox
          allowCustom
          aria-label="Data file"
          placeholder="Choose a file…"
          searchPlaceholder="Search, or type a path, glob or address…"
          value={binding?.value.physical.location}
          options={files}
          onChange={(location) => bindEntity(entity.name, { location })}
          className="flex-1"
        />
        <PickFiles
          icon={Upload}
          inputLabel={`Data file for ${entity.name}`}
          onPick={(picked) => bindEntity(entity.name, { picked })}
        >
          Upload
        </PickFiles>
      </div>
      {binding ? (
        <BindingFields model={model} entity={entity} binding={binding} />
      ) : (
        <Note>
          {producers.length > 0
            ? `Its records are the output of ${producers.join(' and ')}.`
            : 'Or drop a file on its card.'}
        </Note>
      )}
    </Section>
  );
}
