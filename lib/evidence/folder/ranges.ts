/** Stores rows whose ids follow each other, and that agree in all else, as one row. */
import type { Dialect } from '../../sql/dialect';

/** No range crosses a block, so the work spreads over a cluster and a damaged length cannot explode. */
const BLOCK = 65_536;

export interface Packing {
  /** The column that counts up. Its range is `first_<id>` and `length`. */
  id: string;
  /** A second column that counts up with it, which is stored as its distance from the first. */
  beside?: string;
  /** The columns that are the same throughout a range. */
  same: string[];
}

/** `more` is aggregates over each range's rows, which are for the reader and are not unpacked. */
export function packed(query: string, { id, beside, same }: Packing, more: string[] = []): string {
  const distance = beside ? [`${beside} - ${id} AS ${beside}_offset`] : [];
  const alike = [...(beside ? [`${beside}_offset`] : []), ...same];
  const rows = `SELECT ${['q.*', `${id} - ${id} % ${BLOCK} AS block`, ...distance].join(', ')} FROM (${query}) q`;
  const by = ['block', ...alike].join(', ');
  const islands = `SELECT b.*, ${id} - row_number() OVER (PARTITION BY ${by} ORDER BY ${id}) AS island FROM (${rows}) b`;
  const items = [`min(${id}) AS first_${id}`, 'CAST(count(*) AS INTEGER) AS length', ...alike, ...more];
  return `SELECT ${items.join(', ')} FROM (${islands}) i GROUP BY ${by}, island ORDER BY 1`;
}

export function unpacked(dialect: Dialect, table: string, { id, beside, same }: Packing): string {
  // Every engine can split a text, and so make an array of a given length.
  const places = dialect.positions(`split(repeat(',', LEAST(length, ${BLOCK}) - 1), ',')`);
  const value = `first_${id} + place - 1`;
  const items = [`${value} AS ${id}`, ...(beside ? [`${value} + ${beside}_offset AS ${beside}`] : []), ...same];
  return `SELECT ${items.join(', ')} FROM (SELECT t.*, ${places} AS place FROM ${table} t WHERE length > 0) p`;
}
