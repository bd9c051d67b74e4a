import { literal, typedLiteral } from '../expression/literals';
import type { Expr } from '../expression/typed';
import { DATE, formatType, isTemporal, type Type } from '../expression/types';

export const EPOCH_PARAMETER = '${epoch}';

/** The first and the last value of an epoch. */
export interface EpochRange {
  first: Expr;
  last: Expr;
}

function periodOf(text: string, type: Type): EpochRange | undefined {
  const [, year, month, day] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/.exec(text) ?? [];
  if (year === undefined) {
    const moment = typedLiteral(text, type);
    return moment && { first: moment, last: moment };
  }
  const start = `${year}-${month ?? '01'}-${day ?? '01'}`;
  const end = (day ? [day] : ['31', '30', '29', '28'])
    .map((last) => `${year}-${month ?? '12'}-${last}`)
    .find((each) => typedLiteral(each, DATE));
  if (end === undefined) return undefined;
  const [from, to] = type.kind === 'Date' ? [start, end] : [`${start}T00:00:00Z`, `${end}T23:59:59.999999Z`];
  return { first: literal(from, type), last: literal(to, type) };
}

/** What an epoch selects of a field of some type, or undefined if it is no epoch of that type. */
export function parseEpoch(text: string, type: Type): EpochRange | undefined {
  if (!isTemporal(type)) {
    const value = typedLiteral(text, type);
    return value && { first: value, last: value };
  }
  const [from = '', to = from, ...more] = text.split('..').map((part) => part.trim());
  const [first, last] = [periodOf(from, type)?.first, periodOf(to, type)?.last];
  if (first?.kind !== 'literal' || last?.kind !== 'literal' || more.length > 0) return undefined;
  return Date.parse(first.text ?? '') <= Date.parse(last.text ?? '') ? { first, last } : undefined;
}

export function epochProblem(text: string, field: string, type: Type): string {
  const forms = isTemporal(type)
    ? '2024, 2024-12, 2024-12-15 or a range such as 2024-12-01..2024-12-15'
    : `one ${formatType(type)} value`;
  return `"${text}" is not an epoch of ${field}. Give ${forms}.`;
}
