/** Compares values of two runs, whose types may differ. */
import { DOUBLE, formatType, isNumeric, type Type } from '../../expression/types';
import type { Dialect } from '../../sql/dialect';

/** A value in a form that is equal just when it means the same as one of the `other` type: 1.50 as 1.5, and as 1.500. */
export function comparable(dialect: Dialect, sql: string, own: Type, other: Type): string {
  if (formatType(own) === formatType(other)) return sql;
  const numbers = isNumeric(own) && isNumeric(other);
  if (numbers && (own.kind === 'Double' || other.kind === 'Double')) return `CAST(${sql} AS ${dialect.type(DOUBLE)})`;
  const text = dialect.format(sql, own);
  return numbers && own.kind === 'Decimal' && own.scale > 0 ? `regexp_replace(${text}, '[.]?0*$', '')` : text;
}

/** The items of two lists that have the same name, with their places in each. */
export function inCommon<T extends { name: string; type: Type }>(before: T[], after: T[]) {
  return after.flatMap((now, at) => {
    const was = before.find(({ name }) => name === now.name);
    return was
      ? [{ name: now.name, types: [was.type, now.type] as const, at: [before.indexOf(was), at] as const }]
      : [];
  });
}

/** 0 is the earlier run and 1 the later. */
export const SIDES = [0, 1] as const;
export type Side = (typeof SIDES)[number];
export const otherOf = (side: Side): Side => (side === 0 ? 1 : 0);
