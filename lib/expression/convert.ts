import { literal, typedLiteral } from './literals';
import type { Expr } from './typed';
import { isNested, isNumeric, isOpen, isTemporal, sameType, STRING, UNKNOWN, type Type } from './types';

/** Stands for an expression that has a diagnostic. */
export const UNCHECKED: Expr = literal(null, UNKNOWN);

export function canCast(from: Type, to: Type): boolean {
  if (isOpen(from) || isOpen(to) || sameType(from, to) || to.kind === 'String') return true;
  if (from.kind === 'String') return !isNested(to);
  if (from.kind === 'Boolean') return to.kind === 'Integer';
  return (isNumeric(from) && isNumeric(to)) || (isTemporal(from) && isTemporal(to));
}

/** The expression in another type, to which it can be cast. */
export function convert(expr: Expr, type: Type): Expr {
  if (sameType(expr.type, type) || expr.type.kind === 'Unknown') return expr;
  if (expr.type.kind === 'Null') return literal(null, type);
  const exact =
    expr.kind === 'literal' && expr.text !== null && type.kind !== 'String' ? typedLiteral(expr.text, type) : undefined;
  return { ...(exact ?? { kind: 'cast', operand: expr, type }), tag: expr.tag };
}

/** A bare NULL has no type, but a column must have one. */
export const concrete = (expr: Expr, fallback = STRING): Expr =>
  expr.type.kind === 'Null' ? literal(null, fallback) : expr;

export const slotExpr = (slot: number, type: Type, tag?: string): Expr => ({ kind: 'slot', slot, type, tag });
