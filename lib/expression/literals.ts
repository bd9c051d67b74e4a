import type { Expr } from './typed';
import { decimal, DOUBLE, INTEGER, MAX_PRECISION, type Type } from './types';

export const literal = (text: string | null, type: Type): Expr => ({ kind: 'literal', text, type });

const fitsInteger = (text: string): boolean =>
  /^-?\d{1,30}$/.test(text) && BigInt.asIntN(64, BigInt(text)) === BigInt(text);

/** The narrowest Decimal that holds a number as it is written. */
export function decimalLiteral(text: string): Expr | undefined {
  const [, sign = '', whole = '', fraction = ''] = /^(-?)0*(\d*)(?:\.(\d*))?$/.exec(text) ?? [];
  if (whole.length + fraction.length > MAX_PRECISION) return undefined;
  return literal(
    `${sign}${whole || '0'}${fraction && `.${fraction}`}`,
    decimal(whole.length + fraction.length, fraction.length),
  );
}

/** `15` is an Integer, `1.50` a Decimal and `1e3` a Double. Undefined if it is too large for any of them. */
export function numberLiteral(text: string): Expr | undefined {
  if (/e/i.test(text)) return Number.isFinite(Number(text)) ? literal(String(Number(text)), DOUBLE) : undefined;
  return fitsInteger(text) ? literal(String(BigInt(text)), INTEGER) : decimalLiteral(text);
}

const MOMENT =
  /^(\d{4}-\d\d-\d\d)(?:[T ]([01]\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d{1,6})0*)?)?(?:Z| ?([+-]\d\d):?(\d\d)?)?)?$/;

function momentText(text: string, kind: 'Date' | 'Timestamp'): string | undefined {
  const [, day, hour = '00', minute = '00', second = '00', fraction = '', zoneHour = '+00', zoneMinute = '00'] =
    MOMENT.exec(text) ?? [];
  const isoOf = (written: string): string => (Number.isNaN(Date.parse(written)) ? '' : new Date(written).toISOString());
  if (day === undefined || !isoOf(day).startsWith(day)) return undefined;
  const iso = isoOf(`${day}T${hour}:${minute}:${second}${zoneHour}:${zoneMinute}`);
  if (!/^(?!0000)\d{4}-/.test(iso)) return undefined;
  const digits = fraction.replace(/0+$/, '');
  if (kind === 'Timestamp') return `${iso.slice(0, 19)}${digits && `.${digits}`}Z`;
  return iso.endsWith('T00:00:00.000Z') && !digits ? iso.slice(0, 10) : undefined;
}

/** Text as a literal of a type, in the standard form. Undefined if it is not exactly such a value. */
export function typedLiteral(text: string, type: Type): Expr | undefined {
  const as = (standard: string | undefined): Expr | undefined =>
    standard === undefined ? undefined : literal(standard, type);
  switch (type.kind) {
    case 'String':
      return as(text);
    case 'Boolean':
      return as(/^(true|false)$/i.test(text) ? text.toLowerCase() : undefined);
    case 'Integer':
      return as(fitsInteger(text) ? String(BigInt(text)) : undefined);
    case 'Double':
      return as(
        /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(Number(text))
          ? String(Number(text))
          : undefined,
      );
    case 'Decimal': {
      const [, sign, whole = '', fraction = ''] =
        /^(-?)(?=\.?\d)0*(\d*)(?:\.(\d*?)0*)?$/.exec(text.slice(0, 200)) ?? [];
      if (
        sign === undefined ||
        text.length > 200 ||
        whole.length > type.precision - type.scale ||
        fraction.length > type.scale
      )
        return undefined;
      return as(`${sign}${whole || '0'}${type.scale > 0 ? `.${fraction.padEnd(type.scale, '0')}` : ''}`);
    }
    case 'Date':
    case 'Timestamp':
      return as(momentText(text, type.kind));
    default:
      return undefined;
  }
}
