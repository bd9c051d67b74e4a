/** Hands records that were read in JavaScript (JSON, workbooks, databases) to the engine, as tidy CSV. */
import type { LocalEngine } from '../engine/engine';
import { isNested, type Type } from '../expression/types';
import { stagedBatch } from './csv/scan';
import { quoted } from './csv/scanner';
import { Exact, isRecord, jsonText, parseJson, plainNumber, type Json } from './json/parse';
import { headerKey } from './headers';
import type { Batch, Cell, Wanted } from './part';
import { encodedType } from './stored-types';

/** One cell for each wanted column. A string is text as a person wrote it. */
export type SourceRow = Json[] | { malformed: string };

const BATCH_CHARACTERS = 8 << 20;

/** The standard text of what is not a string. */
function exactText(value: Exclude<Json, null | string>, type: Type): string {
  if (!(value instanceof Exact)) return jsonText(value);
  return type.kind === 'Integer' || type.kind === 'Decimal' ? plainNumber(value.text) : value.text;
}

/** A value in DuckDB's syntax for lists and structs, with nothing in its leaves that the syntax could take for its own. */
function encode(value: Json | undefined, type: Type): string | undefined {
  if (value === null || value === undefined) return 'NULL';
  if (type.kind === 'Array') {
    const items = Array.isArray(value) ? value.map((item) => encode(item, type.element)) : [undefined];
    return items.includes(undefined) ? undefined : `[${items.join(',')}]`;
  }
  if (type.kind === 'Struct') {
    if (!isRecord(value)) return undefined;
    const field = (name: string) =>
      value.get(name) ?? [...value].find(([key]) => headerKey(key) === headerKey(name))?.[1];
    const items = type.fields.map(({ name, type }) => encode(field(name), type));
    return items.includes(undefined) ? undefined : `{${items.map((item, index) => `f${index}:${item}`).join(',')}}`;
  }
  const text = typeof value === 'string' ? value : exactText(value, type);
  return `x${encodeURIComponent(text.toWellFormed()).replace(/['()]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`)}`;
}

/** Two cells for each column: see `cellOf`. */
function csvCells(value: Json, type: Type): string {
  if (value === null) return ',';
  if (!isNested(type)) return typeof value === 'string' ? `${quoted(value)},` : `,${quoted(exactText(value, type))}`;
  const parsed = typeof value === 'string' ? parseJson(value) : value;
  if (parsed === null) return ',';
  const encoded = parsed === undefined ? undefined : encode(parsed, type);
  return `${quoted(typeof value === 'string' ? value : jsonText(value))},${encoded === undefined ? '' : quoted(encoded)}`;
}

function cellOf({ type }: Wanted, index: number): Cell {
  const [first, second] = [`c${index * 2 + 1}`, `c${index * 2 + 2}`];
  if (!isNested(type)) return { kind: 'text', text: first, exact: second };
  const { stored, sql } = encodedType(type);
  return { kind: 'stored', value: `CAST(${second} AS ${sql})`, stored, raw: first };
}

export async function* rowBatches(
  engine: LocalEngine,
  wanted: Wanted[],
  groups: AsyncIterable<Iterable<SourceRow>> | Iterable<Iterable<SourceRow>>,
  fraction: () => number,
): AsyncIterable<Batch> {
  let lines: string[] = [];
  let [size, longest] = [0, 0];
  function flush(): AsyncIterable<Batch> {
    const csv = {
      delimiter: ',',
      width: wanted.length * 2 + 2,
      multiline: true,
      keepsEmpty: true,
      longest: longest * 3,
    };
    const batch = { cells: wanted.map(cellOf), malformed: 'c0', records: lines.length, fraction: fraction() };
    const bytes = new TextEncoder().encode(lines.join(''));
    [lines, size, longest] = [[], 0, 0];
    return stagedBatch(engine, bytes, { ...csv, lineEnd: '\n' }, batch);
  }
  for await (const rows of groups) {
    for (const row of rows) {
      let line = Array.isArray(row) ? '' : quoted(row.malformed);
      wanted.forEach(
        ({ type }, index) => (line += `,${Array.isArray(row) ? csvCells(row[index] ?? null, type) : ','}`),
      );
      lines.push(`${line},\n`);
      longest = Math.max(longest, line.length);
      if ((size += line.length) >= BATCH_CHARACTERS) yield* flush();
    }
  }
  if (lines.length > 0) yield* flush();
}
