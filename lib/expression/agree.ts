import { advice, nearest } from '../project/nearest';
import { canCast, convert, UNCHECKED } from './convert';
import { textOf, type Environment, type Operand, type Replacement } from './environment';
import { decimalLiteral, typedLiteral } from './literals';
import { quoteString } from './tokens';
import type { Expr } from './typed';
import { commonType, formatType, isTemporal, NULL, type Type } from './types';

export const aType = (type: Type): string => `${/^[AI]/.test(type.kind) ? 'an' : 'a'} ${formatType(type)}`;

/** The remedy for an operand that should have been of another type, if a cast can give it. */
export function castTo(env: Environment, { syntax, expr }: Operand, type: Type): Replacement | undefined {
  if (!canCast(expr.type, type)) return undefined;
  const written = textOf(env, syntax);
  const text =
    syntax.kind === 'number' && type.kind === 'String'
      ? quoteString(syntax.text)
      : `CAST(${written} AS ${formatType(type)})`;
  return { title: `Change to ${text}`, range: syntax, text };
}

/** A literal takes the type that is expected of it: text as a Date or Timestamp, a whole number as a short Decimal. */
export function adapt(env: Environment, { syntax, expr }: Operand, expected: Type): Expr {
  if (syntax.kind === 'number' && expr.type.kind === 'Integer' && expected.kind === 'Decimal')
    return decimalLiteral(syntax.text) ?? expr;
  if (syntax.kind !== 'string' || !isTemporal(expected)) return expr;
  const moment = typedLiteral(syntax.text, expected);
  const example = expected.kind === 'Date' ? '2024-12-15' : '2024-12-15T09:30:00Z';
  if (!moment)
    env.report('TYPE_MISMATCH', `${textOf(env, syntax)} is not ${aType(expected)}. Write it as '${example}'.`, syntax);
  return moment ?? UNCHECKED;
}

/** The operands with their literals adapted, and the type that they share. Undefined, with a diagnostic, if they share none. */
export function agree(env: Environment, operands: Operand[], doing: string): { exprs: Expr[]; type: Type } | undefined {
  const leading = operands.find(({ expr }) => isTemporal(expr.type) || expr.type.kind === 'Decimal');
  const adapted = operands.map((operand) => ({
    ...operand,
    expr: leading ? adapt(env, operand, leading.expr.type) : operand.expr,
  }));
  let type = NULL;
  for (const operand of adapted) {
    const shared = commonType(type, operand.expr.type);
    if (!shared) {
      const first = adapted.find(({ expr }) => expr.type.kind !== 'Null') ?? operand;
      const message = `Cannot ${doing} ${textOf(env, first.syntax)}, ${aType(type)}, with ${textOf(env, operand.syntax)}, ${aType(operand.expr.type)}.`;
      env.report('TYPE_MISMATCH', message, operand.syntax, castTo(env, operand, type));
      return undefined;
    }
    type = shared;
  }
  return type.kind === 'Unknown' ? undefined : { exprs: adapted.map(({ expr }) => expr), type };
}

/** The operands, each converted to the type that they share. */
export function unify(env: Environment, operands: Operand[], doing: string): Expr[] | undefined {
  const agreed = agree(env, operands, doing);
  return agreed?.exprs.map((expr) => convert(expr, agreed.type));
}

/** The one tag that the expressions have, if they have just one. */
export function sharedTag(exprs: Expr[]): string | undefined {
  const tags = new Set(exprs.flatMap((expr) => expr.tag ?? []));
  return tags.size === 1 ? [...tags][0] : undefined;
}

export function checkTags(env: Environment, operands: Operand[], doing: string): void {
  const first = operands.find(({ expr }) => expr.tag !== undefined);
  const other = operands.find(({ expr }) => expr.tag !== undefined && expr.tag !== first?.expr.tag);
  if (!first || !other) return;
  const [a, b] = [first, other].map(({ syntax, expr }) => `${textOf(env, syntax)} (${expr.tag})`);
  const range = { start: first.syntax.start, end: other.syntax.end };
  env.report(
    'SEMANTIC_MISMATCH',
    `Cannot ${doing} ${a} and ${b}. If that is meant, a CAST drops the tag.`,
    range,
    castTo(env, other, other.expr.type),
  );
}

/** Warns of a literal that the value it is compared with can never be. */
export function checkPossible(env: Environment, subject: Operand, { syntax, expr }: Operand): void {
  const allowed = env.allowedValues(subject.expr);
  if (!allowed || expr.kind !== 'literal' || expr.text === null) return;
  const standard = typedLiteral(expr.text, subject.expr.type);
  if (standard?.kind === 'literal' && allowed.includes(standard.text ?? '')) return;
  const meant = syntax.kind === 'string' ? nearest(expr.text, allowed) : undefined;
  const replacement =
    meant === undefined
      ? undefined
      : { title: `Change to ${quoteString(meant)}`, range: syntax, text: quoteString(meant) };
  env.report(
    'IMPOSSIBLE_VALUE',
    `${textOf(env, subject.syntax)} is never ${textOf(env, syntax)}.${advice(meant, allowed)}`,
    syntax,
    replacement,
  );
}
