import type { Engine, Value } from '../engine/engine';
import type { Type } from '../expression/types';
import type { Column, Page, PageRequest } from '../run/result';
import { countRows } from '../run/context';
import { clause, orderingSql } from '../sql/clauses';

/** Rows that stay in the engine until a page of them is read. */
export interface View {
  engine: Engine;
  columns: Column[];
  /** It has an `id`, a column `c0`, `c1`, ... for each of `columns`, and whatever `order` names. */
  query: string;
  /** Its own order, which leaves no two rows equal, so that pages never overlap. */
  order: string[];
  /** How many rows it has, once that is known. */
  total?: number;
}

/** A view of `from`, in which `id` tells the rows apart. */
export function viewOf(
  engine: Engine,
  id: string,
  values: (Column & { sql: string })[],
  from: string,
  order: { sql: string; descending?: boolean }[] = [],
): View {
  const typed = ({ sql, type }: Column & { sql: string }): string =>
    type.kind === 'Decimal' ? `CAST(${sql} AS ${engine.dialect.type(type)})` : sql;
  const items = [
    `${id} AS id`,
    ...values.map((value, index) => `${typed(value)} AS c${index}`),
    ...order.map(({ sql }, index) => `${sql} AS o${index}`),
  ];
  return {
    engine,
    columns: values.map(({ name, type }) => ({ name, type })),
    query: `SELECT ${items.join(', ')} FROM ${from}`,
    order: [...order.map(({ descending }, index) => orderingSql({ sql: `o${index}`, descending })), 'id'],
  };
}

/** A value with the names of its Structs' fields, which the engine knows by position. */
export function namedValue(value: Value, type: Type): Value {
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value))
    return type.kind === 'Array' ? value.map((element) => namedValue(element, type.element)) : value;
  if (type.kind !== 'Struct' || type.fields.length === 0) return value;
  return Object.fromEntries(
    type.fields.map((field, index) => [field.name, namedValue(value[`f${index}`] ?? null, field.type)]),
  );
}

export async function countOf(view: View): Promise<number> {
  return (view.total ??= await countRows(view.engine, `(${view.query}) v`));
}

/** A view's rows in order, with just its columns and `id`. */
export function orderedQuery({ query, columns, order }: View, sort?: PageRequest['sort']): string {
  const first =
    sort && columns[sort.column] ? [orderingSql({ sql: `c${sort.column}`, descending: sort.descending })] : [];
  return `SELECT ${['id', ...columns.map((_, index) => `c${index}`)].join(', ')} FROM (${query}) v${clause('ORDER BY', [...first, ...order])}`;
}

export async function readPage(view: View, { offset, limit, sort }: PageRequest): Promise<Page> {
  const { engine, columns } = view;
  const whole = (number: number): number => Math.max(0, Math.min(Math.trunc(number), 2 ** 31 - 1));
  const found = await engine.query(`${orderedQuery(view, sort)} LIMIT ${whole(limit)} OFFSET ${whole(offset)}`);
  if (found.length < limit && (found.length > 0 || offset === 0)) view.total ??= offset + found.length;
  const rows = found.map((row) => ({
    id: Number(row.id),
    values: columns.map(({ type }, index) => namedValue(row[`c${index}`] ?? null, type)),
  }));
  return { columns, total: await countOf(view), rows };
}

/** All of a view's rows, a page at a time, each as an object. */
export async function* readRows(view: View, pageSize = 100_000): AsyncGenerator<Record<string, Value>[]> {
  for (let offset = 0; offset === 0 || offset < (await countOf(view)); offset += pageSize) {
    const { rows, columns } = await readPage(view, { offset, limit: pageSize });
    yield rows.map(({ values }) => Object.fromEntries(columns.map(({ name }, index) => [name, values[index] ?? null])));
  }
}

/** All of a view's rows at once, for a view that is known to be small. */
export async function allRows(view: View): Promise<Record<string, Value>[]> {
  const pages: Record<string, Value>[][] = [];
  for await (const page of readRows(view)) pages.push(page);
  return pages.flat();
}
