import { FUNCTIONS } from '../expression/functions/table';
import type { Comparison, Expr, Fault } from '../expression/typed';
import { commonType, digitsOf, DOUBLE, isNumeric, MAX_PRECISION, type Type } from '../expression/types';
import { allOf, anyOf, column } from './clauses';
import type { Dialect, Typed } from './dialect';
import type { Pipeline } from './pipeline';

export interface Emitter {
  dialect: Dialect;
  pipeline: Pipeline;
  /** The SQL of a slot, where that is not its column. */
  slot?(slot: number): string;
}

/** An expression's value, which is null where it fails, and the ways in which it does, the first first. */
export interface Emitted extends Typed {
  faults: { when: string; code: Fault }[];
}

/** A value as text. A computed Decimal may be held in fewer digits than its type has, which changes how it prints. */
export const textOf = (dialect: Dialect, { sql, type }: Typed): string =>
  dialect.format(type.kind === 'Decimal' ? `CAST(${sql} AS ${dialect.type(type)})` : sql, type);

export const nullOf = (dialect: Dialect, type: Type): string => `CAST(NULL AS ${dialect.type(type)})`;

const isExact = ({ kind }: Type): boolean => kind === 'Integer' || kind === 'Decimal';
const present = (operands: Typed[]): string[] => operands.map(({ sql }) => `${sql} IS NOT NULL`);

/** An operand that may be repeated: if it is long, it is computed once, so that nesting does not multiply the text. */
function short(emitter: Emitter, expr: Expr): Emitted {
  const emitted = emit(emitter, expr);
  return expr.kind === 'literal' || emitted.sql.length < 60
    ? emitted
    : { ...emitted, sql: emitter.pipeline.once(emitted.sql) };
}

/** The result of an operation that gives null only for a null operand or a fault. */
function strict(
  { pipeline }: Emitter,
  sql: string,
  type: Type,
  operands: Emitted[],
  can: { divisor?: Typed; fail?: Fault; throws?: boolean },
): Emitted {
  const faults = operands.flatMap((operand) => operand.faults);
  if (can.divisor)
    faults.push({ when: allOf([`${can.divisor.sql} = 0`, ...present(operands)]), code: 'DIVISION_BY_ZERO' });
  if (!can.fail) return { sql, type, faults };
  const value = pipeline.once(sql);
  // An operation that throws instead is never found at fault, but must be evaluated even if nothing reads it.
  faults.push({
    when: can.throws ? `${value} <> ${value}` : allOf([`${value} IS NULL`, ...present(operands)]),
    code: can.fail,
  });
  return { sql: value, type, faults };
}

function arithmetic(emitter: Emitter, expr: Expr & { kind: 'arithmetic' }): Emitted {
  const { dialect, pipeline } = emitter;
  const { operator, type } = expr;
  const [left, right] = [short(emitter, expr.left), short(emitter, expr.right)];
  const operands = [left, right];
  if (operator === '%')
    return strict(emitter, dialect.remainder(left.sql, `NULLIF(${right.sql}, 0)`, type), type, operands, {
      divisor: right,
    });
  if (operator === '/' || type.kind === 'Double') {
    const sql = operator === '/' ? `${left.sql} / NULLIF(${right.sql}, 0)` : `${left.sql} ${operator} ${right.sql}`;
    return strict(emitter, dialect.finite(pipeline.once(sql)), type, operands, {
      divisor: operator === '/' ? right : undefined,
      fail: 'OVERFLOW',
    });
  }
  const [a, b] = [digitsOf(left.type), digitsOf(right.type)];
  const whole = operator === '*' ? a.whole + b.whole : Math.max(a.whole, b.whole) + 1;
  const capped = type.kind === 'Integer' || whole > digitsOf(type).whole;
  return strict(emitter, dialect.exact(operator, left, right, type, capped), type, operands, {
    fail: capped ? 'OVERFLOW' : undefined,
    throws: dialect.optimistic,
  });
}

function cast(emitter: Emitter, operand: Expr, to: Type): Emitted {
  const { dialect, pipeline } = emitter;
  const value = short(emitter, operand);
  const from = value.type;
  if (to.kind === 'String') return { ...value, sql: textOf(dialect, value), type: to };
  if (from.kind === 'String')
    return strict(emitter, dialect.parse(pipeline.once(value.sql), to), to, [value], { fail: 'CAST_FAILED' });
  if (!isNumeric(from)) return { ...value, sql: `CAST(${value.sql} AS ${dialect.type(to)})`, type: to };
  const [a, b] = [digitsOf(from), digitsOf(to)];
  const room = to.kind === 'Integer' ? 18 : b.whole;
  const capped = to.kind !== 'Double' && (from.kind === 'Double' || a.whole + (a.scale > b.scale ? 1 : 0) > room);
  return strict(emitter, dialect.toNumber(value, to, capped), to, [value], { fail: capped ? 'OVERFLOW' : undefined });
}

/** Whether exact numbers need more than 38 digits to be held alike. */
function tooWide(operands: Typed[]): boolean {
  const digits = operands.map(({ type }) => digitsOf(type));
  const most = (part: 'whole' | 'scale'): number => digits.reduce((so, each) => Math.max(so, each[part]), 0);
  return operands.every(({ type }) => isExact(type)) && most('whole') + most('scale') > MAX_PRECISION;
}

/** If one of two numbers does not fit the digits of both, it is the further from zero, so its sign decides. */
function compare({ dialect }: Emitter, operator: Comparison, left: Typed, right: Typed): string {
  if (!tooWide([left, right])) return `(${left.sql} ${operator} ${right.sql})`;
  const type = commonType(left.type, right.type) ?? DOUBLE;
  const alike = `${dialect.toNumber(left, type, true)} ${operator} ${dialect.toNumber(right, type, true)}`;
  const bySign =
    digitsOf(left.type).scale < digitsOf(right.type).scale ? `${left.sql} ${operator} 0` : `0 ${operator} ${right.sql}`;
  return `COALESCE(${alike}, CASE WHEN ${allOf(present([left, right]))} THEN ${bySign} END)`;
}

/** Evaluates operands in turn, each only while `goesOn` holds of all before it: a fault counts only if it is reached. */
function lazily(
  emitter: Emitter,
  operands: Emitted[],
  goesOn: (sql: string) => string,
): { values: string[]; reached: string[]; faults: Emitted['faults'] } {
  const { pipeline } = emitter;
  const lastFaulty = operands.findLastIndex(({ faults }) => faults.length > 0);
  const result = { values: [] as string[], reached: [] as string[], faults: [] as Emitted['faults'] };
  let reached = 'TRUE';
  for (const [index, { sql, faults }] of operands.entries()) {
    const value = index < lastFaulty ? pipeline.once(sql) : sql;
    result.values.push(value);
    result.reached.push(reached);
    result.faults.push(
      ...faults.map(({ when, code }) => ({ when: index === 0 ? when : `${reached} AND ${when}`, code })),
    );
    if (index < lastFaulty) reached = index === 0 ? goesOn(value) : `${reached} AND ${goesOn(value)}`;
  }
  return result;
}

function choose(emitter: Emitter, expr: Expr & { kind: 'case' }): Emitted {
  const branches = expr.branches.map(({ when, then }) => ({ when: emit(emitter, when), then: emit(emitter, then) }));
  const otherwise = emit(emitter, expr.otherwise);
  // A result's faults are its condition's, once that is true.
  const tests = branches.map(({ when, then }): Emitted => {
    const sql = then.faults.length > 0 ? emitter.pipeline.once(when.sql) : when.sql;
    return {
      ...when,
      sql,
      faults: [...when.faults, ...then.faults.map((fault) => ({ ...fault, when: `${sql} AND ${fault.when}` }))],
    };
  });
  const { values, faults } = lazily(emitter, [...tests, otherwise], (sql) => `NOT COALESCE(${sql}, FALSE)`);
  const sql = `CASE ${branches.map(({ then }, index) => `WHEN ${values[index]} THEN ${then.sql}`).join(' ')} ELSE ${otherwise.sql} END`;
  return { sql, type: expr.type, faults };
}

function call(emitter: Emitter, { name, args: exprs, type }: Expr & { kind: 'call' }): Emitted {
  const { dialect, pipeline } = emitter;
  const definition = FUNCTIONS.get(name);
  if (!definition) throw new Error(`The plan calls ${name}, which is not a function.`);
  const operands = exprs.map((each) => short(emitter, each));
  const write = (args: string[]): string =>
    definition.sql[dialect.name]({
      args,
      exprs,
      result: dialect.type(type),
      once: (sql) => pipeline.once(sql),
      string: dialect.string,
    });
  if (name === 'COALESCE') {
    const { values, faults } = lazily(emitter, operands, (sql) => `${sql} IS NULL`);
    return { sql: write(values), type, faults };
  }
  const can = {
    divisor: operands[definition.divisor ?? -1],
    fail: definition.overflows ? ('OVERFLOW' as const) : undefined,
  };
  return strict(emitter, write(operands.map(({ sql }) => sql)), type, operands, can);
}

/** An expression as SQL that never throws. Values that it needs more than once become columns of the pipeline. */
export function emit(emitter: Emitter, expr: Expr): Emitted {
  const { dialect } = emitter;
  const { type } = expr;
  const over = (operands: Emitted[], sql: string): Emitted => ({
    sql,
    type,
    faults: operands.flatMap(({ faults }) => faults),
  });
  switch (expr.kind) {
    case 'slot':
      return over([], emitter.slot?.(expr.slot) ?? column(expr.slot));
    case 'literal':
      return over([], expr.text === null ? nullOf(dialect, type) : dialect.literal(expr.text, type));
    case 'arithmetic':
      return arithmetic(emitter, expr);
    case 'cast':
      return cast(emitter, expr.operand, type);
    case 'case':
      return choose(emitter, expr);
    case 'call':
      return call(emitter, expr);
    case 'not':
    case 'isNull':
    case 'member': {
      const value = emit(emitter, expr.operand);
      return over(
        [value],
        expr.kind === 'member'
          ? dialect.member(value.sql, expr.index)
          : expr.kind === 'not'
            ? `(NOT ${value.sql})`
            : `(${value.sql} IS NULL)`,
      );
    }
    case 'and':
    case 'or': {
      const operands = expr.operands.map((each) => emit(emitter, each));
      const { values, faults } = lazily(emitter, operands, (sql) =>
        expr.kind === 'and' ? `COALESCE(${sql}, TRUE)` : `NOT COALESCE(${sql}, FALSE)`,
      );
      return { sql: `(${values.join(` ${expr.kind.toUpperCase()} `)})`, type, faults };
    }
    case 'compare': {
      const [left, right] = [short(emitter, expr.left), short(emitter, expr.right)];
      return over([left, right], compare(emitter, expr.operator, left, right));
    }
    case 'between': {
      const [value, low, high] = [short(emitter, expr.operand), short(emitter, expr.low), short(emitter, expr.high)];
      return over(
        [value, low, high],
        `(${compare(emitter, '>=', value, low)} AND ${compare(emitter, '<=', value, high)})`,
      );
    }
    case 'in': {
      const value = short(emitter, expr.operand);
      const options = expr.options.map((each) => short(emitter, each));
      const all = [value, ...options];
      return over(
        all,
        tooWide(all)
          ? anyOf(options.map((option) => compare(emitter, '=', value, option)))
          : `(${value.sql} IN (${options.map(({ sql }) => sql).join(', ')}))`,
      );
    }
  }
}
