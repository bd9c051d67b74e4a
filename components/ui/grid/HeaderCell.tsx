import clsx from 'clsx';
import { ArrowDown, ArrowUp } from 'lucide-react';
import type { PointerEvent } from 'react';
import { formatType, isNumeric } from '@/lib/expression/types';
import type { Column } from '@/lib/run/result';

interface HeaderCellProps {
  id: string;
  column: Column;
  width: number;
  active: boolean;
  sorted?: 'ascending' | 'descending';
  onSort(): void;
  onResize(width: number): void;
}

export const ACTIVE_CELL = 'outline-accent -outline-offset-2 group-focus-visible/grid:outline-2';

export function HeaderCell({ id, column, width, active, sorted, onSort, onResize }: HeaderCellProps) {
  const drag = (event: PointerEvent<HTMLElement>) => {
    const cell = event.currentTarget.parentElement;
    if (!cell || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    onResize(Math.max(48, event.clientX - cell.getBoundingClientRect().left));
  };
  const Arrow = sorted === 'ascending' ? ArrowUp : ArrowDown;
  return (
    <div
      id={id}
      role="columnheader"
      aria-sort={sorted}
      title={`${column.name}: ${formatType(column.type)}`}
      style={{ width }}
      onClick={onSort}
      className={clsx(
        'hover:text-ink relative flex shrink-0 cursor-pointer items-center gap-1 border-r px-2.5 font-medium select-none',
        sorted ? 'text-ink' : 'text-muted',
        isNumeric(column.type) && 'flex-row-reverse',
        active && ACTIVE_CELL,
      )}
    >
      <span className="truncate">{column.name}</span>
      {sorted && <Arrow className="text-accent size-3" />}
      <span
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={drag}
        onClick={(event) => event.stopPropagation()}
        className="hover:bg-accent absolute inset-y-0 right-0 w-1 cursor-col-resize"
      />
    </div>
  );
}
