import { Refusal } from '../../engine/refusal';
import type { ReadOptions } from '../../project/schema/binding';
import { findHeader, namesIn, usualWidth } from '../headers';
import { CR, LF, NEED_MORE, pastLineEnd, Scanner } from './scanner';

/** How a CSV file is laid out. */
export interface Layout {
  delimiter: string;
  trim: boolean;
  /** How many lines stand above the header. */
  skipRows: number;
  /** The first of them that says something, if any does. */
  title?: string;
  headers: string[];
  /** How many cells a record has. It differs from the header's when only one of them ends in a separator. */
  width: number;
  /** Where the first record starts, in the UTF-8 text. */
  start: number;
}

/** How much of a file `detectLayout` needs. */
export const HEAD_BYTES = 1 << 20;
const SAMPLE_ROWS = 200;
const DELIMITERS = [',', ';', '\t', '|'];

interface Line {
  cells: string[];
  start: number;
  after: number;
}

export function statedDelimiter(path: string, stated: string): string {
  const delimiter = /^(\\t|tab)$/i.test(stated) ? '\t' : stated;
  if (/^[^"\r\n\u0080-\uffff]$/.test(delimiter)) return delimiter;
  throw new Refusal('INVALID_OPTION', `${path}: the delimiter must be one ASCII character, and "${stated}" is not.`);
}

function pastLines(head: Uint8Array, count: number): number {
  let at = 0;
  for (let line = 0; line < count && at < head.length; line++) {
    while (at < head.length && head[at] !== LF && head[at] !== CR) at++;
    at = pastLineEnd(head, at, true);
  }
  return at;
}

function sample(head: Uint8Array, whole: boolean, from: number, delimiter: string): Line[] {
  const scanner = new Scanner(delimiter.charCodeAt(0), true);
  const lines: Line[] = [];
  for (let start = from; start < head.length && lines.length < SAMPLE_ROWS;) {
    const after = scanner.next(head, start, whole);
    if (after === NEED_MORE) break;
    if (scanner.kind === 'record') lines.push({ cells: scanner.texts(head), start, after });
    if (scanner.kind === 'malformed') lines.push({ cells: [scanner.line(head, start)], start, after });
    start = after;
  }
  return lines;
}

/** The header's width, unless nearly all records differ from it by empty cells at the end. */
function recordWidth(headers: string[], rows: string[][]): number {
  const width = usualWidth(rows);
  const emptyFrom = (row: string[], cell: number) => row.slice(cell).every((text) => text.trim() === '');
  const agreeing = rows.filter((row) => row.length === width && emptyFrom(row, headers.length)).length;
  return rows.length > 0 && agreeing >= rows.length * 0.9 && emptyFrom(headers, width) ? width : headers.length;
}

/** `head` is the start of the file's text in UTF-8, and `whole` says that it is all of it. Undefined with no header. */
export function detectLayout(
  path: string,
  head: Uint8Array,
  whole: boolean,
  options: ReadOptions,
  names?: string[],
): Layout | undefined {
  const textOf = (start: number, end: number) => new TextDecoder().decode(head.subarray(start, end));
  const declared = /^"?sep=([^"\r\n\u0080-\uffff])"?[,;\t]*(?:[\r\n]|$)/i.exec(textOf(0, 200))?.[1];
  const from = pastLines(head, Math.max(options.skip_rows ?? 0, declared ? 1 : 0));
  const known = options.delimiter === undefined ? declared : statedDelimiter(path, options.delimiter);

  const readings = (known ? [known] : DELIMITERS).flatMap((delimiter) => {
    const lines = sample(head, whole, from, delimiter);
    const rows = lines.map((line) => line.cells);
    const index = options.skip_rows === undefined ? findHeader(rows, names) : 0;
    const header = lines[index];
    if (!header) return [];
    const body = rows.slice(index + 1);
    const width = recordWidth(header.cells, body);
    const even = width < 2 ? 0 : (1 + body.filter((row) => row.length === width).length) / rows.length;
    return [{ delimiter, header, index, body, width, even, found: namesIn(header.cells, names ?? []), lines }];
  });
  const [best] = readings.sort((a, b) => b.found - a.found || Math.round((b.even - a.even) * 5) || b.width - a.width);
  if (!best) return undefined;

  const { delimiter, header, width } = best;
  const later = textOf(header.start, header.after)
    .replace(/[\r\n]+$/, '')
    .split(delimiter)
    .slice(1);
  const pads = (cells: string[]) => cells.length > 0 && cells.every((cell) => cell.startsWith(' ') || cell === '');
  const padded = (pads(later) && later.some((cell) => cell.trim() !== '')) || isAligned(header.cells, best.body);
  const title = best.index > 0 ? best.lines[0]?.cells.find((cell) => cell.trim() !== '') : undefined;
  return {
    delimiter,
    trim: options.trim ?? padded,
    skipRows: textOf(0, header.start).match(/\r\n?|\n/g)?.length ?? 0,
    title,
    headers: header.cells.slice(0, width),
    width,
    start: header.after,
  };
}

/** Whether spaces fill each column but the last to one width, as database consoles print them. */
function isAligned(headers: string[], rows: string[][]): boolean {
  const inner = headers.slice(0, -1);
  const aligned = (row: string[]) => inner.every((header, cell) => row[cell]?.length === header.length);
  return inner.some((header) => header.endsWith(' ')) && rows.length > 1 && rows.every(aligned);
}
