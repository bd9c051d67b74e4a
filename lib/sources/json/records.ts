/** Cuts a JSON file into the texts of its records, so that a large file is never parsed whole and a bad record costs only itself. */
import { Refusal } from '../../engine/refusal';
import type { Pieces } from '../bytes';
import { RECORD_LIMIT_BYTES, sizeText } from '../limits';

/** An object that wraps its records is parsed whole. */
const DOCUMENT_LIMIT = 200_000_000;

/** Follows each character that stands for bytes that were not UTF-8. No JSON holds it, so that record is malformed. */
export const DAMAGE = '\0';

export async function* decoded(pieces: Pieces): AsyncIterable<string> {
  const decoder = new TextDecoder();
  const marked = (text: string) => text.replaceAll('\ufffd', `\ufffd${DAMAGE}`);
  for await (const piece of pieces) {
    const text = decoder.decode(piece, { stream: true });
    // U+FFFD may also have been written on purpose.
    yield text.includes('\ufffd') && !holdsReplacement(piece) ? marked(text) : text;
  }
  yield marked(decoder.decode());
}

const holdsReplacement = (bytes: Uint8Array): boolean =>
  bytes.some((byte, at) => byte === 0xef && bytes[at + 1] === 0xbf && bytes[at + 2] === 0xbd);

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
