import { Columns3, X } from 'lucide-react';
import { formOf, type Form } from '@/components/model/form/document-form';
import { ExpressionField } from '@/components/model/form/ExpressionField';
import { FormField } from '@/components/model/form/fields';
import { Problems } from '@/components/model/form/Problems';
import { Button, IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Field, Section } from '@/components/ui/Field';
import { Segmented } from '@/components/ui/Tabs';
import { LEVELS } from '@/lib/compiler/chain/levels';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { usePanels } from '@/lib/studio/panels';
import { editColumns, performOnColumn } from '../actions';
import { addField } from '../columns/dragging';
import { moveColumn, removeColumn, setRole } from '../gestures/columns';
import { nearbyFields } from '../gestures/reach';
import { morphismsOf, type Subject } from '../gestures/subject';
import { isGrouped, roleOf, tableOf, type Table } from '../gestures/table';
import { Name } from './controls';
import { FieldPicker } from './FieldPicker';
import { ItemList } from './ItemList';
import { columnSummary, MEASURE_KEYS, MeasureFields } from './MeasureFields';

const ROLES = [
  { value: 'key', label: 'Key' },
  { value: 'detail', label: 'Detail' },
  { value: 'measure', label: 'Measure' },
] as const;

function ColumnFields({
  table,
  form,
  column,
  index,
}: {
  table: Table;
  form: Form;
  column: ProjectionDocument;
  index: number;
}) {
  const role = roleOf(table, column);
  const change = (...to: [Parameters<typeof setRole>[2], string?]) =>
    performOnColumn(`Change ${column.name}`, table, index, (now, at) => setRole(now, at, ...to));
  return (
    <>
      <Problems
        problems={form.problemsBesides('name', 'source', 'description', ...(role === 'measure' ? MEASURE_KEYS : []))}
      />
      {/* The name of a declared target's column says which attribute it gives. It is not the attribute's rename. */}
      {table.declared ? (
        <FormField
          form={form}
          name="name"
          label="Attribute"
          suggestions={table.declared.attributes.map(({ name }) => name)}
        />
      ) : (
        <Name form={form} />
      )}
      <div className="pl-26">
        <Segmented label="Role" value={role} options={ROLES} onChange={(next) => change(next)} />
      </div>
      <ExpressionField
        form={form}
        name="source"
        label="Value"
        placeholder={column.aggregation === 'COUNT' ? 'Every row' : undefined}
      />
      {role === 'measure' && (
        <MeasureFields
          form={form}
          column={column}
          scope={table.scope}
          onAggregation={(name) => change('measure', name)}
        />
      )}
      <FormField form={form} name="description" label="Description" />
    </>
  );
}

export function GrainFields({ table }: { table: Table }) {
  const form = formOf(table.model, table.mapping.document, table.grainAt);
  const levels = [{ value: '', label: 'Not stated' }, ...LEVELS];
  const keyless = isGrouped(table) ? 'None: one row for all' : 'None: rows pass one for one';
  return (
    <>
      <Field inline label="Level">
        <Combobox
          allowCustom
          searchPlaceholder="Search, or name your own…"
          value={table.grain ? (table.grain.level ?? '') : (table.declared?.level ?? '')}
          options={levels}
          onChange={(level) => form.set([], { level: level || undefined, key: table.key })}
        />
      </Field>
      <div className="grid grid-cols-[6rem_minmax(0,1fr)] items-baseline gap-x-2">
        <span className="text-muted text-xs font-medium">Key</span>
        <div className="flex flex-wrap gap-1">
          {table.key.map((name, index) => (
            <span key={index} className="bg-hover flex h-6 max-w-full items-center rounded-md pl-2 font-mono text-xs">
              <span className="truncate">{name}</span>
              <IconButton
                icon={X}
                size="sm"
                label={`Take ${name} out of the key`}
                onClick={() => form.set(['key'], table.key.toSpliced(index, 1))}
              />
            </span>
          ))}
          {table.key.length === 0 && <span className="text-faint">{keyless}</span>}
        </div>
      </div>
      <Problems problems={form.problems()} />
    </>
  );
}

/** The columns of the output or of an AGGREGATE, each with its own form. */
export function ColumnsSection({ table }: { table: Table }) {
  const drawn = usePanels((state) => state.builder === 'columns');
  const again = (subject: Subject): Table => tableOf(subject, morphismsOf(table)[table.index]?.name);
  const draw = !drawn && (
    <Button size="sm" icon={Columns3} onClick={() => editColumns(table, table.index + 1)}>
      Map fields
    </Button>
  );
  return (
    <Section title="Columns" actions={draw}>
      <ItemList
        form={formOf(table.model, table.mapping.document, table.columnsAt)}
        items={table.columns}
        summary={columnSummary}
        onMove={(subject, index, to) => moveColumn(again(subject), index, to)}
        onRemove={(subject, index) => removeColumn(again(subject), index)}
      >
        {(form, column, index) => <ColumnFields table={table} form={form} column={column} index={index} />}
      </ItemList>
      <FieldPicker
        label="Add a column"
        fields={nearbyFields(table.model, table.scope)}
        onPick={({ path }) => addField(table, path)}
      />
    </Section>
  );
}
