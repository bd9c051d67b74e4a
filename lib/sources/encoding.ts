import { Refusal } from '../engine/refusal';
import { binaryKind, headOf, joinBytes, startsWith, type Pieces } from './bytes';

const HEAD_BYTES = 4096;
const ALIASES: Record<string, string> = {
  'latin-1': 'latin1',
  'utf-8-sig': 'utf-8',
  ansi: 'windows-1252',
  utf16: 'utf-16',
};

export function namedEncoding(path: string, label: string): string {
  try {
    return new TextDecoder(ALIASES[label.toLowerCase()] ?? label).encoding;
  } catch {
    throw new Refusal(
      'INVALID_OPTION',
      `${path}: "${label}" is no known encoding. Try utf-8, utf-16le or windows-1252.`,
    );
  }
}

function marked(path: string, head: Uint8Array): string | undefined {
  if (startsWith(head, 0xff, 0xfe, 0, 0) || startsWith(head, 0, 0, 0xfe, 0xff)) {
    throw new Refusal('BAD_FILE', `${path} is in the encoding UTF-32, which cannot be read. Save it as UTF-8.`);
  }
  if (startsWith(head, 0xef, 0xbb, 0xbf)) return 'utf-8';
  if (startsWith(head, 0xff, 0xfe)) return 'utf-16le';
  return startsWith(head, 0xfe, 0xff) ? 'utf-16be' : undefined;
}

/** In UTF-16 every other byte of a digit or a separator is zero. */
function unmarkedUtf16(head: Uint8Array): string | undefined {
  const zeros = (parity: number) => head.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 8 < head.length || Math.min(even, odd) * 8 >= Math.max(even, odd)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function isAscii(piece: Uint8Array): boolean {
  const aligned = piece.byteOffset % 4 === 0 ? piece.length >> 2 : 0;
  let bits = 0;
  if (aligned > 0) {
    const words = new Int32Array(piece.buffer, piece.byteOffset, aligned);
    for (let index = 0; index < aligned; index++) bits |= words[index]!;
  }
  for (let index = aligned * 4; index < piece.length; index++) bits |= piece[index]!;
  return (bits & 0x80808080) === 0;
}

const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    if (!isAscii(bytes)) strictUtf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

/** Enough characters beyond ASCII to tell UTF-8 with a damaged line from another encoding. */
const ENOUGH = 10_000;

/** Bytes that Windows-1252 lacks or hardly uses, and that DOS, Mac and Japanese text is full of. */
const NOT_WESTERN = [0x81, 0x82, 0x83, 0x86, 0x87, 0x88, 0x8d, 0x8e, 0x8f, 0x90, 0x9d];

/** Western languages have an accent here and there. Whole words of bytes beyond ASCII are another script. */
function looksWestern(piece: Uint8Array): boolean {
  const isHigh = (at: number) => (piece[at] ?? 0) >= 0x80;
  let [high, odd] = [0, 0];
  for (let at = 0; at < piece.length; at++) {
    if (!isHigh(at)) continue;
    high++;
    if (NOT_WESTERN.includes(piece[at]!) || (isHigh(at - 1) && isHigh(at + 1))) odd++;
  }
  return odd * 4 <= high;
}

async function isAllUtf8(pieces: Pieces): Promise<boolean> {
  const decoder = new TextDecoder('utf-8', { fatal: true });
  for await (const piece of pieces) {
    try {
      decoder.decode(piece, { stream: true });
    } catch {
      return false;
    }
  }
  return true;
}

async function unmarked(path: string, open: () => Pieces): Promise<string> {
  let [sound, broken] = [0, 0];
  let western: boolean | undefined;
  const decoder = new TextDecoder();
  for await (const piece of open()) {
    if (isAscii(piece)) continue;
    western ??= looksWestern(piece);
    for (const [run] of decoder.decode(piece, { stream: true }).matchAll(/[\u0080-\uffff]+/g)) {
      const bad = run.split('\ufffd').length - 1;
      broken += bad;
      if (bad === 0) sound += run.length;
      if (sound + broken > ENOUGH) break;
    }
    if (sound + broken > ENOUGH) break;
  }
  // U+FFFD may have been written on purpose, so a file that has it is checked once more.
  if (sound >= broken || (await isAllUtf8(open()))) return 'utf-8';
  if (western) return 'windows-1252';
  throw new Refusal(
    'AMBIGUOUS_FORMAT',
    `${path} is not UTF-8, and does not look like Windows-1252. Set the binding's option \`encoding\`, such as windows-1251, shift_jis or gbk.`,
  );
}

/** A byte-order mark is believed before the option, because a newer file may have been saved another way. */
export async function detectEncoding(path: string, open: () => Pieces, stated?: string): Promise<string> {
  const head = (await headOf(open(), HEAD_BYTES)).subarray(0, HEAD_BYTES);
  const known =
    marked(path, head) ?? (stated === undefined ? undefined : namedEncoding(path, stated)) ?? unmarkedUtf16(head);
  const text = new TextDecoder(known?.startsWith('utf-16') ? known : 'utf-8').decode(head);
  // eslint-disable-next-line no-control-regex
  const controls = text.match(/[\0-\x08\x0e-\x19]/g)?.length ?? 0;
  const kind = binaryKind(head) ?? (controls > 8 && controls * 20 > text.length ? 'a binary file' : undefined);
  if (kind) throw new Refusal('BAD_FILE', `${path} is not text. It is ${kind}.`);
  return known ?? unmarked(path, open);
}

/** The text as UTF-8 with no byte-order mark. Bytes that claim to be UTF-8 already are passed on unchecked. */
export async function* asUtf8(pieces: Pieces, encoding: string): Pieces {
  if (encoding !== 'utf-8') {
    const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
    for await (const piece of pieces) yield encoder.encode(decoder.decode(piece, { stream: true }));
    yield encoder.encode(decoder.decode());
    return;
  }
  let start: Uint8Array | undefined = new Uint8Array();
  for await (const piece of pieces) {
    if (!start) yield piece;
    else if ((start = start.length === 0 ? piece : joinBytes([start, piece])).length >= 3) {
      yield start.subarray(startsWith(start, 0xef, 0xbb, 0xbf) ? 3 : 0);
      start = undefined;
    }
  }
  if (start) yield start;
}
