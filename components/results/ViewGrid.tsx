import { useMemo, type ComponentProps } from 'react';
import type { Page } from '@/lib/run/result';
import { callEngine } from '@/lib/studio/engine/client';
import type { Rows } from '@/lib/studio/engine/view-calls';
import { DataGrid } from '../ui/DataGrid';
import type { PageSource } from '../ui/grid/usePages';

interface ViewGridProps extends Omit<ComponentProps<typeof DataGrid>, 'source'> {
  /** The id of a run that the engine holds. */
  run: string;
  rows: Rows;
  /** Indexes of the columns to show first. The others follow in their own order. */
  leading?: number[];
}

function sourceOf(run: string, rows: Rows, leading: number[]): PageSource {
  /** The index in the view of the column shown at a position. */
  const indexAt = (position: number): number => {
    let index = leading[position] ?? -1;
    for (let left = position - leading.length; left >= 0; left -= leading.includes(index) ? 0 : 1) index += 1;
    return index;
  };
  const arranged = <T,>(items: T[]): T[] => items.flatMap((_, at) => items.slice(indexAt(at), indexAt(at) + 1));
  return async ({ sort, ...range }): Promise<Page> => {
    const page = await callEngine('pageOf', [
      run,
      rows,
      { ...range, sort: sort && { ...sort, column: indexAt(sort.column) } },
    ]);
    if (!leading.length) return page;
    return {
      ...page,
      columns: arranged(page.columns),
      rows: page.rows.map(({ id, values }) => ({ id, values: arranged(values) })),
    };
  };
}

/** Some rows of a run, read from the engine a page at a time. */
export function ViewGrid({ run, rows, leading = [], ...grid }: ViewGridProps) {
  const key = JSON.stringify([run, rows, leading]);
  const source = useMemo(() => sourceOf(...(JSON.parse(key) as Parameters<typeof sourceOf>)), [key]);
  return <DataGrid source={source} {...grid} />;
}
