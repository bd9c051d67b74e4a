import { NESTING_LIMIT } from '../limits';

/** A number, date or time that a file held as such, in its standard text. It never passes through a double. */
export class Exact {
  constructor(readonly text: string) {}
}

export type Json = null | boolean | string | Exact | Json[] | JsonRecord;
export type JsonRecord = Map<string, Json>;

export const isRecord = (value: Json | undefined): value is JsonRecord => value instanceof Map;

/** Strings are matched too, so that the digits in them are passed over. NaN and Infinity are how Python writes them. */
const TOKEN = /"[^"\\]*(?:\\.[^"\\]*)*"|-?(?:(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|Infinity)|NaN/g;

/** Thrown and caught within `parseJson`. */
const UNSOUND = new Error('Nested too deeply, or with a doubled key.');

/**
 * JSON with its numbers exact and its keys in order; undefined if it is not sound. `JSON.parse` does the work, after
 * each string and number has been made a string that says which it was.
 */
export function parseJson(text: string): Json | undefined {
  let tokens = 0;
  const tagged = text.replace(TOKEN, (token) => {
    tokens++;
    return token[0] === '"' ? `"s${token.slice(1)}` : `"n${token}"`;
  });
  function revive(value: unknown, depth: number): Json {
    if (typeof value === 'string') {
      tokens--;
      return value[0] === 's' ? value.slice(1) : new Exact(value.slice(1));
    }
    if (value === null || typeof value === 'boolean') return value;
    if (depth > NESTING_LIMIT) throw UNSOUND;
    if (Array.isArray(value)) return value.map((item) => revive(item, depth + 1));
    const record: JsonRecord = new Map();
    for (const [key, item] of Object.entries(value as object)) {
      tokens--;
      record.set(key.slice(1), revive(item, depth + 1));
    }
    return record;
  }
  try {
    const value = revive(JSON.parse(tagged), 0);
    // A token is left over when a doubled key has hidden a value.
    return tokens === 0 ? value : undefined;
  } catch (error) {
    if (error === UNSOUND || error instanceof SyntaxError) return undefined;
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
