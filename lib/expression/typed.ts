import type { Type } from './types';

/** What can go wrong in evaluating an expression. Each costs one row. */
export type Fault = 'CAST_FAILED' | 'DIVISION_BY_ZERO' | 'OVERFLOW';

export type Arithmetic = '+' | '-' | '*' | '/' | '%';
export type Comparison = '=' | '<>' | '<' | '<=' | '>' | '>=';

/**
 * A checked expression, in which every name has become a numbered slot. Every conversion is an explicit `cast`,
 * except that exact numbers of different digits are added, multiplied and compared as they are.
 */
export type Expr = {
  type: Type;
  /** The semantic tag, such as Money. */
  tag?: string;
} & (
  | { kind: 'slot'; slot: number }
  /** `text` is the value in the form in which a file would have it; null is NULL. */
  | { kind: 'literal'; text: string | null }
  | { kind: 'arithmetic'; operator: Arithmetic; left: Expr; right: Expr }
  | { kind: 'compare'; operator: Comparison; left: Expr; right: Expr }
  | { kind: 'and' | 'or'; operands: Expr[] }
  | { kind: 'not' | 'isNull' | 'cast'; operand: Expr }
  | { kind: 'in'; operand: Expr; options: Expr[] }
  | { kind: 'between'; operand: Expr; low: Expr; high: Expr }
  | { kind: 'case'; branches: { when: Expr; then: Expr }[]; otherwise: Expr }
  | { kind: 'member'; operand: Expr; index: number }
  | { kind: 'call'; name: string; args: Expr[] }
);

export function childrenOf(expr: Expr): Expr[] {
  switch (expr.kind) {
    case 'slot':
    case 'literal':
      return [];
    case 'arithmetic':
    case 'compare':
      return [expr.left, expr.right];
    case 'and':
    case 'or':
      return expr.operands;
    case 'not':
    case 'isNull':
    case 'cast':
    case 'member':
      return [expr.operand];
    case 'in':
      return [expr.operand, ...expr.options];
    case 'between':
      return [expr.operand, expr.low, expr.high];
    case 'case':
      return [...expr.branches.flatMap((branch) => [branch.when, branch.then]), expr.otherwise];
    case 'call':
      return expr.args;
  }
}

/** The slots that the expressions read directly. */
export function slotsOf(expressions: readonly (Expr | undefined)[], found = new Set<number>()): Set<number> {
  for (const expr of expressions) {
    if (expr?.kind === 'slot') found.add(expr.slot);
    else if (expr) slotsOf(childrenOf(expr), found);
  }
  return found;
}

/** The expression with something else in place of each slot. */
export function substitute(expr: Expr, replacement: (slot: number) => Expr): Expr {
  const inner = (child: Expr): Expr => substitute(child, replacement);
  switch (expr.kind) {
    case 'slot':
      return replacement(expr.slot);
    case 'literal':
      return expr;
    case 'arithmetic':
    case 'compare':
      return { ...expr, left: inner(expr.left), right: inner(expr.right) };
    case 'and':
    case 'or':
      return { ...expr, operands: expr.operands.map(inner) };
    case 'not':
    case 'isNull':
    case 'cast':
    case 'member':
      return { ...expr, operand: inner(expr.operand) };
    case 'in':
      return { ...expr, operand: inner(expr.operand), options: expr.options.map(inner) };
    case 'between':
      return { ...expr, operand: inner(expr.operand), low: inner(expr.low), high: inner(expr.high) };
    case 'case': {
      const branches = expr.branches.map(({ when, then }) => ({ when: inner(when), then: inner(then) }));
      return { ...expr, branches, otherwise: inner(expr.otherwise) };
    }
    case 'call':
      return { ...expr, args: expr.args.map(inner) };
  }
}
