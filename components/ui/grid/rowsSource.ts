import type { Value } from '@/lib/engine/engine';
import { isNumeric } from '@/lib/expression/types';
import type { Column } from '@/lib/run/result';
import { valueText } from '../format';
import type { PageSource } from './usePages';

/** A source for a few rows that the page already holds. A row's id is its index. */
export function rowsSource(columns: Column[], values: readonly Value[][]): PageSource {
  return async ({ offset, limit, sort }) => {
    const rows = values.map((row, id) => ({ id, values: row }));
    const column = sort && columns[sort.column];
    if (sort && column) {
      const keyOf = isNumeric(column.type) ? Number : valueText;
      rows.sort((a, b) => {
        const [x = null, y = null] = [a.values[sort.column], b.values[sort.column]];
        if (x === null || y === null) return Number(x === null) - Number(y === null);
        return (keyOf(x) < keyOf(y) ? -1 : Number(keyOf(x) > keyOf(y))) * (sort.descending ? -1 : 1);
      });
    }
    return { columns, total: rows.length, rows: rows.slice(offset, offset + limit) };
  };
}
