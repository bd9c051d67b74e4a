import { useDroppable } from '@dnd-kit/core';
import clsx from 'clsx';
import { Hash, KeyRound, Plus, Sigma, SquareFunction, TextQuote, type LucideIcon } from 'lucide-react';
import { memo, useMemo } from 'react';
import { IconButton } from '@/components/ui/Button';
import { Combobox } from '@/components/ui/Combobox';
import { Menu, MenuItem } from '@/components/ui/Menu';
import { HEADING } from '@/components/ui/styles';
import type { Attribute } from '@/lib/compiler/model';
import { formatType } from '@/lib/expression/types';
import { showSide } from '@/lib/studio/panels';
import { performOnTable } from '../actions';
import { fieldOptions } from '../forms/FieldPicker';
import { addCount, addFormula } from '../gestures/columns';
import { nearbyFields, type Reachable } from '../gestures/reach';
import { isGrouped, roleOf, unfilled, type Role, type Table } from '../gestures/table';
import { useBuilder } from '../state';
import { ColumnRow } from './ColumnRow';
import { addField, type Place } from './dragging';
import { TypeMark } from './TypeMark';

const ZONES: { role: Role; title: string; icon: LucideIcon; grouped: string; plain: string }[] = [
  {
    role: 'key',
    title: 'Key',
    icon: KeyRound,
    grouped: 'what rows are grouped by',
    plain: 'what tells the rows apart',
  },
  {
    role: 'detail',
    title: 'Details',
    icon: TextQuote,
    grouped: 'what follows from the key',
    plain: 'copied row for row',
  },
  {
    role: 'measure',
    title: 'Measures',
    icon: Sigma,
    grouped: 'aggregated over each group',
    plain: 'add one to group the rows',
  },
];

function newFormula(table: Table, role: Role, name?: string): void {
  showSide('inspector');
  performOnTable('Add a formula', table, (now) => {
    const step = now.mapping.steps[now.index + 1]?.name;
    useBuilder.setState({ focus: { step, on: 'expression', after: now.model } });
    return { ...addFormula(now, role, name), step };
  });
}

/** An attribute that the declared target has, and the mapping does not give yet. */
function Slot({
  table,
  fields,
  attribute: { name, type },
}: {
  table: Table;
  fields: Reachable[];
  attribute: Attribute;
}) {
  const { setNodeRef, isOver } = useDroppable({ id: `slot ${name}`, data: { name } satisfies Place });
  function choose(chosen: string) {
    const field = fields.find((each) => each.name === chosen);
    if (field) addField(table, field.path, { name });
    else if (chosen === '(count)') performOnTable(`Add ${name}`, table, (now) => addCount(now, name));
    else newFormula(table, table.key.includes(name) ? 'key' : isGrouped(table) ? 'measure' : 'detail', name);
  }
  const options = [
    ...fieldOptions(fields),
    { value: '(count)', label: 'Count of rows' },
    { value: '(formula)', label: 'A formula' },
  ];
  return (
    <li
      ref={setNodeRef}
      aria-label={`Unfilled ${name}`}
      title={formatType(type)}
      className={clsx('flex h-7 items-center gap-1.5 pr-1 pl-2.5', isOver && 'bg-accent-soft')}
    >
      <TypeMark type={type} />
      <span className="text-muted mr-auto truncate">{name}</span>
      <Combobox
        aria-label={`Field for ${name}`}
        value={undefined}
        options={options}
        onChange={choose}
        placeholder="Drop or choose"
        className="h-6! w-32 shrink-0 border-dashed text-xs!"
      />
    </li>
  );
}

function Zone({ table, zone, picked }: { table: Table; zone: (typeof ZONES)[number]; picked?: number }) {
  const { role, title, icon: Icon } = zone;
  const { setNodeRef, over, active } = useDroppable({ id: role, data: { role } satisfies Place });
  const columns = [...table.columns.entries()].filter(([, column]) => roleOf(table, column) === role);
  const fields = useMemo(() => (table.declared ? nearbyFields(table.model, table.scope) : []), [table]);
  const slots = unfilled(table).filter(({ name }) => role === (table.key.includes(name) ? 'key' : 'detail'));
  return (
    <div
      ref={setNodeRef}
      role="group"
      aria-label={title}
      className={clsx(
        'border-b last:flex-1 last:border-b-0',
        over?.data.current?.role === role && 'bg-accent-soft',
        active && 'outline-accent/50 outline-1 -outline-offset-3 outline-dashed',
      )}
    >
      <div className="flex h-7 items-center gap-1.5 pr-1 pl-2.5">
        <Icon className="text-accent size-3" />
        <h2 className={clsx(HEADING, 'text-muted!')}>{title}</h2>
        <span className="text-faint text-2xs mr-auto truncate">{isGrouped(table) ? zone.grouped : zone.plain}</span>
        <Menu
          align="end"
          trigger={<IconButton icon={Plus} size="sm" label={`Add to ${title.toLowerCase()}`} className="size-5!" />}
        >
          {role === 'measure' && (
            <MenuItem icon={Hash} onSelect={() => performOnTable('Count the rows', table, addCount)}>
              Count of rows
            </MenuItem>
          )}
          <MenuItem icon={SquareFunction} onSelect={() => newFormula(table, role)}>
            A formula
          </MenuItem>
        </Menu>
      </div>
      <ul>
        {columns.map(([index, column]) => (
          <ColumnRow key={index} table={table} column={column} index={index} selected={index === picked} />
        ))}
        {slots.map((attribute) => (
          <Slot key={attribute.name} table={table} fields={fields} attribute={attribute} />
        ))}
      </ul>
      {role === 'key' && columns.length + slots.length === 0 && (
        <p className="text-faint mx-2.5 mb-2 rounded-md border border-dashed px-2 py-1 text-xs">
          Click a field, or drag it here.
        </p>
      )}
    </div>
  );
}

export const Zones = memo(function Zones({ table, picked }: { table: Table; picked?: number }) {
  return ZONES.map((zone) => <Zone key={zone.role} table={table} zone={zone} picked={picked} />);
});
