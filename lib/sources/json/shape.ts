/** The type of nested JSON values, from all that were seen. Values that are not nested are typed as a CSV's are. */
import { arrayOf, BOOLEAN, DATE, decimal, DOUBLE, INTEGER, STRING, TIMESTAMP, type Type } from '../../expression/types';
import { DATE_FORM, OFFSET_FORM, TIME_FORM } from '../../sql/forms';
import { whole } from '../forms/patterns';
import { headerKey } from '../headers';
import { Exact, isRecord, type Json } from './parse';

export interface Shape {
  kinds: Set<string>;
  scale: number;
  digits: number;
  element?: Shape;
  fields: Map<string, { name: string; shape: Shape }>;
}

export const emptyShape = (): Shape => ({ kinds: new Set(), scale: 0, digits: 0, fields: new Map() });

/** An object with more keys than this is a dictionary, not a record, and is kept as text. */
const MOST_FIELDS = 200;
const [IS_DATE, IS_INSTANT] = [whole(DATE_FORM), whole(`${DATE_FORM}[T ]${TIME_FORM}${OFFSET_FORM}?`)];

export function observe(shape: Shape, value: Json): void {
  if (value === null) return;
  if (Array.isArray(value)) {
    shape.kinds.add('Array');
    for (const item of value) observe((shape.element ??= emptyShape()), item);
  } else if (isRecord(value)) {
    shape.kinds.add('Struct');
    for (const [name, item] of shape.fields.size > MOST_FIELDS ? [] : value) {
      const field = shape.fields.get(headerKey(name)) ?? { name, shape: emptyShape() };
      shape.fields.set(headerKey(name), field);
      observe(field.shape, item);
    }
  } else if (value instanceof Exact) {
    const [, before, after = ''] = /^-?(\d+)(?:\.(\d+))?$/.exec(value.text) ?? [];
    shape.kinds.add(before === undefined ? 'Double' : 'Number');
    shape.digits = Math.max(shape.digits, before?.length ?? 0);
    shape.scale = Math.max(shape.scale, after.length);
  } else if (typeof value === 'boolean') shape.kinds.add('Boolean');
  else shape.kinds.add(IS_DATE.test(value) ? 'Date' : IS_INSTANT.test(value) ? 'Timestamp' : 'String');
}

export function typeOfShape({ kinds, scale, digits, element, fields }: Shape): Type {
  const only = (...allowed: string[]) => kinds.size > 0 && [...kinds].every((kind) => allowed.includes(kind));
  if (only('Array')) return arrayOf(typeOfShape(element ?? emptyShape()));
  if (only('Struct') && fields.size > 0 && fields.size <= MOST_FIELDS && !fields.has('')) {
    return {
      kind: 'Struct',
      fields: [...fields.values()].map(({ name, shape }) => ({ name, type: typeOfShape(shape) })),
    };
  }
  if (only('Number') && scale === 0 && digits <= 18) return INTEGER;
  if (only('Number') && scale <= 9 && digits + scale <= 38)
    return decimal(digits + scale > 16 ? 38 : 18, scale && Math.max(2, scale));
  if (only('Number', 'Double')) return DOUBLE;
  if (only('Date')) return DATE;
  if (only('Date', 'Timestamp')) return TIMESTAMP;
  return only('Boolean') ? BOOLEAN : STRING;
}
