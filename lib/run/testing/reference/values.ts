import type { Value } from '../../../engine/engine';
import type { Fault } from '../../../expression/typed';
import type { Type } from '../../../expression/types';

/**
 * An Integer is a bigint, a Decimal its digits without the point, a Date or Timestamp microseconds since 1970, a
 * Double a number, and a Struct the list of its fields.
 */
export type Datum = null | boolean | string | number | bigint | Datum[];

/** Costs the row at hand. With several codes, the language does not say which of them is reported. */
export class RowError extends Error {
  readonly codes: string[];
  constructor(...codes: string[]) {
    super(codes.join());
    this.codes = codes;
  }
}

/** The language leaves the answer to the engine: it hangs on the order of adding Doubles, or on room past 38 digits. */
export class Undecided extends Error {}

export function fault(code: Fault): never {
  throw new RowError(code);
}

export const DAY = 86_400_000_000n;
export const power = (digits: number): bigint => 10n ** BigInt(digits);
export const abs = (n: bigint): bigint => (n < 0n ? -n : n);
export const scaleOf = (type: Type): number => (type.kind === 'Decimal' ? type.scale : 0);
export const floorDivide = (a: bigint, b: bigint): bigint => a / b - (a % b < 0n ? 1n : 0n);

/** Rounds half away from zero. */
export function roundDivide(a: bigint, b: bigint): bigint {
  const quotient = (2n * abs(a) + abs(b)) / (2n * abs(b));
  return a < 0n !== b < 0n ? -quotient : quotient;
}

export const rescale = (digits: bigint, from: number, to: number): bigint =>
  to >= from ? digits * power(to - from) : roundDivide(digits, power(from - to));

export const dateOf = (micros: bigint): Date => new Date(Number(floorDivide(micros, 1000n)));
export const microsOf = (iso: string): bigint => BigInt(Date.parse(iso)) * 1000n;
const CALENDAR = { start: microsOf('0001-01-01'), end: microsOf('9999-12-31') + DAY };

function fits(value: Datum, type: Type): boolean {
  if (typeof value === 'number') return Number.isFinite(value);
  if (typeof value !== 'bigint') return true;
  if (type.kind === 'Integer') return BigInt.asIntN(64, value) === value;
  if (type.kind === 'Decimal') return abs(value) < power(type.precision);
  return value >= CALENDAR.start && value < CALENDAR.end;
}

export const fitted = (value: Datum, type: Type): Datum => (fits(value, type) ? value : fault('OVERFLOW'));

function readMoment(text: string): bigint | undefined {
  const form = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d)?)(?:\.(\d{1,6}))?(Z|[+-]\d\d:\d\d)?)?$/;
  const [, day = '', time = '00:00', fraction = '', zone = 'Z'] = form.exec(text) ?? [];
  const iso = `${day}T${time}${zone}`;
  if (!day || Number.isNaN(Date.parse(iso)) || !new Date(day).toISOString().startsWith(day)) return undefined;
  return microsOf(iso) + BigInt(fraction.padEnd(6, '0'));
}

function readUnchecked(text: string, type: Type): Datum | undefined {
  const bare = text.replace(/^ +| +$/g, '');
  switch (type.kind) {
    case 'Integer':
    case 'Decimal': {
      const [, sign, whole, fraction = ''] = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*?)0*)?$/.exec(bare) ?? [];
      if (sign === undefined || fraction.length > scaleOf(type)) return undefined;
      return BigInt(`${sign}0${whole}${fraction.padEnd(scaleOf(type), '0')}`);
    }
    case 'Double':
      return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(bare) ? Number(bare) : undefined;
    case 'Boolean':
      return /^(true|t|yes|y|1)$/i.test(bare) ? true : /^(false|f|no|n|0)$/i.test(bare) ? false : undefined;
    case 'Timestamp':
      return readMoment(bare);
    case 'Date': {
      const moment = readMoment(bare);
      return moment !== undefined && moment % DAY === 0n ? moment : undefined;
    }
    case 'Array':
    case 'Struct':
      return /^[[{]/.test(bare) ? readJson(JSON.parse(bare), type) : undefined;
    default:
      return text;
  }
}

function readJson(json: Value | undefined, type: Type): Datum | undefined {
  if (json === null || json === undefined) return null;
  if (typeof json !== 'object') return read(String(json), type);
  let parts: (Datum | undefined)[] = [undefined];
  if (Array.isArray(json)) parts = type.kind === 'Array' ? json.map((item) => readJson(item, type.element)) : parts;
  else if (type.kind === 'Struct') parts = type.fields.map((field) => readJson(json[field.name], field.type));
  return parts.includes(undefined) ? undefined : (parts as Datum[]);
}

/** Undefined when the text is no such value. */
export function read(text: string, type: Type): Datum | undefined {
  const value = readUnchecked(text, type);
  return value !== undefined && fits(value, type) ? value : undefined;
}

export function format(value: Datum, type: Type): string {
  if (Array.isArray(value)) return JSON.stringify(toJson(value, type));
  if (typeof value !== 'bigint') return String(value);
  if (type.kind === 'Date') return dateOf(value).toISOString().slice(0, 10);
  if (type.kind === 'Timestamp') {
    const fraction = String(value - floorDivide(value, 1_000_000n) * 1_000_000n).padStart(6, '0');
    return `${dateOf(value).toISOString().slice(0, 19)}${`.${fraction}`.replace(/\.?0*$/, '')}Z`;
  }
  const scale = scaleOf(type);
  const digits = String(abs(value)).padStart(scale + 1, '0');
  return `${value < 0n ? '-' : ''}${scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits}`;
}

export function toJson(value: Datum, type: Type): Value {
  if (Array.isArray(value)) {
    if (type.kind === 'Array') return value.map((item) => toJson(item, type.element));
    const fields = type.kind === 'Struct' ? type.fields : [];
    return Object.fromEntries(fields.map((field, index) => [field.name, toJson(value[index] ?? null, field.type)]));
  }
  if (typeof value !== 'bigint') return value;
  return type.kind === 'Integer' && Number.isSafeInteger(Number(value)) ? Number(value) : format(value, type);
}

/** A Double's shortest digits, rounded to a scale. */
export function digitsOfDouble(value: number, scale: number): bigint {
  const [mantissa = '', exponent] = value.toExponential().split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  return rescale(BigInt(`${whole}${fraction}`), fraction.length - Number(exponent), scale);
}

export const toDouble = (value: Datum, type: Type): number => Number(format(value, type));

export function cast(value: Datum, from: Type, to: Type): Datum {
  if (value === null) return null;
  if (to.kind === 'String') return format(value, from);
  if (typeof value === 'string') return read(value, to) ?? fault('CAST_FAILED');
  if (to.kind === 'Double') return toDouble(value, from);
  if (typeof value === 'number') return fitted(digitsOfDouble(value, scaleOf(to)), to);
  if (typeof value === 'boolean' && to.kind === 'Integer') return BigInt(value);
  if (typeof value !== 'bigint') return value;
  if (to.kind === 'Date') return floorDivide(value, DAY) * DAY;
  return fitted(rescale(value, scaleOf(from), scaleOf(to)), to);
}

/** For values of one type, or lists of such. Nulls come last, and texts compare by code point. */
export function compare(a: Datum, b: Datum): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.reduce<number>((order, item, index) => order || compare(item, b[index] ?? null), 0);
  }
  if (typeof a === 'string' && typeof b === 'string') return Buffer.compare(Buffer.from(a), Buffer.from(b));
  return a < b ? -1 : Number(a > b);
}

/** Equal values have equal fingerprints. */
export const fingerprint = (value: Datum): string =>
  Array.isArray(value) ? `[${value.map(fingerprint)}]` : typeof value === 'string' ? JSON.stringify(value) : `${value}`;

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}
