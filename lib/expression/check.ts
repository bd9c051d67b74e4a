import { LIMITS } from '../project/limits';
import { advice, nearest } from '../project/nearest';
import { adapt, agree, aType, castTo, checkPossible, checkTags, sharedTag, unify } from './agree';
import { checkCall } from './call';
import { canCast, concrete, convert, UNCHECKED } from './convert';
import { textOf, type Environment, type Operand } from './environment';
import { literal, numberLiteral } from './literals';
import type { Name, Syntax, SyntaxOf } from './syntax';
import { quoteName } from './tokens';
import { resolveType } from './type-syntax';
import { childrenOf, type Arithmetic, type Comparison, type Expr } from './typed';
import {
  BOOLEAN,
  DATE,
  decimal,
  digitsOf,
  DOUBLE,
  INTEGER,
  isNested,
  isNumeric,
  isOpen,
  isTemporal,
  MAX_PRECISION,
  NULL,
  STRING,
  TIMESTAMP,
  type Type,
} from './types';

const operand = (env: Environment, syntax: Syntax): Operand => ({ syntax, expr: check(env, syntax) });

/** Checks an expression that must be true or false. */
export function checkCondition(env: Environment, syntax: Syntax): Expr {
  const expr = concrete(check(env, syntax), BOOLEAN);
  if (expr.type.kind === 'Boolean' || expr.type.kind === 'Unknown') return expr;
  env.report(
    'TYPE_MISMATCH',
    `A condition must be true or false, but ${textOf(env, syntax)} is ${aType(expr.type)}.`,
    syntax,
  );
  return UNCHECKED;
}

/** Follows the rest of a path into a Struct. */
export function checkMembers(report: Environment['report'], value: Expr, parts: Name[]): Expr {
  return parts.reduce((expr, part): Expr => {
    if (expr.type.kind === 'Unknown') return expr;
    const fields = expr.type.kind === 'Struct' ? expr.type.fields : [];
    const index = fields.findIndex((field) => field.name === part.name);
    const field = fields[index];
    if (field) return { kind: 'member', operand: expr, index, type: field.type };
    const names = fields.map(({ name }) => name);
    const meant = nearest(part.name, names);
    const hint = expr.type.kind === 'Array' ? ' EXPLODE the array first.' : advice(meant, names);
    const replacement =
      meant === undefined ? undefined : { title: `Change to "${meant}"`, range: part, text: quoteName(meant) };
    report('UNKNOWN_PATH', `There is no "${part.name}" in ${aType(expr.type)}.${hint}`, part, replacement);
    return UNCHECKED;
  }, value);
}

function exactResult(operator: '+' | '-' | '*', left: Type, right: Type): Type {
  const [a, b] = [digitsOf(left), digitsOf(right)];
  if (operator === '*') return decimal(a.whole + a.scale + b.whole + b.scale, a.scale + b.scale);
  const scale = Math.max(a.scale, b.scale);
  return decimal(Math.max(a.whole, b.whole) + 1 + scale, scale);
}

function checkArithmetic(env: Environment, operator: Arithmetic, operands: [Operand, Operand]): Expr {
  const wrong = operands.find(({ expr }) => !isNumeric(expr.type) && !isOpen(expr.type));
  if (wrong) {
    const { type } = wrong.expr;
    const hint = isTemporal(type)
      ? ' Use DATE_ADD or DATE_DIFF.'
      : type.kind === 'String' && operator === '+'
        ? ' Join text with ||.'
        : '';
    const message = `${operator} needs numbers, but ${textOf(env, wrong.syntax)} is ${aType(type)}.${hint}`;
    env.report(
      'TYPE_MISMATCH',
      message,
      wrong.syntax,
      castTo(env, wrong, type.kind === 'Boolean' ? INTEGER : decimal(18, 2)),
    );
    return UNCHECKED;
  }
  const agreed = agree(env, operands, 'combine');
  if (!agreed) return UNCHECKED;
  const shared = agreed.type.kind === 'Null' ? INTEGER : agreed.type;
  const [left = UNCHECKED, right = UNCHECKED] = agreed.exprs.map((expr) => concrete(expr, shared));
  const adds = operator === '+' || operator === '-';
  if (adds) checkTags(env, operands, operator === '+' ? 'add' : 'subtract');
  const [leftTag, rightTag] = operands.map(({ expr }) => expr.tag);
  // Money times a plain number is Money; Money times or over another tagged value is neither.
  const tag = adds
    ? sharedTag([left, right])
    : rightTag === undefined
      ? leftTag
      : operator === '*' && leftTag === undefined
        ? rightTag
        : undefined;
  if (operator === '/' || operator === '%' || shared.kind !== 'Decimal') {
    const type = operator === '/' ? DOUBLE : shared;
    return { kind: 'arithmetic', operator, left: convert(left, type), right: convert(right, type), type, tag };
  }
  const type = exactResult(operator, left.type, right.type);
  if (digitsOf(type).scale <= MAX_PRECISION) return { kind: 'arithmetic', operator, left, right, type, tag };
  const range = { start: operands[0].syntax.start, end: operands[1].syntax.end };
  env.report(
    'TYPE_MISMATCH',
    `This product has more than ${MAX_PRECISION} digits after the point. ROUND a factor first.`,
    range,
  );
  return UNCHECKED;
}

/** The operands, ready to be compared with the first. Exact numbers keep their own digits, so comparing cannot overflow. */
function comparable(env: Environment, operands: Operand[]): Expr[] | undefined {
  const agreed = agree(env, operands, 'compare');
  const [first] = operands;
  if (!agreed || !first) return undefined;
  if (isNested(agreed.type))
    return void env.report('TYPE_MISMATCH', `Cannot compare ${aType(agreed.type)}. Compare its parts.`, first.syntax);
  checkTags(env, operands, 'compare');
  const type = agreed.type.kind === 'Null' ? INTEGER : agreed.type;
  return agreed.exprs.map((expr) => (type.kind === 'Decimal' ? concrete(expr, type) : convert(expr, type)));
}

function checkComparison(env: Environment, operator: Comparison, a: Operand, b: Operand): Expr {
  const [left, right] = comparable(env, [a, b]) ?? [];
  if (!left || !right) return UNCHECKED;
  if (operator === '=' || operator === '<>') {
    checkPossible(env, a, b);
    checkPossible(env, b, a);
  }
  return { kind: 'compare', operator, left, right, type: BOOLEAN };
}

function checkIn(env: Environment, syntax: SyntaxOf<'in'>): Expr {
  const subject = operand(env, syntax.operand);
  const listed = syntax.options.map((option) => operand(env, option));
  const [value, ...options] = comparable(env, [subject, ...listed]) ?? [];
  if (!value) return UNCHECKED;
  for (const option of listed) checkPossible(env, subject, option);
  return { kind: 'in', operand: value, options, type: BOOLEAN };
}

function checkBetween(env: Environment, syntax: SyntaxOf<'between'>): Expr {
  const [left, low, high] =
    comparable(
      env,
      [syntax.operand, syntax.low, syntax.high].map((each) => operand(env, each)),
    ) ?? [];
  if (!left || !low || !high) return UNCHECKED;
  return { kind: 'between', operand: left, low, high, type: BOOLEAN };
}

const partsOf = (expr: Expr): number => childrenOf(expr).reduce((count, child) => count + partsOf(child), 1);

function checkCase(env: Environment, syntax: SyntaxOf<'case'>): Expr {
  const subject = syntax.subject && operand(env, syntax.subject);
  if (subject && partsOf(subject.expr) * syntax.branches.length > LIMITS.expandedParts) {
    env.report(
      'LIMIT_EXCEEDED',
      'This is too large to compare in each WHEN. Compute it in a DERIVE step.',
      subject.syntax,
    );
    return UNCHECKED;
  }
  const conditions = syntax.branches.map(({ when }) =>
    subject ? checkComparison(env, '=', subject, operand(env, when)) : checkCondition(env, when),
  );
  const written = [
    ...syntax.branches.map(({ then }) => then),
    syntax.otherwise ?? { kind: 'null' as const, start: syntax.end, end: syntax.end },
  ];
  const results = unify(
    env,
    written.map((each) => operand(env, each)),
    'mix',
  );
  const otherwise = results?.at(-1);
  if (!results || !otherwise) return UNCHECKED;
  const branches = conditions.map((when, index) => ({ when, then: results[index] ?? UNCHECKED }));
  return { kind: 'case', branches, otherwise, type: otherwise.type, tag: sharedTag(results) };
}

function checkCast(env: Environment, syntax: SyntaxOf<'cast'>): Expr {
  const from = check(env, syntax.operand);
  const type = resolveType(syntax.type, env.namedType);
  if (type.kind === 'Unknown') return UNCHECKED;
  const tag = syntax.type.kind === 'named' ? syntax.type.name : undefined;
  if (canCast(from.type, type)) return { ...convert(from, type), tag };
  env.report('TYPE_MISMATCH', `Cannot cast ${aType(from.type)} to ${aType(type)}.`, syntax);
  return UNCHECKED;
}

/** Gives an expression its types. What is wrong is reported, and is Unknown in the result. */
export function check(env: Environment, syntax: Syntax): Expr {
  switch (syntax.kind) {
    case 'path':
      return env.resolve(syntax.parts);
    case 'null':
      return literal(null, NULL);
    case 'string':
      return literal(syntax.text, STRING);
    case 'boolean':
      return literal(syntax.text, BOOLEAN);
    case 'date':
    case 'timestamp':
      return adapt(
        env,
        { syntax: { ...syntax, kind: 'string' }, expr: UNCHECKED },
        syntax.kind === 'date' ? DATE : TIMESTAMP,
      );
    case 'number': {
      const number = numberLiteral(syntax.text);
      if (!number)
        env.report('TYPE_MISMATCH', `This number is too large: a Decimal has at most ${MAX_PRECISION} digits.`, syntax);
      return number ?? UNCHECKED;
    }
    case 'negate':
      return checkArithmetic(env, '-', [
        operand(env, { ...syntax, kind: 'number', text: '0' }),
        operand(env, syntax.operand),
      ]);
    case 'not':
      return { kind: 'not', operand: checkCondition(env, syntax.operand), type: BOOLEAN };
    case 'isNull':
      return { kind: 'isNull', operand: concrete(check(env, syntax.operand)), type: BOOLEAN };
    case 'and':
    case 'or':
      return { kind: syntax.kind, operands: syntax.operands.map((each) => checkCondition(env, each)), type: BOOLEAN };
    case 'arithmetic':
      return checkArithmetic(env, syntax.operator, [operand(env, syntax.left), operand(env, syntax.right)]);
    case 'compare':
      return checkComparison(env, syntax.operator, operand(env, syntax.left), operand(env, syntax.right));
    case 'in':
      return checkIn(env, syntax);
    case 'between':
      return checkBetween(env, syntax);
    case 'case':
      return checkCase(env, syntax);
    case 'cast':
      return checkCast(env, syntax);
    case 'call':
      return checkCall(
        env,
        syntax,
        syntax.args.map((each) => operand(env, each)),
      );
  }
}
