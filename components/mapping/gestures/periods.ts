import type { ProjectionDocument } from '@/lib/project/schema/mapping';

import type { Reachable } from './reach';
import { set, type Outcome } from './subject';
import { fieldOf, type Table } from './table';

export const PERIODS = {
  hour: 'HOURLY',
  day: 'DAILY',
  week: 'WEEKLY',
  month: 'MONTHLY',
  quarter: 'QUARTERLY',
  year: 'YEARLY',
};
export type Period = keyof typeof PERIODS;

/** A source that may be cut to a period: the period, and the field. */
export function periodOf(table: Table, column: ProjectionDocument): { period?: string; field?: Reachable } {
  const [, period, source = column.source] = /^DATE_TRUNC\('(\w+)',\s*(.*)\)$/i.exec(column.source ?? '') ?? [];
  return { period: period?.toLowerCase(), field: fieldOf(table, { ...column, source }) };
}

/** Cuts a date of the key to its week, month and so on, and says so in the level. */
export function setPeriod(table: Table, index: number, period: Period): Outcome {
  const column = table.columns[index];
  const field = column && periodOf(table, column).field;
  if (!field) return { changes: [] };
  const source = period === 'day' && field.type.kind === 'Date' ? field.name : `DATE_TRUNC('${period}', ${field.name})`;
  const level = table.grain ? [set(table, [...table.grainAt, 'level'], PERIODS[period])] : [];
  return { changes: [set(table, [...table.columnsAt, index, 'source'], source), ...level] };
}
