export interface StructField {
  name: string;
  type: Type;
}

export type Type =
  | { kind: 'String' | 'Integer' | 'Double' | 'Boolean' | 'Date' | 'Timestamp' }
  | { kind: 'Decimal'; precision: number; scale: number }
  | { kind: 'Array'; element: Type }
  | { kind: 'Struct'; fields: StructField[] }
  /** The type of a bare NULL, which fits anywhere. */
  | { kind: 'Null' }
  /** The type of something that already has a diagnostic. It fits anywhere, so that one cause is reported once. */
  | { kind: 'Unknown' };

export const STRING: Type = { kind: 'String' };
export const INTEGER: Type = { kind: 'Integer' };
export const DOUBLE: Type = { kind: 'Double' };
export const BOOLEAN: Type = { kind: 'Boolean' };
export const DATE: Type = { kind: 'Date' };
export const TIMESTAMP: Type = { kind: 'Timestamp' };
export const NULL: Type = { kind: 'Null' };
export const UNKNOWN: Type = { kind: 'Unknown' };

export const MAX_PRECISION = 38;

/** A Decimal of at most 38 digits. Past that the scale is kept, and a value that does not fit overflows. */
export function decimal(precision: number, scale: number): Type {
  return { kind: 'Decimal', precision: Math.min(MAX_PRECISION, Math.max(precision, scale, 1)), scale };
}

export const arrayOf = (element: Type): Type => ({ kind: 'Array', element });

export const isNumeric = (type: Type): boolean => ['Integer', 'Decimal', 'Double'].includes(type.kind);
export const isTemporal = (type: Type): boolean => type.kind === 'Date' || type.kind === 'Timestamp';
export const isNested = (type: Type): boolean => type.kind === 'Array' || type.kind === 'Struct';
export const isOpen = (type: Type): boolean => type.kind === 'Null' || type.kind === 'Unknown';

/** The digits of an exact number. An Integer has up to 19. */
export function digitsOf(type: Type): { whole: number; scale: number } {
  return type.kind === 'Decimal' ? { whole: type.precision - type.scale, scale: type.scale } : { whole: 19, scale: 0 };
}

/** A type as it is written in YAML. */
export function formatType(type: Type): string {
  switch (type.kind) {
    case 'Decimal':
      return `Decimal(${type.precision},${type.scale})`;
    case 'Array':
      return `Array<${formatType(type.element)}>`;
    case 'Struct':
      return `Struct<${type.fields.map((field) => `${formatFieldName(field.name)}: ${formatType(field.type)}`).join(', ')}>`;
    default:
      return type.kind;
  }
}

const formatFieldName = (name: string): string =>
  /^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? name : `"${name.replaceAll('"', '""')}"`;

export const sameType = (a: Type, b: Type): boolean => formatType(a) === formatType(b);

/** The type that both convert to implicitly (Integer to Decimal to Double), if there is one. */
export function commonType(a: Type, b: Type): Type | undefined {
  if (a.kind === 'Unknown' || b.kind === 'Unknown') return UNKNOWN;
  if (a.kind === 'Null') return b;
  if (b.kind === 'Null' || sameType(a, b)) return a;
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  if (a.kind === 'Double' || b.kind === 'Double') return DOUBLE;
  const [x, y] = [digitsOf(a), digitsOf(b)];
  const scale = Math.max(x.scale, y.scale);
  return decimal(Math.max(x.whole, y.whole) + scale, scale);
}
