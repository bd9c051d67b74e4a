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
  /** The first rows in their own order, if they have been read already. */
  firstPage?: Page;
}

function sourceOf([run, rows, leading]: [string, Rows, number[]], first?: Page): PageSource {
  /** The index in the view of the column shown at a position. */
  const indexAt = (position: number): number => {
    let index = leading[position] ?? -1;
    for (let left = position - leading.length; left >= 0; left -= leading.includes(index) ? 0 : 1) index += 1;
    return index;
  };
  const arranged = <T,>(items: T[]): T[] => items.flatMap((_, at) => items.slice(indexAt(at), indexAt(at) + 1));
  return async ({ sort, ...range }): Promise<Page> => {
    const atHand = first && !sort && range.offset === 0 && first.rows.length === Math.min(range.limit, first.total);
    const page = atHand
      ? first
      : await callEngine('pageOf', [run, rows, { ...range, sort: sort && { ...sort, column: indexAt(sort.column) } }]);
    if (!leading.length) return page;
    return {
      ...page,
      columns: arranged(page.columns),
      rows: page.rows.map(({ id, values }) => ({ id, values: arranged(values) })),
    };
  };
}

/** Some rows of a run, read from the engine a page at a time. */
export function ViewGrid({ run, rows, leading = [], firstPage, ...grid }: ViewGridProps) {
  const key = JSON.stringify([run, rows, leading]);
  const source = useMemo(
    () => sourceOf(JSON.parse(key) as Parameters<typeof sourceOf>[0], firstPage),
    [key, firstPage],
  );
  return <DataGrid source={source} {...grid} />;
}
