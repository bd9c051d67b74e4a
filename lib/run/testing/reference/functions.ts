import { createHash } from 'node:crypto';
import { arrayOf, BOOLEAN, decimal, INTEGER, STRING } from '../../../expression/types';
import { addUnits, truncate, unitNumber } from './calendar';
import { choose, comparison, converted, strict, type Operand } from './operators';
import { must } from './rows';
import {
  abs,
  compare,
  dateOf,
  digitsOfDouble,
  fault,
  floorDivide,
  power,
  rescale,
  roundDivide,
  scaleOf,
  Undecided,
  type Datum,
} from './values';

type Definition = (first: Operand, ...others: Operand[]) => Operand;

const text =
  (compute: (...values: never[]) => Datum, type = STRING): Definition =>
  (...args) =>
    strict(type, args, compute);

const part = (of: (date: Date) => number): Definition => text((moment: bigint) => BigInt(of(dateOf(moment))), INTEGER);

const extreme =
  (end: 0 | -1): Definition =>
  (...args) => {
    const operands = choose(args);
    return {
      type: must(operands[0], 'argument').type,
      evaluate: (row) =>
        operands
          .map((each) => each.evaluate(row))
          .filter((value) => value !== null)
          .sort(compare)
          .at(end) ?? null,
    };
  };

const toWhole =
  (sign: 1 | -1): Definition =>
  (number) =>
    strict(number.type.kind === 'Decimal' ? decimal(38, 0) : number.type, [number], (value: number | bigint) =>
      typeof value === 'number'
        ? sign * Math.floor(sign * value)
        : BigInt(sign) * floorDivide(BigInt(sign) * value, power(scaleOf(number.type))),
    );

function like(value: string, pattern: string): boolean {
  const pieces = [...pattern].map(
    (each) => ({ '%': '.*', _: '.' })[each] ?? `\\u{${each.codePointAt(0)?.toString(16)}}`,
  );
  return new RegExp(`^${pieces.join('')}$`, 'su').test(value);
}

export const REFERENCE_FUNCTIONS: Record<string, Definition> = {
  COALESCE(...args) {
    const operands = choose(args);
    return {
      type: must(operands[0], 'argument').type,
      evaluate: (row) => operands.reduce<Datum>((found, each) => found ?? each.evaluate(row), null),
    };
  },
  NULLIF(...args) {
    const [a, b] = choose(args) as [Operand, Operand];
    const same = comparison('=', a, b);
    return { type: a.type, evaluate: (row) => (same.evaluate(row) ? null : a.evaluate(row)) };
  },
  LEAST: extreme(0),
  GREATEST: extreme(-1),

  ABS: (number) =>
    strict(number.type, [number], (value: number | bigint) =>
      typeof value === 'number' ? Math.abs(value) : abs(value),
    ),
  ROUND(number, digits) {
    const places = Number(digits?.constant ?? 0);
    const scale = scaleOf(number.type);
    const kept = Math.min(places, scale);
    const type = number.type.kind === 'Decimal' ? decimal(38, Math.max(0, kept)) : number.type;
    return strict(type, [number], (value: number | bigint) =>
      typeof value === 'number'
        ? Number(`${digitsOfDouble(value, places)}e${-places}`)
        : rescale(rescale(value, scale, kept), kept, scaleOf(type)),
    );
  },
  FLOOR: toWhole(1),
  CEIL: toWhole(-1),
  DIVIDE(dividend, second, digits) {
    const divisor = must(second, 'divisor');
    const scale = Number(digits?.constant);
    return strict(decimal(38, scale), [dividend, divisor], (a: bigint, b: bigint) => {
      if (b === 0n) fault('DIVISION_BY_ZERO');
      const shift = scale + scaleOf(divisor.type) - scaleOf(dividend.type);
      if (abs(b) * power(Math.max(shift, 0)) >= power(38)) throw new Undecided();
      return roundDivide(a * power(Math.max(shift, 0)), b * power(Math.max(-shift, 0)));
    });
  },

  '||': text((a: string, b: string) => a + b),
  LIKE: text(like, BOOLEAN),
  LENGTH: text((value: string | Datum[]) => BigInt([...value].length), INTEGER),
  UPPER: text((value: string) => value.toUpperCase()),
  LOWER: text((value: string) => value.toLowerCase()),
  TRIM: text((value: string) => value.replace(/^ +| +$/g, '')),
  SUBSTRING: text((value: string, start: bigint, length?: bigint) =>
    [...value]
      .filter((_, index) => index + 1 >= start && (length === undefined || index + 1 < start + length))
      .join(''),
  ),
  REPLACE: text((value: string, old: string, replacement: string) =>
    old ? value.split(old).join(replacement) : value,
  ),
  SPLIT: text((value: string, separator: string) => (separator ? value.split(separator) : [value]), arrayOf(STRING)),
  MATCHES: text(
    (value: string, pattern: string) =>
      new RegExp(pattern.replace('(?i)', ''), pattern.startsWith('(?i)') ? 'iu' : 'u').test(value),
    BOOLEAN,
  ),
  HASH: (...args) => ({
    type: STRING,
    evaluate(row) {
      const texts = args.map((each) => converted(each, STRING).evaluate(row) as string | null);
      const parts = texts.map((each) => (each === null ? '-' : `${[...each].length}:${each}`));
      const whole = texts.length > 1 ? parts.join('') : texts[0];
      return typeof whole === 'string' ? createHash('sha256').update(whole).digest('hex') : null;
    },
  }),

  YEAR: part((date) => date.getUTCFullYear()),
  QUARTER: part((date) => Math.floor(date.getUTCMonth() / 3) + 1),
  MONTH: part((date) => date.getUTCMonth() + 1),
  DAY: part((date) => date.getUTCDate()),
  HOUR: part((date) => date.getUTCHours()),
  DATE_TRUNC: (...args) => strict(must(args[1], 'moment').type, args, truncate),
  DATE_ADD: (...args) => strict(must(args[2], 'moment').type, args, addUnits),
  DATE_DIFF: text((unit: string, from: bigint, to: bigint) => unitNumber(unit, to) - unitNumber(unit, from), INTEGER),
};

export const callFunction = (name: string, [first, ...others]: Operand[]): Operand =>
  must(REFERENCE_FUNCTIONS[name], `function ${name}`)(must(first, 'argument'), ...others);
