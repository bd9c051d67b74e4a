import type { Measure } from '../compiler/plan';
import type { Type } from '../expression/types';
import type { Strategy } from '../project/schema/mapping';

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

/** A value in SQL, with its type. */
export interface Typed {
  sql: string;
  type: Type;
}

export interface Aggregate {
  kind: Measure['kind'];
  /** Null in the rows that it skips. */
  value: Typed;
  n?: number;
  /** For FIRST. */
  order?: { sql: string; descending: boolean; nullsFirst?: boolean }[];
  /** An OVER clause, or nothing. */
  over: string;
}

/** A query of `keys` and of aggregates by these names, over a relation of `rows`. */
export interface Grouping {
  rows: string;
  keys: string[];
  aggregates: [name: string, aggregate: Aggregate][];
  strategy?: Strategy;
}

/** The right side of a join: a query of `rows` that is joined on its `keys`. `id` tells the left side's rows apart. */
export interface Joining {
  rows: string;
  alias: string;
  keys: string[];
  id: string;
}

/** For each row, the greatest `moment` of `times` that is not after `at`, among those with equal keys. */
export interface AsOf {
  /** A query of distinct rows, with the columns k0, k1, ... and `moment`. */
  times: string;
  keys: string[];
  at: string;
}

/** Sets of ids as queries of `word` and `bits`. `by` are further columns, for each value of which there is a set. */
export interface Bitmaps {
  /** From a query with an `id`. */
  words(ids: string, by?: string[]): string;
  /** Back to a query with an `id`, from a table. */
  ids(words: string, by?: string[]): string;
  /** An aggregate over words, each given once: whether they hold just the ids from 0 up to but not with `count`. */
  areAll(count: number): string;
  /** An aggregate: how many ids there are. */
  size(bits: string): string;
}

/** All that differs between engines. No SQL that it gives throws on a bad value, unless it is `optimistic`. */
export interface Dialect extends ValueDialect {
  /**
   * The same dialect, except that it assumes that numbers are small and throws if one is not: see `Statement`.
   * It may hold a Decimal in fewer digits than its type has.
   */
  readonly fast?: Dialect;
  readonly optimistic?: boolean;
  /** A value that is given in the standard form. The only nested one is the empty array. */
  literal(text: string, type: Type): string;
  /** `+`, `-` or `*` of exact numbers. Null if the result does not fit its type, which `capped` says can happen. */
  exact(operator: '+' | '-' | '*', left: Typed, right: Typed, result: Type, capped: boolean): string;
  /** The remainder, with the sign of the left side. The right side is not zero. */
  remainder(left: string, right: string, type: Type): string;
  /** A Double, or null for an infinity. */
  finite(value: string): string;
  /** A number in another numeric type, rounded half away from zero. Null if it does not fit, which `capped` says can happen. */
  toNumber(value: Typed, type: Type, capped: boolean): string;
  /** An array's element at a position from 1, or null. */
  element(array: string, position: string): string;
  arrayLength(array: string): string;
  /** A select item that makes a row for each position of an array, and one row of null if it has none or is null. */
  positions(array: string): string;
  /** An array with `body`, in which the element is `name`, for each element. */
  mapArray(array: string, name: string, body: string): string;
  member(struct: string, index: number): string;
  /** A struct's field by its name. */
  field(struct: string, name: string): string;
  /** A struct with fields of these names. */
  struct(fields: [name: string, sql: string][]): string;
  /** A map from names to texts. */
  textMap(entries: [name: string, sql: string][]): string;
  /** Days since 1970 for a Date, and seconds for a Timestamp, as an exact number. */
  sinceEpoch(value: Typed): string;
  /** Null over nothing and, for SUM and STDDEV, where the result does not fit. A SUM of exact numbers has 38 digits. */
  aggregate(aggregate: Aggregate): string;
  /** For an engine that needs more than one GROUP BY of `aggregate`s, or that has strategies. */
  grouped?(grouping: Grouping): string;
  /** The rows to join under a strategy, and what that adds to the join's condition. */
  spread?(joining: Joining, strategy: Strategy): { rows: string; on?: string };
  /** For an exported job: the first and last value of an epoch that is known only when the job runs. */
  laterBounds?(epoch: string, type: Type): [string, string] | undefined;
  /** A LEFT JOIN that never pairs a row with all of `times`, and the value that it gives. */
  asOf(asOf: AsOf, alias: string): { join: string; moment: string };
  /**
   * Statements that store a query's rows as a table with a `rowid` that tells them apart. With `dense`, the ids count
   * from 0 in the query's order. `SELECT *` may or may not give the `rowid`.
   */
  materialize(table: string, query: string, dense?: boolean): string[];
  /** A number for each row that grows in the order in which the rows are read. */
  readonly position: string;
  /** For an engine whose `SELECT *` would give that `rowid`: statements that store just a query's own columns. */
  store?(table: string, query: string): string[];
  view(name: string, query: string): string;
  drop(name: string, kind: 'table' | 'view'): string;
  /**
   * Adds integer columns to a table from a small one, whose `id` is its `rowid`. Gives the statements, and a FROM clause
   * in which the table is `t` and the columns have the names that `columns` gives.
   */
  annotate(table: string, notes: string, names: string[]): { statements: string[]; from: string; columns: string[] };
  /** For an engine in which ids are dense, and sets of them are cheapest as bitmaps. */
  readonly bitmaps?: Bitmaps;
  /** Quicker ways than a GROUP BY to find the keys that several of many records have. */
  readonly uniqueness?: {
    /** A query whose `n` is 0 if the records are in the order of their keys, no two alike. */
    disorder(table: string, keys: string[]): string;
    /** A query of the hashes that several records have. */
    sharedHashes(table: string, keys: string[]): string;
    /** A condition that a record's hash is in a table of those. */
    suspect(hashes: string, keys: string[]): string;
  };
  /** A text that every row has, in a form that is quicker to write to a file than `string` gives. */
  constant?(text: string): string;
  /** Settings that suit a run whose largest input has this many records, and what undoes them. */
  settingsFor?(records: number): { set: string; reset: string } | undefined;
}
