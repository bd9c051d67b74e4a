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
  /** The same where an epoch selected it, for which its epoch field may not be null. */
  errorInEpoch?: string;
  upstream?: Row;
}

/** A row that fed a value. */
export interface Source extends Pick<Row, 'records' | 'folded'> {
  /** Set when all that is meant is that an attribute of an upstream mapping's record was read. */
  read?: { record: SourceRecord; attribute: string };
}

export interface Cell {
  value: Datum;
  /** Whether the records of the cell's own row fed it. A window's value comes from its frame alone. A constant says neither. */
  own?: boolean;
  /** The other rows that fed it. */
  sources: Source[];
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
  const own = [true, false].find((answer) => cells.some((cell) => cell.own === answer));
  return { value, own, sources: unique(cells.flatMap((cell) => cell.sources)) };
}

/** The name of a hidden cell that stands for the row's key. What breaks ties by the key is fed by it. */
export const KEY = '#key';

/** The row with some more of its fields as part of its key. */
export const withKey = (row: Row, fields: string[]): Row =>
  withCells(row, [[KEY, cellFrom(row, row.cells.has(KEY) ? [KEY, ...fields] : fields, null)]]);

/** The rows behind some of a row's fields. */
export function sourcesOf(row: Row, reads: string[]): Source[] {
  const { own, sources } = cellFrom(row, reads, null);
  return own === false ? sources : [row, ...sources];
}

/** The sources of a value that a `where` left out. They took part in the row, but did not feed the cell. */
export const unused = (sources: Source[]): Source[] =>
  sources.map(({ records, folded }) => ({ records: [], folded: [...records, ...folded] }));
