import clsx from 'clsx';
import { useEffect, useId, useMemo, useState, type KeyboardEvent, type MouseEvent, type ReactNode } from 'react';
import type { Value } from '@/lib/engine/engine';
import { isNumeric } from '@/lib/expression/types';
import type { Column, Page } from '@/lib/run/result';
import { notifyFailure } from '@/lib/studio/notifications';
import { EmptyState } from './EmptyState';
import { valueText } from './format';
import { HEADER_HEIGHT, ROW_HEIGHT, scrollScale, scrollToShow, visibleRows } from './grid/geometry';
import { ACTIVE_CELL, HeaderCell } from './grid/HeaderCell';
import { placeAfter, type Place } from './grid/keys';
import { usePages, type PageSource, type Sort } from './grid/usePages';
import { useScroll } from './grid/useScroll';
import { fitWidths, SORT_ARROW } from './grid/widths';
import { ValueText } from './ValueText';

export interface Cell {
  row: Page['rows'][number];
  column: Column;
  columns: Column[];
  value: Value;
}

interface DataGridProps {
  /** The grid's accessible name. */
  label: string;
  source: PageSource;
  /** A click or Enter on a cell. `add` is set when Ctrl, ⌘ or Shift is held. */
  onActivate?(cell: Cell, add: boolean): void;
  isSelected?(cell: Cell): boolean;
  cellClassName?(cell: Cell): string | false | undefined;
  /** What to show in place of the value, if anything. */
  renderCell?(cell: Cell): ReactNode;
  /** The column to sort by until the user picks one. */
  initialSort?: Sort;
  /** Leaves out the row numbers. */
  unnumbered?: boolean;
  /** Shown when there are no rows. */
  empty?: ReactNode;
}

/** Clicks on a heading sort up, then down, then not at all. */
function nextSort(sort: Sort, column: number): Sort {
  if (sort?.column !== column) return { column, descending: false };
  return sort.descending ? undefined : { column, descending: true };
}

/** A sortable table of any length that fills its parent. It holds only the pages around what it shows. */
export function DataGrid({ label, source, onActivate, isSelected, initialSort, empty, ...custom }: DataGridProps) {
  const id = useId();
  const [element, setElement] = useState<HTMLDivElement | null>(null);
  const [sort, setSort] = useState(initialSort);
  const [shape, setShape] = useState({ total: 0, names: '' });
  const [resized, setResized] = useState<ReadonlyMap<string, number>>(new Map());
  const [active, setActive] = useState<Place>({ row: 0, column: 0 });
  const { total } = shape;
  const { scrollTop, viewport } = useScroll(element, total);
  const { first, end, offset } = visibleRows(total, viewport, scrollTop);
  const { head, error, loading, rowAt } = usePages(source, sort, first, end);
  const columns = head?.columns ?? [];
  const fitted = useMemo(() => (head ? fitWidths(head) : []), [head]);
  const widths = columns.map(
    ({ name }, at) => resized.get(name) ?? (fitted[at] ?? 0) + (sort?.column === at ? SORT_ARROW : 0),
  );
  const gutter = custom.unnumbered ? 0 : String(total).length * 7 + 20;

  const names = columns.map(({ name }) => name).join('\n');
  if (head && (head.total !== total || names !== shape.names)) {
    // A sort is by position, which means nothing among other columns.
    if (shape.names && names !== shape.names) setSort(initialSort);
    setShape({ total: head.total, names });
  }
  useEffect(() => void element?.scrollTo({ top: 0 }), [element, sort]);

  function cellAt(index: number, at: number): Cell | undefined {
    const [row, column] = [rowAt(index), columns[at]];
    return row && column && { row, column, columns, value: row.values[at] ?? null };
  }

  function activate(row: number, column: number, event: MouseEvent | KeyboardEvent | undefined) {
    setActive({ row, column });
    const cell = cellAt(row, column);
    const adds = !!event && (event.ctrlKey || event.metaKey || event.shiftKey);
    if (row < 0) setSort(nextSort(sort, column));
    else if (cell && !loading) onActivate?.(cell, adds);
  }

  function onKeyDown(event: KeyboardEvent) {
    const mod = event.ctrlKey || event.metaKey;
    const last = { row: total - 1, column: columns.length - 1 };
    const next = placeAfter(event.key, mod, active, last, Math.floor(viewport / ROW_HEIGHT));
    const cell = cellAt(active.row, active.column);
    if (next && element) {
      const { row, column } = next;
      const left = widths.slice(0, column).reduce((sum, width) => sum + width, 0);
      const right = left + gutter + (widths[column] ?? 0) - element.clientWidth;
      const top = scrollToShow(Math.max(row, 0), total, viewport, element.scrollTop);
      element.scrollTo({ top, left: Math.min(Math.max(element.scrollLeft, right), left) });
      setActive(next);
    } else if ((event.key === 'Enter' && !mod) || event.key === ' ') activate(active.row, active.column, event);
    else if (mod && event.key === 'c' && cell && getSelection()?.isCollapsed) {
      navigator.clipboard?.writeText(valueText(cell.value ?? '')).catch((why) => notifyFailure('Could not copy', why));
    } else return;
    event.preventDefault();
  }

  function drawCell(index: number, at: number) {
    const cell = cellAt(index, at);
    const selected = cell && isSelected?.(cell);
    return (
      <div
        key={at}
        id={`${id}-${index}-${at}`}
        role="gridcell"
        aria-selected={selected}
        title={cell && valueText(cell.value).slice(0, 1000)}
        style={{ width: widths[at] }}
        onMouseDown={(event) => event.shiftKey && event.preventDefault()}
        onClick={(event) => activate(index, at, event)}
        className={clsx(
          'border-line/60 shrink-0 overflow-hidden border-r px-2.5 leading-[25px] text-ellipsis whitespace-pre',
          cell && isNumeric(cell.column.type) && 'text-right',
          cell?.column.type.kind !== 'String' && 'tabular-nums',
          onActivate && 'hover:bg-trace-soft cursor-pointer',
          selected && 'bg-trace-soft text-trace inset-ring-trace font-medium inset-ring',
          active.row === index && active.column === at && ACTIVE_CELL,
          cell && custom.cellClassName?.(cell),
        )}
      >
        {cell && (custom.renderCell?.(cell) ?? <ValueText value={cell.value} />)}
      </div>
    );
  }

  if (error) return <EmptyState title="These rows could not be read">{error}</EmptyState>;
  if (!head) return <div aria-busy className="h-full" />;
  if (!total && empty) return empty;
  const drawn = active.column < columns.length && (active.row < 0 || (active.row >= first && active.row < end));
  return (
    <div
      ref={setElement}
      role="grid"
      aria-label={label}
      aria-rowcount={total + 1}
      aria-busy={loading}
      aria-activedescendant={drawn ? `${id}-${active.row}-${active.column}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
      className="group/grid bg-surface isolate h-full overflow-auto text-xs outline-none [overflow-anchor:none]"
    >
      <div style={{ minWidth: widths.reduce((sum, width) => sum + width, gutter) }}>
        <div
          role="row"
          aria-rowindex={1}
          style={{ height: HEADER_HEIGHT }}
          className="bg-subtle sticky top-0 z-10 flex border-b"
        >
          <div
            aria-hidden
            hidden={!gutter}
            style={{ width: gutter }}
            className="bg-subtle sticky left-0 z-10 shrink-0 border-r"
          />
          {columns.map((column, at) => (
            <HeaderCell
              key={at}
              id={`${id}--1-${at}`}
              column={column}
              width={widths[at] ?? 0}
              active={active.row < 0 && active.column === at}
              sorted={sort?.column === at ? (sort.descending ? 'descending' : 'ascending') : undefined}
              onSort={() => activate(-1, at, undefined)}
              onResize={(width) => setResized(new Map(resized).set(column.name, width))}
            />
          ))}
        </div>
        <div style={{ height: scrollScale(total, viewport).height }} className="overflow-y-clip">
          <div style={{ transform: `translateY(${offset}px)` }}>
            {Array.from({ length: Math.max(0, end - first) }, (_, at) => first + at).map((index) => (
              <div
                key={index}
                role="row"
                aria-rowindex={index + 2}
                style={{ height: ROW_HEIGHT }}
                className="border-line/60 hover:bg-subtle flex border-b"
              >
                <div
                  aria-hidden
                  hidden={!gutter}
                  data-number={index + 1}
                  style={{ width: gutter }}
                  className="bg-surface text-2xs text-faint sticky left-0 shrink-0 border-r pr-2 text-right leading-[25px] before:content-[attr(data-number)]"
                />
                {columns.map((_, at) => drawCell(index, at))}
              </div>
            ))}
          </div>
        </div>
      </div>
    </div>
  );
}
