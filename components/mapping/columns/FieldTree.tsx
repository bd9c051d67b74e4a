import { useDraggable } from '@dnd-kit/core';
import clsx from 'clsx';
import { ChevronRight, KeyRound, Sigma } from 'lucide-react';
import { useState, type KeyboardEvent } from 'react';
import { Badge } from '@/components/ui/Badge';
import { formatType } from '@/lib/expression/types';
import { useTrace } from '@/lib/studio/trace';
import { usualRole } from '../gestures/defaults';
import { isInScope, isMany } from '../gestures/reach';
import type { Table } from '../gestures/table';
import { addField, type Dragged } from './dragging';
import type { TreeRow } from './tree';
import { TypeMark } from './TypeMark';

interface RowProps<K extends TreeRow['kind']> {
  row: TreeRow & { kind: K };
  tabIndex: number;
}

const ROW = 'group/row hover:bg-hover flex h-6 cursor-pointer items-center gap-1.5 pr-2 select-none';
const AS = { key: 'to the key', detail: 'as a column', measure: 'as a measure' };
const SHORTCUTS = [
  { role: 'key', key: 'k', icon: KeyRound },
  { role: 'measure', key: 'm', icon: Sigma },
] as const;

const rowProps = ({ id, depth }: TreeRow) => ({
  role: 'treeitem',
  'aria-level': depth + 1,
  'aria-selected': false,
  'data-row': id,
  style: { paddingLeft: 10 + depth * 14 },
});

function FieldRow({ table, row, used, tabIndex }: RowProps<'field'> & { table: Table; used: boolean }) {
  const { field, label } = row;
  const data: Dragged = { title: field.name, path: field.path };
  const { setNodeRef, listeners } = useDraggable({ id: `field ${row.id}`, data });
  const lit = useTrace(({ lit }) => !!field.entity && lit?.attributes[field.entity]?.includes(field.path.at(-1) ?? ''));
  const brings = isInScope(field) ? '' : ', with the step that it needs';
  function onKeyDown(event: KeyboardEvent) {
    const role = SHORTCUTS.find(({ key }) => key === event.key)?.role;
    if (event.ctrlKey || event.metaKey || event.altKey || (!role && event.key !== 'Enter' && event.key !== ' ')) return;
    event.preventDefault();
    addField(table, field.path, { role });
  }
  return (
    <div
      ref={setNodeRef}
      {...rowProps(row)}
      {...listeners}
      aria-label={field.name}
      aria-keyshortcuts="Enter K M"
      tabIndex={tabIndex}
      title={`${field.tag ?? formatType(field.type)}. Click to add it ${AS[usualRole(table, field)]}${brings}.`}
      // The second click of a double click is not a second column.
      onClick={({ detail }) => detail < 2 && addField(table, field.path)}
      onKeyDown={onKeyDown}
      className={clsx(
        ROW,
        'touch-pan-y',
        lit ? 'text-trace' : !isInScope(field) && 'text-faint',
        used && 'font-medium',
      )}
    >
      <TypeMark type={field.type} />
      <span className="mr-auto truncate">{label}</span>
      {SHORTCUTS.map(({ role, key, icon: Icon }) => (
        <span
          key={role}
          aria-hidden
          title={`Add ${AS[role]} (${key.toUpperCase()})`}
          onClick={(event) => {
            event.stopPropagation();
            addField(table, field.path, { role });
          }}
          className="text-muted hover:bg-accent hover:text-on-accent -mr-1 hidden size-5 shrink-0 place-items-center rounded group-hover/row:grid group-focus-visible/row:grid"
        >
          <Icon className="size-3" />
        </span>
      ))}
    </div>
  );
}

function BranchRow({ row, tabIndex, onToggle }: RowProps<'branch'> & { onToggle(open: boolean): void }) {
  const { branch, open } = row;
  function onKeyDown(event: KeyboardEvent) {
    const next = { ArrowRight: true, ArrowLeft: false, Enter: !open, ' ': !open }[event.key];
    if (next === undefined) return;
    event.preventDefault();
    onToggle(next);
  }
  return (
    <div
      {...rowProps(row)}
      aria-label={`${branch.path.join('.')}: ${branch.via?.cardinality}`}
      aria-expanded={open}
      tabIndex={tabIndex}
      title={`${branch.entity.name}, ${branch.inScope ? 'in scope' : 'not joined yet: using a field adds the step'}`}
      onClick={() => onToggle(!open)}
      onKeyDown={onKeyDown}
      className={ROW}
    >
      <ChevronRight className={clsx('text-faint size-3 transition-transform', open && 'rotate-90')} />
      <span className={clsx('mr-auto truncate font-medium', branch.inScope ? 'text-accent' : 'text-muted')}>
        {branch.via?.name}
      </span>{' '}
      <Badge tone={isMany(branch) ? 'warn' : 'neutral'}>{branch.via?.cardinality}</Badge>
    </div>
  );
}

interface FieldTreeProps {
  table: Table;
  rows: TreeRow[];
  used: ReadonlySet<string>;
  onToggle(id: string, open: boolean): void;
}

/** What is in scope, and what can be reached from it. It is one stop for Tab; the arrow keys move within it. */
export function FieldTree({ table, rows, used, onToggle }: FieldTreeProps) {
  const [focused, setFocused] = useState<string>();
  const stop = rows.find(({ id }) => id === focused) ?? rows[0];
  function onKeyDown(event: KeyboardEvent<HTMLElement>) {
    const at = rows.findIndex((row) => row === stop);
    const next =
      event.currentTarget.children[
        { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: rows.length - 1 }[event.key] ?? -1
      ];
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  }
  if (rows.length === 0) return <p className="text-faint px-3 py-2 text-xs">No field matches.</p>;
  return (
    <div
      role="tree"
      aria-label="Fields"
      onKeyDown={onKeyDown}
      onFocus={({ target }) => setFocused(target.dataset.row)}
      className="py-1"
    >
      {rows.map((row) =>
        row.kind === 'field' ? (
          <FieldRow key={row.id} table={table} row={row} used={used.has(row.id)} tabIndex={row === stop ? 0 : -1} />
        ) : (
          <BranchRow
            key={row.id}
            row={row}
            tabIndex={row === stop ? 0 : -1}
            onToggle={(open) => onToggle(row.id, open)}
          />
        ),
      )}
    </div>
  );
}
