import { useMemo } from 'react';
import type { Value } from '@/lib/engine/engine';
import type { ChangedRow } from '@/lib/evidence/diff/changed-rows';
import type { DiffOutline } from '@/lib/evidence/diff/rows';
import { STRING } from '@/lib/expression/types';
import { callEngine } from '@/lib/studio/engine/client';
import { Badge } from '../../ui/Badge';
import { DataGrid, type Cell } from '../../ui/DataGrid';
import { shortText } from '../../ui/format';
import type { PageSource } from '../../ui/grid/usePages';
import { ValueText } from '../../ui/ValueText';

export const CHANGE_TONES = { added: 'ok', removed: 'danger', changed: 'warn', unchanged: 'neutral' } as const;

export interface Picked {
  pair: number;
  column: string;
  row: ChangedRow;
}

export function FromTo({ before, after }: { before: Value; after: Value }) {
  return (
    <>
      <span className="text-muted font-normal">
        <ValueText value={before} /> →{' '}
      </span>
      <ValueText value={after} />
    </>
  );
}

/** The rows that differ. A changed cell's value is a text of both, by which the grid measures and copies it. */
function sourceOf({ columns }: DiffOutline): { source: PageSource; rows: Map<number, ChangedRow> } {
  const rows = new Map<number, ChangedRow>();
  const shown = ({ before, after, changed }: ChangedRow, name: string): Value =>
    changed.includes(name)
      ? `${shortText(before?.[name] ?? null)} → ${shortText(after?.[name] ?? null)}`
      : ((after ?? before)?.[name] ?? null);
  const source: PageSource = async ({ sort, ...range }) => {
    // Each column is three in the engine's view, of which the second is its later value.
    const page = await callEngine('diffPage', [
      { ...range, sort: sort && { ...sort, column: Math.max(0, 3 * sort.column - 1) } },
    ]);
    for (const row of page.rows) rows.set(row.id, row);
    return {
      columns: [{ name: 'Row is now', type: STRING }, ...columns],
      total: page.total,
      rows: page.rows.map((row) => ({
        id: row.id,
        values: [row.change, ...columns.map(({ name }) => shown(row, name))],
      })),
    };
  };
  return { source, rows };
}

export function DiffGrid({ diff, picked, onPick }: { diff: DiffOutline; picked?: Picked; onPick(cell: Picked): void }) {
  const { source, rows } = useMemo(() => sourceOf(diff), [diff]);
  const isChanged = ({ row, column }: Cell) => !!rows.get(row.id)?.changed.includes(column.name);
  const isLabel = ({ column, columns }: Cell) => column === columns[0];
  function pick(cell: Cell): void {
    const row = rows.get(cell.row.id);
    const column = isLabel(cell) ? (row?.changed[0] ?? diff.columns.at(-1)?.name) : cell.column.name;
    if (row && column !== undefined) onPick({ pair: row.id, column, row });
  }
  function draw(cell: Cell) {
    const row = rows.get(cell.row.id);
    const { name } = cell.column;
    if (row && isLabel(cell)) return <Badge tone={CHANGE_TONES[row.change]}>{row.change}</Badge>;
    return isChanged(cell) ? (
      <span>
        <FromTo before={row?.before?.[name] ?? null} after={row?.after?.[name] ?? null} />
      </span>
    ) : undefined;
  }
  return (
    <DataGrid
      label="Changed rows"
      source={source}
      unnumbered
      onActivate={pick}
      isSelected={({ row, column }) => picked?.pair === row.id && picked.column === column.name}
      cellClassName={(cell) => isChanged(cell) && 'font-medium'}
      renderCell={draw}
    />
  );
}
