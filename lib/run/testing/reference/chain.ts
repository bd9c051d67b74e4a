import type { MeasureScope } from './measure';
import type { Table } from './model';
import { joinPath, plainCell, withCells, type Cell, type Fields, type Row, type SourceRecord } from './rows';
import { RowError } from './values';

export interface Failure {
  record: SourceRecord;
  step: string;
  codes: string[];
}

/** A mapping part of the way through its steps. */
export interface Chain extends MeasureScope {
  rows: Row[];
  /** The table at each path that has been followed. The source is at ''. */
  tables: Map<string, Table>;
  step: string;
  epoch?: string;
  grouped: boolean;
  failures: Failure[];
  /** How many rows broke each rule of severity WARNING. */
  warnings: Map<string, number>;
  tableOf(entity: string): Table;
}

/** What `make` gives for each item. One for which it throws a RowError is an error of each record behind it. */
export function attempt<T extends Pick<Row, 'origins'>, U>(chain: Chain, items: T[], make: (item: T) => U[]): U[] {
  return items.flatMap((item) => {
    try {
      return make(item);
    } catch (error) {
      if (!(error instanceof RowError)) throw error;
      fail(chain, item, ...error.codes);
      return [];
    }
  });
}

export function fail(chain: Chain, row: Pick<Row, 'origins'>, ...codes: string[]): void {
  chain.failures.push(...row.origins.map((record) => ({ record, step: chain.step, codes })));
}

export const fieldsAt = (path: string, table: Table): Fields =>
  new Map(table.columns.map(({ name, type }) => [joinPath(path, name), { type, terms: [[path]] }]));

const cellOf = (record: SourceRecord | null, attribute: string): Cell => ({
  ...plainCell(record?.values.get(attribute) ?? null),
  sources: record?.upstream ? [{ records: [], folded: [], read: { record, attribute } }] : [],
});

/** The row with a record, or with nulls in place of one, at a path. */
export function attach(row: Row, path: string, table: Table, record: SourceRecord | null): Row {
  return {
    ...withCells(
      row,
      table.columns.map(({ name }) => [joinPath(path, name), cellOf(record, name)]),
    ),
    parts: new Map([...row.parts, [path, record]]),
    records: record ? [...row.records, record] : row.records,
  };
}
