import { convert } from '../../expression/convert';
import { AGGREGATIONS, type AggregationName } from '../../expression/functions/aggregations';
import { literal } from '../../expression/literals';
import type { Expr } from '../../expression/typed';
import { arrayOf, BOOLEAN, decimal, digitsOf, DOUBLE, INTEGER, MAX_PRECISION, type Type } from '../../expression/types';
import type { Measure, Ordering } from '../plan';
import type { Builder, Purpose } from './builder';

/** A built-in aggregation with its inputs checked. */
export interface Request {
  name: AggregationName;
  value?: Expr;
  where?: number;
  per?: number;
  weight?: Expr;
  n?: number;
  order?: Ordering[];
}

/** Makes an aggregation's result from its measures, in the stage after them. */
export type Finish = () => { expr: Expr; total?: number };

/** Sums of numbers with no more digits than this cannot overflow 38, short of ten billion rows. */
const SAFE_DIGITS = 28;
export const sumMayOverflow = (type: Type): boolean =>
  type.kind === 'Double' || (type.kind === 'Decimal' && type.precision > SAFE_DIGITS);

const ZERO = literal('0', INTEGER);
const call = (name: string, ...args: [Expr, Expr]): Expr => ({ kind: 'call', name, args, type: args[0].type });
const or = (value: Expr, fallback: Expr): Expr => call('COALESCE', value, convert(fallback, value.type));
const isNull = (operand: Expr): Expr => ({ kind: 'isNull', operand, type: BOOLEAN });
const not = (operand: Expr): Expr => ({ kind: 'not', operand, type: BOOLEAN });
const ratio = (a: Expr, b: Expr): Expr => ({
  kind: 'arithmetic',
  operator: '/',
  left: convert(a, DOUBLE),
  right: call('NULLIF', convert(b, DOUBLE), literal('0', DOUBLE)),
  type: DOUBLE,
});

/** The value where the condition holds. Elsewhere it is not evaluated, so it cannot fail. */
const onlyIf = (when: Expr, then: Expr): Expr => ({
  kind: 'case',
  branches: [{ when, then }],
  otherwise: literal(null, then.type),
  type: then.type,
});

/** An aggregation's input, evaluated only for the rows that its `where` admits. */
export const admitted = (builder: Builder, where: number | undefined, expr: Expr): Expr =>
  where === undefined || expr.kind === 'slot' ? expr : { ...onlyIf(builder.read(where), expr), tag: expr.tag };

/** An exact product where that has room, so that the result does not depend on the order of the rows. */
function product(a: Expr, b: Expr): Expr {
  const [x, y] = [digitsOf(a.type), digitsOf(b.type)];
  const digits = x.whole + x.scale + y.whole + y.scale;
  const exact = a.type.kind !== 'Double' && b.type.kind !== 'Double' && digits <= MAX_PRECISION;
  const [left, right] = exact
    ? [convert(a, decimal(x.whole + x.scale, x.scale)), b]
    : [convert(a, DOUBLE), convert(b, DOUBLE)];
  return { kind: 'arithmetic', operator: '*', left, right, type: exact ? decimal(digits, x.scale + y.scale) : DOUBLE };
}

/** Says an aggregation in measures, which it adds to the list unless they are there, and gives the way back to its result. */
export function lower(builder: Builder, measures: Measure[], request: Request, purpose: Purpose): Finish {
  const { name, where, n, order } = request;
  // Where repeats do not matter, the value need not be one for each record, so `per` must not choose among them.
  const per = AGGREGATIONS.get(name)?.countsRepeats ? request.per : undefined;
  const present = request.per !== undefined && per === undefined ? not(isNull(builder.read(request.per))) : undefined;
  const hold = (expr: Expr): number => builder.hold(admitted(builder, where, expr), purpose);
  const held = request.value && hold(request.value);
  const value = present && held !== undefined ? hold(onlyIf(present, builder.read(held))) : held;
  const source = value === undefined ? INTEGER : builder.read(value).type;

  function measure(kind: Measure['kind'], type: Type, of = value, more: Partial<Measure> = {}): Expr {
    const always = kind === 'COUNT' && builder.traits[of ?? -1]?.neverNull ? true : undefined;
    const wanted = { kind, value: of, where, per, always, ...more };
    const known = measures.find(({ slot: _, ...each }) => JSON.stringify(each) === JSON.stringify(wanted));
    const slot = known?.slot ?? builder.slot(`${kind}(${builder.slots[of ?? -1]?.label ?? ''})`, type);
    if (!known) measures.push({ slot, ...wanted });
    return builder.read(slot);
  }

  /** A measure that is null when it overflows, as it is when it has fewer than `least` values. */
  function guarded(result: Expr, of: number | undefined, least: number): () => Expr {
    const count = measure('COUNT', INTEGER, of);
    const few: Expr = {
      kind: 'compare',
      operator: '<',
      left: count,
      right: literal(String(least), INTEGER),
      type: BOOLEAN,
    };
    return () => {
      builder.add(
        {
          kind: 'check',
          code: 'OVERFLOW',
          condition: { kind: 'or', operands: [not(isNull(result)), few], type: BOOLEAN },
        },
        purpose,
      );
      return result;
    };
  }

  function sum(of = value): () => Expr {
    const type = of === undefined ? INTEGER : builder.read(of).type;
    const result = measure('SUM', type.kind === 'Double' ? type : decimal(MAX_PRECISION, digitsOf(type).scale), of);
    return sumMayOverflow(type) ? guarded(result, of, 1) : () => result;
  }

  const plain =
    (expr: Expr): Finish =>
    () => ({ expr });
  const slotOf = (expr: Expr): number | undefined => (expr.kind === 'slot' ? expr.slot : undefined);
  switch (name) {
    case 'SUM': {
      const total = sum();
      return (result = total()) => ({
        expr: or(source.kind === 'Integer' ? convert(result, INTEGER) : result, ZERO),
        total: slotOf(result),
      });
    }
    case 'COUNT': {
      const count = measure(name, INTEGER);
      return () => ({ expr: or(count, ZERO), total: slotOf(count) });
    }
    case 'COUNT_DISTINCT':
      return plain(or(measure(name, INTEGER), ZERO));
    case 'MIN':
    case 'MAX':
      return plain(measure(name, source));
    case 'ANY':
    case 'ALL':
      return plain(or(measure(name === 'ANY' ? 'MAX' : 'MIN', BOOLEAN), literal(String(name === 'ALL'), BOOLEAN)));
    case 'AVG': {
      const [total, count] = [sum(), measure('COUNT', INTEGER)];
      return () => ({ expr: ratio(total(), count) });
    }
    case 'STDDEV': {
      const deviation = guarded(measure(name, DOUBLE), value, 2);
      return () => ({ expr: deviation() });
    }
    case 'WEIGHTED_AVG': {
      const [given, weight] = [builder.read(value ?? -1), builder.read(hold(request.weight ?? ZERO))];
      const [weighted, weights] = [sum(hold(product(given, weight))), sum(hold(onlyIf(not(isNull(given)), weight)))];
      return () => ({ expr: ratio(weighted(), weights()) });
    }
    case 'TOP_N':
      return plain(or(measure(name, arrayOf(source), value, { n }), literal('[]', arrayOf(source))));
    case 'FIRST':
      return plain(measure(name, source, value, { order }));
    case 'LAST':
      return plain(
        measure('FIRST', source, value, {
          order: order?.map(({ slot, descending }) => ({ slot, descending: !descending, nullsFirst: true })),
        }),
      );
  }
}
