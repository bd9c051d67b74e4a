import { Refusal } from '../../engine/refusal';
import { joinBytes, type Pieces } from '../bytes';
import { isUtf8 } from '../encoding';
import { RECORD_LIMIT_BYTES, sizeText } from '../limits';
import type { Layout } from './layout';
import { LF, NEED_MORE, quoted, Scanner } from './scanner';

/** What an engine's CSV reader must be told about records that are all sound. */
export interface Shape {
  records: number;
  lineEnd: '\n' | '\r\n';
  /** Whether a cell may hold a line break. */
  multiline: boolean;
  longest: number;
}

/** A run of whole lines. */
export interface Block extends Shape {
  bytes: Uint8Array;
  /** Whether every line is a tidy record with the same line end, so that an engine can read the bytes as they are. */
  clean: boolean;
  /** Calls `visit` for each record or malformed line, with the scanner standing on it. */
  each(visit: (scanner: Scanner, start: number, malformed: boolean) => void): void;
}

function scannerFor(layout: Layout): Scanner {
  const scanner = new Scanner(layout.delimiter.charCodeAt(0), layout.trim);
  scanner.width = layout.width;
  scanner.surplus = layout.width - layout.headers.length;
  return scanner;
}

function blockOf(scanner: Scanner, window: Uint8Array, last: boolean): Block {
  let [at, records, longest, tidy, multiline, withLf, withCrLf] = [0, 0, 0, true, false, 0, 0];
  while (at < window.length) {
    const after = scanner.next(window, at, last);
    if (after === NEED_MORE) break;
    if (scanner.kind !== 'blank') records++;
    if (scanner.kind !== 'record' || !scanner.tidy) tidy = false;
    if (scanner.multiline || scanner.kind === 'malformed') multiline = true;
    if (after - scanner.end === 2) withCrLf++;
    else if (window[scanner.end] === LF) withLf++;
    else if (after > scanner.end) tidy = false;
    longest = Math.max(longest, after - at);
    at = after;
  }
  const bytes = window.subarray(0, at);
  const sound = isUtf8(bytes);
  // An engine would take a first cell that begins with U+FEFF for a byte-order mark.
  const clean = tidy && sound && (withLf === 0 || withCrLf === 0) && bytes[0] !== 0xef;
  const each: Block['each'] = (visit) => {
    for (let start = 0; start < at;) {
      const after = scanner.next(window, start, last);
      if (scanner.kind !== 'blank') {
        visit(scanner, start, scanner.kind === 'malformed' || !(sound || isUtf8(window.subarray(start, after))));
      }
      start = after;
    }
  };
  return { bytes, records, lineEnd: withCrLf > 0 ? '\r\n' : '\n', multiline, longest, clean, each };
}

/** The file's records, about `size` bytes at a time. */
export async function* blocksOf(path: string, text: Pieces, layout: Layout, size: number): AsyncIterable<Block> {
  const scanner = scannerFor(layout);
  let [skip, fresh] = [layout.start, 0];
  let held: Uint8Array[] = [];
  function take(last: boolean): Block {
    const window = joinBytes(held);
    const block = blockOf(scanner, window, last);
    if (block.longest > RECORD_LIMIT_BYTES || window.length - block.bytes.length > 2 * RECORD_LIMIT_BYTES) {
      throw new Refusal('TOO_LARGE', `${path} has a line of more than ${sizeText(RECORD_LIMIT_BYTES)}. Is it CSV?`);
    }
    [held, fresh] = [block.bytes.length < window.length ? [window.subarray(block.bytes.length)] : [], 0];
    return block;
  }
  for await (const piece of text) {
    if (fresh >= size) yield take(false);
    if (piece.length > skip) held.push(piece.subarray(skip));
    fresh += Math.max(0, piece.length - skip);
    skip = Math.max(0, skip - piece.length);
  }
  yield take(true);
}

/** A block as tidy CSV, with one more cell at the end of each record for the text of a malformed line. */
export function mended(block: Block, { delimiter, width }: Layout): Uint8Array {
  const encoder = new TextEncoder();
  let out: Uint8Array = new Uint8Array(block.bytes.length + block.records * 2);
  let at = 0;
  block.each((scanner, start, malformed) => {
    let line = block.bytes.subarray(start, scanner.end);
    if (malformed) line = encoder.encode(delimiter.repeat(width) + quoted(scanner.line(block.bytes, start)));
    else if (!scanner.tidy || at === 0) line = encoder.encode(scanner.texts(block.bytes).map(quoted).join(delimiter));
    if (at + line.length + 2 > out.length)
      out = joinBytes([out.subarray(0, at), new Uint8Array(line.length + 2 + (out.length >> 1))]);
    out.set(line, at);
    at += line.length;
    if (!malformed) out[at++] = scanner.delimiter;
    out[at++] = LF;
  });
  return out.subarray(0, at);
}
