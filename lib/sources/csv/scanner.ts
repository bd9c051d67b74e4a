import { RECORD_LIMIT_BYTES } from '../limits';

export const LF = 0x0a;
export const CR = 0x0d;
const QUOTE = 0x22;
const SPACE = 0x20;
const TAB = 0x09;

export const quoted = (text: string): string => `"${text.includes('"') ? text.replaceAll('"', '""') : text}"`;

/** What `next` gives when the bytes end before the record does. */
export const NEED_MORE = -1;
const BROKEN = -2;

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * Splits UTF-8 bytes into CSV records. It alone decides what a record is, on every engine. After `next`, its fields
 * describe the record that was passed; they are reused, because it runs once for each of millions of lines.
 */
export class Scanner {
  kind: 'record' | 'blank' | 'malformed' = 'blank';
  cells = 0;
  /** Where each cell starts and ends, with its quotes. */
  bounds: number[] = [];
  /** Where the record ends, before its line end. */
  end = 0;
  /** Whether it is written just as RFC 4180 asks, so that any reader would split it the same way. */
  tidy = true;
  multiline = false;
  /** How many cells a record has. Until it is set, any number will do. */
  width?: number;
  /** How many of those are only there because each line ends in a separator, and must be empty. */
  surplus = 0;

  constructor(
    readonly delimiter: number,
    /** Whether spaces may stand before an opening quote. */
    private readonly padded: boolean,
  ) {}

  /** Passes the record at `start` and gives where the next one starts. `last` says that no bytes follow these. */
  next(bytes: Uint8Array, start: number, last: boolean): number {
    const after = this.split(bytes, start, last);
    if (after === NEED_MORE) return after;
    if (after !== BROKEN) {
      this.kind = this.isBlank(bytes) ? 'blank' : this.fits(bytes) ? 'record' : 'malformed';
      if (this.kind !== 'malformed' || !this.multiline) return after;
    }
    const end = this.end;
    let lineEnd = start;
    while (lineEnd < bytes.length && bytes[lineEnd] !== LF && bytes[lineEnd] !== CR) lineEnd++;
    const secondLine = pastLineEnd(bytes, lineEnd, last);
    if (secondLine === NEED_MORE) return NEED_MORE;
    // Either a stray quote has swallowed sound lines, or one record with a line break has a cell too many or few.
    const thirdLine = after === BROKEN ? BROKEN : this.split(bytes.subarray(0, after), secondLine, true);
    const whole = after !== BROKEN && !(thirdLine >= 0 && thirdLine < after && this.fits(bytes));
    this.kind = 'malformed';
    this.end = whole ? end : lineEnd;
    return whole ? after : secondLine;
  }

  text(bytes: Uint8Array, cell: number): string {
    const [start, end] = [this.bounds[cell * 2]!, this.bounds[cell * 2 + 1]!];
    if (start === end || bytes[start] !== QUOTE) return utf8.decode(bytes.subarray(start, end));
    return utf8.decode(bytes.subarray(start + 1, end - 1)).replaceAll('""', '"');
  }

  texts = (bytes: Uint8Array): string[] => Array.from({ length: this.cells }, (_, cell) => this.text(bytes, cell));

  line = (bytes: Uint8Array, start: number): string => utf8.decode(bytes.subarray(start, this.end));

  private fits(bytes: Uint8Array): boolean {
    if (this.width === undefined) return true;
    return this.cells === this.width && (this.surplus === 0 || this.isBlank(bytes, this.width - this.surplus));
  }

  private isBlank(bytes: Uint8Array, fromCell = 0): boolean {
    for (let cell = fromCell; cell < this.cells; cell++) {
      const start = this.bounds[cell * 2]!;
      const quotes = bytes[start] === QUOTE ? 1 : 0;
      for (let at = start + quotes; at < this.bounds[cell * 2 + 1]! - quotes; at++) {
        // 0x1a is the end-of-file mark of DOS programs.
        if (bytes[at] !== SPACE && bytes[at] !== TAB && bytes[at] !== 0x1a) return false;
      }
    }
    return true;
  }

  private split(bytes: Uint8Array, start: number, last: boolean): number {
    const { delimiter, bounds } = this;
    const size = bytes.length;
    let [at, cells] = [start, 0];
    this.tidy = true;
    this.multiline = false;
    for (;;) {
      let first = at;
      if (this.padded) while (first < size && bytes[first] === SPACE && delimiter !== SPACE) first++;
      if (first < size && bytes[first] === QUOTE) {
        if (first > at) this.tidy = false;
        for (at = first + 1; ; at++) {
          if (at >= size) return last || at - start > RECORD_LIMIT_BYTES ? BROKEN : NEED_MORE;
          const byte = bytes[at]!;
          if (byte > QUOTE) continue;
          if (byte === LF || byte === CR) this.multiline = true;
          else if (byte === QUOTE && (++at >= size || bytes[at] !== QUOTE)) break;
        }
        if (at - start > RECORD_LIMIT_BYTES) return BROKEN;
        bounds[cells * 2] = first;
        bounds[cells * 2 + 1] = at;
        for (; at < size && bytes[at] === SPACE && delimiter !== SPACE; at++) this.tidy = false;
        if (at < size && bytes[at] !== delimiter && bytes[at] !== LF && bytes[at] !== CR) return BROKEN;
      } else {
        bounds[cells * 2] = at;
        for (; at < size; at++) {
          const byte = bytes[at]!;
          if (byte === delimiter) break;
          if (byte > QUOTE) continue;
          if (byte === LF || byte === CR) break;
          if (byte === QUOTE) this.tidy = false;
        }
        bounds[cells * 2 + 1] = at;
      }
      cells++;
      if (at >= size || bytes[at] !== delimiter) break;
      at++;
    }
    this.cells = cells;
    this.end = at;
    return pastLineEnd(bytes, at, last);
  }
}

export function pastLineEnd(bytes: Uint8Array, at: number, last: boolean): number {
  if (at >= bytes.length) return last ? at : NEED_MORE;
  if (bytes[at] === LF) return at + 1;
  if (at + 1 === bytes.length && !last) return NEED_MORE;
  return bytes[at + 1] === LF ? at + 2 : at + 1;
}
