import type { DiagnosticCode } from '../project/diagnostic';
import type { Range } from '../project/places';
import type { Name, Syntax } from './syntax';
import type { Expr } from './typed';
import type { Type } from './types';

/** A remedy within the expression: `text` in place of `range`. */
export interface Replacement {
  title: string;
  range: Range;
  text: string;
}

/** What an expression is checked against. Both kinds of look-up report what they cannot find. */
export interface Environment {
  /** The expression's text. */
  text: string;
  resolve(path: Name[]): Expr;
  namedType(name: string, range: Range): Type;
  allowedValues(expr: Expr): string[] | undefined;
  report(code: DiagnosticCode, message: string, range: Range, replacement?: Replacement): void;
}

/** A checked expression, with the text that it came from. */
export interface Operand {
  syntax: Syntax;
  expr: Expr;
}

export const textOf = (env: Environment, range: Range): string => env.text.slice(range.start, range.end);
