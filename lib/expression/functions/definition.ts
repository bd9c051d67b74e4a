import type { Expr } from '../typed';
import { DATE, decimal, INTEGER, STRING, UNKNOWN, type Type } from '../types';

export interface Accepts {
  kinds: Type['kind'][];
  /** The kinds in a user's words. */
  text: string;
  /** The type of a bare NULL here, and of the cast that mends a wrong argument. */
  usual: Type;
  /** Whether every argument is converted to `usual`. */
  converts?: boolean;
}

const SCALARS: Type['kind'][] = ['String', 'Integer', 'Decimal', 'Double', 'Boolean', 'Date', 'Timestamp'];

export const ACCEPTS = {
  anything: { kinds: [...SCALARS, 'Array', 'Struct'], text: 'any value', usual: STRING },
  scalar: { kinds: SCALARS, text: 'a single value', usual: STRING },
  number: { kinds: ['Integer', 'Decimal', 'Double'], text: 'a number', usual: decimal(18, 2) },
  exact: { kinds: ['Integer', 'Decimal'], text: 'an Integer or a Decimal', usual: decimal(18, 2) },
  integer: { kinds: ['Integer'], text: 'an Integer', usual: INTEGER },
  string: { kinds: ['String'], text: 'a String', usual: STRING },
  moment: { kinds: ['Date', 'Timestamp'], text: 'a Date or a Timestamp', usual: DATE },
} satisfies Record<string, Accepts>;

export interface Parameter {
  name: string;
  accepts: Accepts;
  optional?: boolean;
  repeats?: boolean;
  /** The argument must be a literal. Gives what is wrong with its text, if anything is. */
  constant?(text: string): string | undefined;
}

/** What a function's SQL is written from. */
export interface Call {
  /** The arguments' SQL. Each is short and may be repeated. */
  args: string[];
  exprs: Expr[];
  /** The engine's name for the result's type. */
  result: string;
  /** Computes SQL once, and gives a name for it. */
  once(sql: string): string;
  string(text: string): string;
}

export interface FunctionDefinition {
  name: string;
  help: string;
  parameters: Parameter[];
  /** The result's type, in a user's words. */
  returns: string;
  result(args: Expr[]): Type;
  problem?(args: Expr[]): string | undefined;
  /** The arguments are converted to one type, in order to choose among them or to compare them. */
  combines?: 'mix' | 'compare';
  /** The result measures what the first argument does, so it has its tag and repeats when that does. */
  keepsValue?: boolean;
  /** Whether it is written between its arguments. */
  operator?: boolean;
  /** The SQL never throws. With this, it gives null for a result that does not fit, which is the row's OVERFLOW. */
  overflows?: boolean;
  /** The index of an argument that must not be zero. */
  divisor?: number;
  sql: Record<'duckdb' | 'spark', (call: Call) => string>;
}

export const everywhere = (sql: (call: Call) => string): FunctionDefinition['sql'] => ({ duckdb: sql, spark: sql });

export const typeOf = (args: Expr[], index = 0): Type => args[index]?.type ?? UNKNOWN;

/** The text of an argument that is a constant, or nothing if it is left out. */
export function constantOf(args: Expr[], index: number): string {
  const expr = args[index];
  return expr?.kind === 'literal' ? (expr.text ?? '') : '';
}
