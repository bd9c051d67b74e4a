import { Plus } from 'lucide-react';
import { declareEntity } from '@/components/model/edits/create';
import { formOf } from '@/components/model/form/document-form';
import { ExpressionField } from '@/components/model/form/ExpressionField';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { Button, LinkButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Field, Section } from '@/components/ui/Field';
import { showBuilder } from '@/lib/studio/panels';
import { perform, performOnTable } from '../actions';
import { addValidation } from '../gestures/fields';
import { fillTarget } from '../gestures/fill';
import { setTarget } from '../gestures/mappings';
import type { Subject } from '../gestures/subject';
import { tableOf, unfilled } from '../gestures/table';
import { Name, Severity, Strategy } from './controls';
import { ItemList } from './ItemList';
import { ColumnsSection, GrainFields } from './TableForm';

export function OutputPage({ subject }: { subject: Subject }) {
  const { document } = subject.mapping;
  const { source, target, validations = [] } = document.value;
  const form = formOf(subject.model, document);
  const table = tableOf(subject);
  const declared = [...subject.model.entities.values()].filter(
    (entity) => entity.declared && entity.name !== source.entity,
  );
  // An entity that has data of its own is seldom meant as a target.
  const targets = declared
    .toSorted((a, b) => Number(!!a.binding) - Number(!!b.binding))
    .map(({ name, binding }) => ({ value: name, hint: binding && 'has its own data' }));
  function choose(name: string) {
    perform('Set the target', (now) => setTarget(now, name || undefined));
    if (name) showBuilder('columns');
  }
  const hint = table.declared ? (
    unfilled(table).length > 0 && (
      <LinkButton onClick={() => performOnTable('Fill by name', table, fillTarget)}>
        Fill its columns by name
      </LinkButton>
    )
  ) : (
    <LinkButton onClick={() => declareEntity(target.entity)}>Declare it from these columns</LinkButton>
  );
  return (
    <>
      <Section title="Target">
        {!table.declared && <Name form={form.within('target')} name="entity" label="Table name" />}
        <Field inline label="Must match" hint={hint}>
          <Combobox
            value={table.declared?.name ?? ''}
            options={[{ value: '', label: 'No declared entity' }, ...targets]}
            onChange={choose}
          />
        </Field>
        <Problems problems={form.within('target').problemsBesides('grain', ...(table.declared ? [] : ['entity']))} />
        <GrainFields table={table} />
      </Section>
      <ColumnsSection table={table} />
      <Section
        title="Validations"
        actions={
          <Button size="sm" icon={Plus} onClick={() => perform('Add a rule', addValidation)}>
            Add a rule
          </Button>
        }
      >
        <ItemList form={form.within('validations')} items={validations} summary={({ expression }) => expression}>
          {(rule) => (
            <>
              <Problems problems={rule.problemsBesides('name', 'expression', 'severity', 'description')} />
              <Name form={rule} />
              <ExpressionField form={rule} name="expression" label="Every output row must meet" />
              <Severity form={rule} />
              <FormField form={rule} name="description" label="Description" />
            </>
          )}
        </ItemList>
        {validations.length === 0 && (
          <p className="text-faint text-xs">
            When an output row breaks a rule, the source rows behind it become errors.
          </p>
        )}
      </Section>
      <Section title="More">
        <Strategy form={form} />
      </Section>
    </>
  );
}
