import type { Arithmetic, Comparison } from '../../../expression/typed';
import { BOOLEAN, decimal, DOUBLE, INTEGER, isNumeric, type Type } from '../../../expression/types';
import type { Row } from './rows';
import { cast, compare, fault, fitted, scaleOf, type Datum } from './values';

export interface Operand {
  type: Type;
  /** Throws a RowError for a fault. */
  evaluate(row: Row): Datum;
  /** The text of a literal. */
  constant?: string;
}

/** Evaluates every operand from left to right. The result is null if one is, and must fit its type. */
export function strict(type: Type, operands: Operand[], compute: (...values: never[]) => Datum): Operand {
  return {
    type,
    evaluate(row) {
      const values = operands.map((operand) => operand.evaluate(row));
      return values.includes(null) ? null : fitted(compute(...(values as never[])), type);
    },
  };
}

export const converted = (operand: Operand, type: Type): Operand => ({
  type,
  evaluate: (row) => cast(operand.evaluate(row), operand.type, type),
});

/** Integer widens to Decimal and Decimal to Double. A text beside a Date or Timestamp is a literal of that type. */
function widest(operands: Operand[]): Type {
  const types = operands.map(({ type }) => type);
  const first = (...kinds: string[]) => types.find(({ kind }) => kinds.includes(kind));
  if (first('Double')) return DOUBLE;
  if (first('Decimal')) return decimal(38, Math.max(...types.map(scaleOf)));
  return first('Date', 'Timestamp') ?? types.find(({ kind }) => kind !== 'Null') ?? { kind: 'Null' };
}

/** The operands in one type, so that any of them can be the result. */
export const choose = (operands: Operand[]): Operand[] => operands.map((each) => converted(each, widest(operands)));

/** Like `choose`, but with as many digits as it takes. */
function aligned(operands: Operand[]): Operand[] {
  const type = widest(operands);
  return operands.map((each) => converted(each, type.kind === 'Decimal' ? { ...type, precision: 100 } : type));
}

export function arithmetic(operator: Arithmetic, left: Operand, right: Operand): Operand {
  const type = operator === '/' ? DOUBLE : widest([left, right]);
  if (type.kind === 'Double') {
    return strict(DOUBLE, [converted(left, DOUBLE), converted(right, DOUBLE)], (a: number, b: number) => {
      if ('/%'.includes(operator) && b === 0) fault('DIVISION_BY_ZERO');
      return { '+': a + b, '-': a - b, '*': a * b, '/': a / b, '%': a % b }[operator];
    });
  }
  const [p, q] = [scaleOf(left.type), scaleOf(right.type)];
  if (operator === '*') {
    return strict(
      type.kind === 'Decimal' ? decimal(38, p + q) : INTEGER,
      [left, right],
      (a: bigint, b: bigint) => a * b,
    );
  }
  return strict(isNumeric(type) ? type : INTEGER, [left, right], (x: bigint, y: bigint) => {
    const [a, b] = [cast(x, left.type, type), cast(y, right.type, type)] as [bigint, bigint];
    if (operator === '%') return b === 0n ? fault('DIVISION_BY_ZERO') : a % b;
    return operator === '+' ? a + b : a - b;
  });
}

export const comparison = (operator: Comparison, left: Operand, right: Operand): Operand =>
  strict(BOOLEAN, aligned([left, right]), (a: Datum, b: Datum) => {
    const order = compare(a, b);
    return operator.includes(order < 0 ? '<' : order > 0 ? '>' : '=');
  });

/** Evaluates all the parts from left to right, though the result may not need them all. */
export const eager = (parts: Operand[], result: Operand): Operand => ({
  type: result.type,
  evaluate(row) {
    for (const part of parts) part.evaluate(row);
    return result.evaluate(row);
  },
});

/** Stops at the first operand that decides. */
export function junction(kind: 'and' | 'or', operands: Operand[]): Operand {
  const deciding = kind === 'or';
  return {
    type: BOOLEAN,
    evaluate(row) {
      let result: Datum = !deciding;
      for (const operand of operands) {
        const value = operand.evaluate(row);
        if (value === deciding) return deciding;
        if (value === null) result = null;
      }
      return result;
    },
  };
}
