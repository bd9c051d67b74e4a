import { LIMITS } from '../project/limits';
import type { Range } from '../project/places';
import { isName, parseWith, type Cursor, type Parsed } from './tokens';
import { arrayOf, decimal, MAX_PRECISION, UNKNOWN, type Type } from './types';

export const SIMPLE_TYPES = ['String', 'Integer', 'Double', 'Boolean', 'Date', 'Timestamp'] as const;
export const BUILT_IN_TYPES: readonly string[] = [...SIMPLE_TYPES, 'Decimal', 'Array', 'Struct'];

export type TypeSyntax = Range &
  (
    | { kind: 'plain'; type: Type }
    | { kind: 'named'; name: string }
    | { kind: 'array'; element: TypeSyntax }
    | { kind: 'struct'; fields: { name: string; type: TypeSyntax }[] }
  );

function readName(cursor: Cursor, what: string): string {
  if (!isName(cursor.peek())) cursor.wanted(what);
  return cursor.next().text;
}

function readDigits(cursor: Cursor, start: number): Type {
  const count = (): number =>
    /^\d+$/.test(cursor.peek().text) ? Number(cursor.next().text) : cursor.wanted('a number of digits');
  if (!cursor.takes('(')) cursor.fail('A Decimal needs its digits, as in Decimal(18,2).', { start, end: cursor.end });
  const precision = count();
  const scale = cursor.takes(',') ? count() : 0;
  cursor.expect(')');
  if (precision >= 1 && precision <= MAX_PRECISION && scale <= precision) return decimal(precision, scale);
  cursor.fail(`A Decimal has 1 to ${MAX_PRECISION} digits, and no more than that after the point.`, {
    start,
    end: cursor.end,
  });
}

export function readType(cursor: Cursor, depth = 0): TypeSyntax {
  const { start } = cursor.peek();
  if (depth > LIMITS.typeDepth)
    cursor.fail(`A type may be nested at most ${LIMITS.typeDepth} levels deep.`, cursor.peek(), true);
  const name = readName(cursor, 'a type');
  const simple = SIMPLE_TYPES.find((kind) => kind === name);
  if (simple) return { kind: 'plain', type: { kind: simple }, start, end: cursor.end };
  if (name === 'Decimal') return { kind: 'plain', type: readDigits(cursor, start), start, end: cursor.end };
  if (name !== 'Array' && name !== 'Struct') {
    const { end } = cursor;
    // For DECIMAL(18,2) and VARCHAR(10), this is more help than a complaint about the bracket.
    if (cursor.sees('('))
      cursor.fail(`"${name}" is not a type that takes digits. Only Decimal(p,s) does.`, { start, end });
    return { kind: 'named', name, start, end };
  }
  cursor.expect('<');
  if (name === 'Array') {
    const element = readType(cursor, depth + 1);
    cursor.expect('>');
    return { kind: 'array', element, start, end: cursor.end };
  }
  const fields: { name: string; type: TypeSyntax }[] = [];
  do {
    const token = cursor.peek();
    const field = readName(cursor, "a field's name");
    if (fields.some((each) => each.name === field)) cursor.fail(`The field "${field}" is given twice.`, token);
    cursor.expect(':');
    fields.push({ name: field, type: readType(cursor, depth + 1) });
  } while (cursor.takes(','));
  cursor.expect('>');
  return { kind: 'struct', fields, start, end: cursor.end };
}

export const parseType = (text: string): Parsed<TypeSyntax> => parseWith(text, LIMITS.expressionLength, readType);

/** The type that the syntax stands for. It is Unknown as a whole if `named` knows a name in it no better. */
export function resolveType(syntax: TypeSyntax, named: (name: string, range: Range) => Type): Type {
  switch (syntax.kind) {
    case 'plain':
      return syntax.type;
    case 'named':
      return named(syntax.name, syntax);
    case 'array': {
      const element = resolveType(syntax.element, named);
      return element.kind === 'Unknown' ? UNKNOWN : arrayOf(element);
    }
    case 'struct': {
      const fields = syntax.fields.map(({ name, type }) => ({ name, type: resolveType(type, named) }));
      return fields.some((field) => field.type.kind === 'Unknown') ? UNKNOWN : { kind: 'Struct', fields };
    }
  }
}
