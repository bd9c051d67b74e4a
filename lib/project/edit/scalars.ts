import type { Scalar } from 'yaml';

/** A number, boolean or null, kept in the spelling it was read in, so that a copy of `1.50` is not `1.5`. */
export class Verbatim {
  constructor(readonly text: string) {}
}

/** What YAML 1.1 or 1.2 reads as something other than text, among the words that start with a letter. */
const NOT_TEXT = /^(?:y|n|yes|no|on|off|true|false|null|e[-+]?\d+)$/i;
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\uFEFF\uFFFE\uFFFF]/u;

export const isPrintable = (text: string): boolean => !UNPRINTABLE.test(text);

function canBePlain(text: string, inFlow: boolean): boolean {
  if (!/^[\p{L}_($/]/u.test(text) || NOT_TEXT.test(text) || /:\s|\s#|[\s:]$/.test(text)) return false;
  return !(inFlow && /[,[\]{}:?]/.test(text));
}

function doubleQuoted(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, 'gu'), escape);
}

/** Text on one line, in the style asked for where that can hold it. */
export function printText(text: string, inFlow: boolean, style: Scalar.Type = 'PLAIN'): string {
  if (style === 'QUOTE_DOUBLE' || !isPrintable(text)) return doubleQuoted(text);
  if (style !== 'QUOTE_SINGLE' && canBePlain(text, inFlow)) return text;
  const single = style === 'QUOTE_SINGLE' || (/["\\]/.test(text) && !text.includes("'"));
  return single ? `'${text.replaceAll("'", "''")}'` : doubleQuoted(text);
}

function printNumber(value: number): string {
  if (Number.isNaN(value)) return '.nan';
  if (!Number.isFinite(value)) return value > 0 ? '.inf' : '-.inf';
  // YAML 1.1 takes an exponent only after a point.
  return String(value).replace(/^(-?\d+)e/, '$1.0e');
}

export function printScalar(value: unknown, inFlow: boolean, style?: Scalar.Type): string {
  if (value instanceof Verbatim) return value.text;
  if (typeof value === 'string') return printText(value, inFlow, style);
  return typeof value === 'number' ? printNumber(value) : String(value ?? null);
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Verbatim);

export const isScalarValue = (value: unknown): boolean => !Array.isArray(value) && !isRecord(value);

/** A record's keys and values. An undefined value is a key left out. */
export const pairsOf = (value: Record<string, unknown>): [string, unknown][] =>
  Object.entries(value).filter(([, each]) => each !== undefined);
