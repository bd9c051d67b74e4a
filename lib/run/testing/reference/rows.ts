import type { Type } from '../../../expression/types';
import type { Datum } from './values';

/** One record of an entity, or one output row of an upstream mapping. */
export interface SourceRecord {
  entity: string;
  /** From 1. */
  position: number;
  /** As in an error record's `source_key`. */
  key: string;
  /** What breaks ties between rows. */
  identity: Datum[];
  /** By attribute. What could not be read is null. */
  values: Map<string, Datum>;
  /** The first rule that it breaks. */
  error?: string;
  upstream?: Row;
}

export interface Cell {
  value: Datum;
  /** Whether the records of the cell's own row fed it. A window's value comes from its frame alone. */
  own: boolean;
  /** The other records that fed it. */
  sources: SourceRecord[];
}

export interface Row {
  cells: Map<string, Cell>;
  /** What the row is made of, by path: the source ('') and each hop, element and group. Null where none was found. */
  parts: Map<string, SourceRecord | number | null>;
  identity: Datum[];
  /** The input records that the ledger accounts for with this row. */
  origins: SourceRecord[];
  /** The source record and those traversed to; for a group, those of all its rows. */
  records: SourceRecord[];
  /** The children of every fold, admitted or not. */
  folded: SourceRecord[];
}

export interface Field {
  type: Type;
  /** The parts that each term of the value reads. */
  terms: string[][];
}

/** The fields in scope by their paths, such as `customer.name`. */
export type Fields = Map<string, Field>;

export const EMPTY_ROW: Row = {
  cells: new Map(),
  parts: new Map(),
  identity: [],
  origins: [],
  records: [],
  folded: [],
};

export const plainCell = (value: Datum): Cell => ({ value, own: true, sources: [] });
export const unique = <T>(items: T[]): T[] => [...new Set(items)];
export const joinPath = (path: string, name: string): string => (path ? `${path}.${name}` : name);

export function must<T>(value: T | undefined | null, what: string): T {
  if (value === undefined || value === null) throw new Error(`The reference interpreter has no ${what}.`);
  return value;
}

export const withCells = (row: Row, cells: [string, Cell][]): Row => ({
  ...row,
  cells: new Map([...row.cells, ...cells]),
});

/** A value computed from some of a row's fields. */
export function cellFrom(row: Row, reads: string[], value: Datum): Cell {
  const cells = reads.map((name) => must(row.cells.get(name), name));
  const own = cells.length === 0 || cells.some((cell) => cell.own);
  return { value, own, sources: unique(cells.flatMap((cell) => cell.sources)) };
}

/** The records behind some of a row's fields. */
export function recordsBehind(row: Row, reads: string[]): SourceRecord[] {
  const { own, sources } = cellFrom(row, reads, null);
  return unique([...(own ? row.records : []), ...sources]);
}
