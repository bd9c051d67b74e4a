import { useDraggable, useDroppable } from '@dnd-kit/core';
import clsx from 'clsx';
import { ChevronDown, X } from 'lucide-react';
import { useEffect, useRef, type KeyboardEvent } from 'react';
import { ProblemMark } from '@/components/model/canvas/ProblemMark';
import { IconButton } from '@/components/ui/Button';
import { Menu, MenuItem } from '@/components/ui/Menu';
import { isTemporal } from '@/lib/expression/types';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { performOnColumn, pickStep } from '../actions';
import { aggregationsOf } from '../gestures/aggregations';
import { moveColumn, removeColumn, setRole } from '../gestures/columns';
import { periodOf, PERIODS, setPeriod, type Period } from '../gestures/periods';
import { fieldOf, roleOf, type Table } from '../gestures/table';
import type { Dragged, Place } from './dragging';
import { columnProblems } from './links';
import { TypeMark } from './TypeMark';

interface ColumnProps {
  table: Table;
  column: ProjectionDocument;
  index: number;
}

const chip = (text: string, label: string) => (
  <button
    type="button"
    aria-label={`${label}: ${text}`}
    className="bg-accent-soft text-accent text-2xs flex h-4.5 shrink-0 items-center gap-0.5 rounded pr-0.5 pl-1.5 font-medium"
  >
    {text}
    <ChevronDown className="size-3" />
  </button>
);

function AggregationChip({ table, column, index }: ColumnProps) {
  const { name, source, aggregation = '' } = column;
  const choices = aggregationsOf(table.model, fieldOf(table, column)?.type).filter((each) =>
    source === undefined ? each.name === 'COUNT' : each.fits,
  );
  return (
    <Menu align="end" trigger={chip(aggregation, `Aggregation of ${name}`)}>
      {choices.map((each) => (
        <MenuItem
          key={each.name}
          onSelect={() =>
            performOnColumn(`Aggregate ${name}`, table, index, (now, at) => setRole(now, at, 'measure', each.name))
          }
        >
          {each.name}
        </MenuItem>
      ))}
    </Menu>
  );
}

function PeriodChip({ table, column, index }: ColumnProps) {
  const { period, field } = periodOf(table, column);
  if (!field || !isTemporal(field.type)) return null;
  const isDate = field.type.kind === 'Date';
  const periods = (Object.keys(PERIODS) as Period[]).filter((each) => each !== 'hour' || !isDate);
  return (
    <Menu align="end" trigger={chip(period ? `by ${period}` : isDate ? 'by day' : 'exact', `Period of ${column.name}`)}>
      {periods.map((each) => (
        <MenuItem
          key={each}
          onSelect={() => performOnColumn(`Group by ${each}`, table, index, (now, at) => setPeriod(now, at, each))}
        >
          by {each}
        </MenuItem>
      ))}
    </Menu>
  );
}

/** The nearest column of the same role, above or below. */
function neighbourOf(table: Table, index: number, by: number): number {
  const roles = table.columns.map((each) => roleOf(table, each));
  const peers = [...roles.keys()].filter((each) => roles[each] === roles[index]);
  return peers[peers.indexOf(index) + by] ?? index;
}

export function ColumnRow({ table, column, index, selected }: ColumnProps & { selected: boolean }) {
  const { name, source, where, per } = column;
  const role = roleOf(table, column);
  const id = `column ${index}`;
  const drag = useDraggable({ id, data: { title: name, column: index } satisfies Dragged });
  const drop = useDroppable({ id, data: { role, column: index } satisfies Place });
  const type = table.mapping.steps[table.index + 1]?.scope.fields.find(({ path }) => path[0] === name)?.type;
  const text = [source ?? 'rows', per && `per ${per}`, where && `where ${where}`].filter(Boolean).join(' ');
  const remove = () => performOnColumn(`Remove ${name}`, table, index, removeColumn);

  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (!selected) return;
    if (document.activeElement?.matches('[data-column] > :first-child')) button.current?.focus();
    button.current?.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  function onKeyDown(event: KeyboardEvent) {
    const by = event.shiftKey ? { ArrowUp: -1, ArrowDown: 1 }[event.key] : undefined;
    if (by) {
      performOnColumn(`Move ${name}`, table, index, (now, at) => {
        const to = neighbourOf(now, at, by);
        return { ...moveColumn(now, at, to), picked: [...now.columnsAt, to] };
      });
    } else if (event.key === 'Delete' || event.key === 'Backspace') remove();
    else return;
    event.preventDefault();
  }

  const reorders = drop.isOver && drop.active?.data.current?.column !== undefined;
  return (
    <li
      ref={drop.setNodeRef}
      data-column={index}
      className={clsx(
        'group/column flex h-6 items-center gap-1 pr-1',
        selected ? 'bg-accent-soft' : 'hover:bg-subtle',
        reorders && 'ring-accent ring-1 ring-inset',
        drag.isDragging && 'opacity-40',
      )}
    >
      <button
        ref={(node) => {
          button.current = node;
          drag.setNodeRef(node);
        }}
        type="button"
        aria-label={`Column ${name}: ${text}`}
        aria-pressed={selected}
        aria-keyshortcuts="Shift+ArrowUp Shift+ArrowDown Delete"
        title={`${name} = ${text}`}
        {...drag.listeners}
        onClick={() => pickStep(table, table.index + 1, [...table.columnsAt, index])}
        onKeyDown={onKeyDown}
        className="flex h-full min-w-0 flex-1 touch-pan-y items-center gap-1.5 pl-2.5 text-left"
      >
        <TypeMark type={type} />
        <span className="max-w-full shrink-0 truncate font-medium">{name}</span>{' '}
        {text !== name && <span className="text-faint text-2xs truncate font-mono">{text}</span>}
      </button>
      <ProblemMark problems={columnProblems(table, index)} of={name} />
      {role === 'measure' && <AggregationChip table={table} column={column} index={index} />}
      {role === 'key' && <PeriodChip table={table} column={column} index={index} />}
      <IconButton
        icon={X}
        size="sm"
        label={`Remove ${name}`}
        onClick={remove}
        className="size-5! opacity-0 group-focus-within/column:opacity-100 group-hover/column:opacity-100"
      />
    </li>
  );
}
