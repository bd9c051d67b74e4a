/** The column that holds a slot. */
export const column = (slot: number): string => `v${slot}`;
export const columns = (slots: Iterable<number>, alias = ''): string[] =>
  [...new Set(slots)].map((slot) => `${alias && `${alias}.`}${column(slot)}`);

export const orderingSql = ({
  sql,
  descending,
  nullsFirst,
}: {
  sql: string;
  descending?: boolean;
  nullsFirst?: boolean;
}): string => `${sql}${descending ? ' DESC' : ''} NULLS ${nullsFirst ? 'FIRST' : 'LAST'}`;

/** A clause such as `GROUP BY a, b` with a space before it, or nothing if there are no items. */
export const clause = (keyword: string, items: string[], separator = ', '): string =>
  items.length > 0 ? ` ${keyword} ${items.join(separator)}` : '';
export const where = (...conditions: (string | undefined | false)[]): string =>
  clause(
    'WHERE',
    conditions.filter((condition) => typeof condition === 'string'),
    ' AND ',
  );

export const allOf = (conditions: string[]): string => conditions.join(' AND ') || 'TRUE';
export const anyOf = (conditions: string[]): string =>
  conditions.length > 0 ? `(${conditions.join(' OR ')})` : 'FALSE';

/** Whether two relations have the same values in some columns, with null as a value like any other. */
export const sameIn = (names: string[], a: string, b: string): string =>
  allOf(names.map((name) => `${a}.${name} IS NOT DISTINCT FROM ${b}.${name}`));

export const unionAll = (queries: string[]): string => queries.join('\nUNION ALL\n');

export function caseOf(branches: [when: string, then: string | number][], otherwise: string | number): string {
  if (branches.length === 0) return String(otherwise);
  return `CASE ${branches.map(([when, then]) => `WHEN ${when} THEN ${then}`).join(' ')} ELSE ${otherwise} END`;
}
