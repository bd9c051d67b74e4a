/** Cuts a JSON file into the texts of its records, so that a large file is never parsed whole and a bad record costs only itself. */
import { Refusal } from '../../engine/refusal';
import { joinBytes, startsWith, type Pieces } from '../bytes';
import { RECORD_LIMIT_BYTES, sizeText } from '../limits';

/** An object that wraps its records is parsed whole. */
const DOCUMENT_LIMIT = 200_000_000;

/** Follows each character that stands for bytes that were not UTF-8. No JSON holds it, so that record is malformed. */
export const DAMAGE = '\0';

const REPLACEMENT = [0xef, 0xbf, 0xbd];

/** The bytes between each U+FFFD that was written on purpose. */
function betweenReplacements(bytes: Uint8Array): Uint8Array[] {
  const parts: Uint8Array[] = [];
  let start = 0;
  for (let at = bytes.indexOf(0xef); at !== -1; at = bytes.indexOf(0xef, at + 1)) {
    if (!startsWith(bytes.subarray(at), ...REPLACEMENT)) continue;
    parts.push(bytes.subarray(start, at));
    start = at + REPLACEMENT.length;
  }
  return [...parts, bytes.subarray(start)];
}

/** Where the last character starts, if the next piece may have more of it. */
function lastStart(bytes: Uint8Array): number {
  const tail = bytes.subarray(-3);
  const lead = tail.findLastIndex((byte) => byte >= 0xc0);
  return lead === -1 ? bytes.length : bytes.length - tail.length + lead;
}

export async function* decoded(pieces: Pieces): AsyncIterable<string> {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const textOf = (bytes: Uint8Array): string =>
    betweenReplacements(bytes)
      .map((part) => decoder.decode(part).replaceAll('\ufffd', `\ufffd${DAMAGE}`))
      .join('\ufffd');
  let held: Uint8Array = new Uint8Array();
  for await (const piece of pieces) {
    const bytes = held.length > 0 ? joinBytes([held, piece]) : piece;
    held = bytes.subarray(lastStart(bytes));
    yield textOf(bytes.subarray(0, bytes.length - held.length));
  }
  yield textOf(held);
}

function checkLength(path: string, text: string, limit: number): void {
  if (text.length <= limit) return;
  throw new Refusal(
    'TOO_LARGE',
    `${path} has a JSON value of more than ${sizeText(limit)}. Write it as JSON Lines, one record a line.`,
  );
}

export async function* lineRecords(path: string, texts: AsyncIterable<string>): AsyncIterable<string[]> {
  let rest = '';
  for await (const text of texts) {
    const lines = (rest + text).split(/\r\n?|\n/);
    rest = lines.pop() ?? '';
    checkLength(path, rest, RECORD_LIMIT_BYTES);
    yield lines.filter((line) => line.trim() !== '');
  }
  if (rest.trim() !== '') yield [rest];
}

/** The elements of the file's one array; or, where `inArray` is false, its objects one after another. */
export async function* bracketedRecords(
  path: string,
  texts: AsyncIterable<string>,
  inArray: boolean,
): AsyncIterable<string[]> {
  let [rest, depth, inString, escaped] = ['', 0, false, false];
  for await (const text of texts) {
    const records: string[] = [];
    let start = 0;
    const cut = (end: number, next: number) => {
      const record = (rest + text.slice(start, end)).trim();
      if (record !== '') records.push(record);
      [rest, start] = ['', next];
    };
    for (let at = 0; at < text.length; at++) {
      const mark = text[at];
      if (inString) {
        // No string holds a line break, so an unclosed one ends at the end of its line.
        if ((mark === '"' && !escaped) || mark === '\n') inString = false;
        escaped = mark === '\\' && !escaped;
      } else if (mark === '"') inString = true;
      else if (mark === '{' || mark === '[') {
        if (depth++ === 0) cut(at, inArray ? at + 1 : at);
      } else if (mark === '}' || mark === ']') {
        if (--depth === 0) cut(inArray ? at : at + 1, at + 1);
      } else if (mark === ',' && depth === Number(inArray)) cut(at, at + 1);
    }
    rest += text.slice(start);
    checkLength(path, rest, inArray ? RECORD_LIMIT_BYTES : DOCUMENT_LIMIT);
    yield records;
  }
  if (depth !== 0 || inString) {
    throw new Refusal(
      'BAD_FILE',
      `${path} is not whole JSON: its brackets do not pair up, so it may have been cut off.`,
    );
  }
  if (rest.trim() !== '') yield [rest.trim()];
}
