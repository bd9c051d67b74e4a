import { isTemporal } from '../../../expression/types';
import { epochRange } from './calendar';
import type { Shape, Table } from './model';
import { must, unique, type Row, type SourceRecord } from './rows';
import { compare, fingerprint, format, groupBy, read, type Datum } from './values';

/** The run is refused: its mapping compiled on the condition that the epoch holds one snapshot. */
export class SeveralSnapshots extends Error {}

/** A record's values in the order of its entity's attributes: undefined where unreadable, none if it is malformed. */
export interface Line {
  values?: (Datum | undefined)[];
  upstream?: Row;
}

/** Reads comma-separated text in the standard form, with no line break in a cell. */
export function readCsv(shape: Shape, text: string): Line[] {
  const [header = [], ...lines] = text
    .split('\n')
    .filter((line) => !/^,*$/.test(line))
    .map((line) => [...`,${line}`.matchAll(/,(?:"((?:[^"]|"")*)"|([^,]*))/g)])
    .map((cells) => cells.map(([, quoted, plain]) => quoted?.replaceAll('""', '"') ?? plain));
  return lines.map((cells) => {
    if (cells.length !== header.length) return {};
    const texts = shape.columns.map(({ name, type }) => ({ cell: cells[header.indexOf(name)], type }));
    return { values: texts.map(({ cell, type }) => (cell ? read(cell, type) : null)) };
  });
}

export const columnOf = (shape: Shape, name: string) =>
  must(
    shape.columns.find((column) => column.name === name),
    `attribute ${name}`,
  );

/** Checks each record against its entity. `nullKeys` is for an inferred entity, where null is a key like any other. */
export function checkRecords(shape: Shape, lines: Line[], nullKeys = false): Table {
  const identifying = unique([...shape.key, ...(shape.snapshots && shape.epochField ? [shape.epochField] : [])]);
  const records = lines.map(({ values: cells, upstream }, index): SourceRecord => {
    const values = new Map(shape.columns.map(({ name }, at) => [name, cells?.[at] ?? null]));
    const valueOf = (name: string): Datum => values.get(name) ?? null;
    const keyed = shape.key.length > 0 && (nullKeys || !shape.key.map(valueOf).includes(null));
    const texts = shape.key.map((name) =>
      valueOf(name) === null ? '' : format(valueOf(name), columnOf(shape, name).type),
    );
    const errors = shape.columns.map(({ name, broken }, at) =>
      cells?.[at] === undefined ? 'CAST_FAILED' : broken?.(valueOf(name)),
    );
    const inEpoch = shape.columns.map(
      ({ name }, at) => errors[at] ?? (name === shape.epochField && valueOf(name) === null && 'NULL_VALUE'),
    );
    return {
      entity: shape.name,
      position: index + 1,
      key: keyed ? texts.join('|') : `#${index + 1}`,
      identity: shape.key.length > 0 ? identifying.map(valueOf) : [index],
      values,
      error: cells ? errors.find(Boolean) : 'MALFORMED_ROW',
      errorInEpoch: cells ? inEpoch.find(Boolean) || undefined : 'MALFORMED_ROW',
      upstream,
    };
  });
  const readable = records.filter(({ values }) => nullKeys || shape.key.every((name) => values.get(name) !== null));
  for (const copies of groupBy(readable, ({ identity }) => fingerprint(identity)).values()) {
    for (const copy of copies.length > 1 ? copies : []) {
      copy.error ??= 'DUPLICATE_KEY';
      copy.errorInEpoch ??= 'DUPLICATE_KEY';
    }
  }
  return { ...shape, records };
}

export const epochOf = (table: Table, record: SourceRecord): Datum => record.values.get(table.epochField ?? '') ?? null;

/** The least and the greatest value of the epoch field that an epoch holds. */
export function boundsOf(table: Table, epoch: string): { first: Datum; last: Datum } {
  const { type } = columnOf(table, must(table.epochField, 'epoch field'));
  const value = read(epoch, type) ?? null;
  return isTemporal(type) ? epochRange(epoch) : { first: value, last: value };
}

/** A record whose epoch cannot be read is in every epoch. */
export function recordsIn(table: Table, epoch: string): SourceRecord[] {
  const { first, last } = boundsOf(table, epoch);
  return table.records.filter((record) => {
    const moment = epochOf(table, record);
    return moment === null || (compare(moment, first) >= 0 && compare(moment, last) <= 0);
  });
}
