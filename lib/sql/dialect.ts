import type { Type } from '../expression/types';

/** All that differs between engines in the way that values are written, read and shown. */
export interface ValueDialect {
  readonly name: 'duckdb' | 'spark';
  identifier(name: string): string;
  /** A string literal, safe for any text. */
  string(text: string): string;
  /** The engine's name for a type. A Struct's fields are named by position: f0, f1 and so on. */
  type(type: Type): string;
  /**
   * Reads text in the standard form as a value that is not nested, exactly or not at all: the result is null when
   * the text is no such value. It never throws. `text` may be repeated, so pass a column.
   */
  parse(text: string, type: Type): string;
  /** A value as text in the standard form; a nested one as JSON. `value` may be repeated, so pass a column. */
  format(value: string, type: Type): string;
}

export type Dialect = ValueDialect;
