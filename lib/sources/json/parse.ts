import { NESTING_LIMIT } from '../limits';

/** A number, date or time that a file held as such, in its standard text. It never passes through a double. */
export class Exact {
  constructor(readonly text: string) {}
}

export type Json = null | boolean | string | Exact | Json[] | JsonRecord;
export type JsonRecord = Map<string, Json>;

export const isRecord = (value: Json | undefined): value is JsonRecord => value instanceof Map;

/** NaN and Infinity are how Python writes them. They are read as numbers that fit no type. */
const NUMBER = /-?(?:(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|Infinity)|NaN/y;
const WORDS = [true, false, null];

/** Thrown and caught within `parseJson`. */
const UNSOUND = new SyntaxError('The text is not sound JSON.');

/** `JSON.parse` would round numbers, reorder keys, and let a doubled key hide a value. */
class Parser {
  private at = 0;

  constructor(private readonly text: string) {}

  /** The next character that is not white space. */
  peek(): string | undefined {
    for (; ; this.at++) {
      const mark = this.text[this.at];
      if (mark !== ' ' && mark !== '\n' && mark !== '\r' && mark !== '\t') return mark;
    }
  }

  value(depth: number): Json {
    if (depth > NESTING_LIMIT) throw UNSOUND;
    if (this.peek() === '"') return this.string();
    if (this.takes('{')) return this.record(depth + 1);
    if (this.takes('[')) return this.list(depth + 1);
    const start = (NUMBER.lastIndex = this.at);
    if (NUMBER.test(this.text)) return new Exact(this.text.slice(start, (this.at = NUMBER.lastIndex)));
    const word = WORDS.find((each) => this.text.startsWith(String(each), start));
    if (word === undefined) throw UNSOUND;
    this.at += String(word).length;
    return word;
  }

  private takes(mark: string): boolean {
    if (this.peek() !== mark) return false;
    this.at++;
    return true;
  }

  private string(): string {
    if (!this.takes('"')) throw UNSOUND;
    const { text, at: start } = this;
    let [end, escaped] = [start, false];
    for (let code = text.charCodeAt(end); code !== 0x22; code = text.charCodeAt(++end)) {
      // Past the end of the text the code is NaN.
      if (!(code >= 0x20)) throw UNSOUND;
      if (code === 0x5c) [end, escaped] = [end + 1, true];
    }
    this.at = end + 1;
    return escaped ? (JSON.parse(text.slice(start - 1, end + 1)) as string) : text.slice(start, end);
  }

  private record(depth: number): JsonRecord {
    const record: JsonRecord = new Map();
    if (this.takes('}')) return record;
    do {
      const key = this.string();
      if (!this.takes(':') || record.has(key)) throw UNSOUND;
      record.set(key, this.value(depth));
    } while (this.takes(','));
    if (!this.takes('}')) throw UNSOUND;
    return record;
  }

  private list(depth: number): Json[] {
    const list: Json[] = [];
    if (this.takes(']')) return list;
    do list.push(this.value(depth));
    while (this.takes(','));
    if (!this.takes(']')) throw UNSOUND;
    return list;
  }
}

/** JSON with its numbers exact and its keys in order. Undefined if it is not sound, or is nested too deeply. */
export function parseJson(text: string): Json | undefined {
  const parser = new Parser(text);
  try {
    const value = parser.value(0);
    return parser.peek() === undefined ? value : undefined;
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

export function jsonText(value: Json): string {
  if (value instanceof Exact) return value.text;
  if (Array.isArray(value)) return `[${value.map(jsonText).join(',')}]`;
  if (!isRecord(value)) return JSON.stringify(value);
  return `{${[...value].map(([key, item]) => `${JSON.stringify(key)}:${jsonText(item)}`).join(',')}}`;
}

/** `1.5e3` as `1500`. Any other text, and a number too long for any Decimal, stays as it is. */
export function plainNumber(text: string): string {
  const [, sign, whole, fraction = '', exponent] = /^(-?)(\d+)(?:\.(\d+))?[eE]([+-]?\d{1,2})$/.exec(text) ?? [];
  if (whole === undefined) return text;
  const point = whole.length + Number(exponent);
  const digits = whole + fraction;
  if (point <= 0) return `${sign}0.${'0'.repeat(-point)}${digits}`;
  return sign + digits.padEnd(point, '0').slice(0, point) + (point < digits.length ? `.${digits.slice(point)}` : '');
}
