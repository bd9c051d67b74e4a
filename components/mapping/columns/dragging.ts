import { pointerWithin, type CollisionDetection, type DragEndEvent } from '@dnd-kit/core';
import { performOnColumn, performOnTable } from '../actions';
import { addColumn, moveColumn, setRole } from '../gestures/columns';
import { roleOf, type Role, type Table } from '../gestures/table';

/** A field of the tree, or a column by its index. */
export type Dragged = { title: string } & ({ path: string[]; column?: undefined } | { column: number });

/** A zone, a column in one, or an attribute of a declared target that has no column yet. */
export interface Place {
  role?: Role;
  column?: number;
  name?: string;
}

/** A row wins over the zone that it is in. */
export const innermost: CollisionDetection = (given) =>
  pointerWithin(given).sort(
    (a, b) => (given.droppableRects.get(a.id)?.height ?? 0) - (given.droppableRects.get(b.id)?.height ?? 0),
  );

export const addField = (table: Table, path: string[], wanted?: Pick<Place, 'role' | 'name'>): void =>
  performOnTable(`Add ${path.join('.')}`, table, (now) => addColumn(now, path, wanted));

export function dropOnColumns(table: Table, { active, over }: DragEndEvent): void {
  if (!over) return;
  const dragged = active.data.current as Dragged;
  const { role, name, column: to } = over.data.current as Place;
  if (dragged.column === undefined) return addField(table, dragged.path, { role, name });
  const column = table.columns[dragged.column];
  if (!column || !role) return;
  performOnColumn(`Move ${column.name}`, table, dragged.column, (now, index) =>
    role === roleOf(table, column) ? moveColumn(now, index, to ?? index) : setRole(now, index, role),
  );
}
