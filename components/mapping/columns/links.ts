import type { Diagnostic } from '@/lib/project/diagnostic';
import { startsWith } from '@/lib/project/places';
import { readsOf, type Table } from '../gestures/table';
import { ownProblems } from '../problems';
import { anchorOf, type TreeRow } from './tree';

/** A line from a row of the tree to a column. */
export interface Link {
  from: string;
  column: number;
  /** The field only steers the aggregation, as in its `where`. */
  steering: boolean;
  faulty: boolean;
}

export const columnProblems = (table: Table, index: number): Diagnostic[] =>
  ownProblems(table).filter(({ at }) => at && startsWith(at.path, [...table.columnsAt, index]));

export function linksOf(table: Table, rows: TreeRow[]): Link[] {
  return table.columns.flatMap((each, column) => {
    const { value, steering } = readsOf(table, each);
    const anchors = (paths: string[][]): string[] => paths.flatMap((path) => anchorOf(rows, path) ?? []);
    const values = anchors(value);
    const faulty = columnProblems(table, column).some(({ severity }) => severity === 'error');
    return [...new Set([...values, ...anchors(steering)])].map((from) => ({
      from,
      column,
      faulty,
      steering: !values.includes(from),
    }));
  });
}
