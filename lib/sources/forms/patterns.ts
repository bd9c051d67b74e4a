/** SQL that DuckDB and Spark both understand. Patterns mean the same in RE2, Java and JavaScript. */
import type { ValueDialect } from '../../sql/dialect';

/** Java's `$` would also match before a final line break. */
export const group = (sql: ValueDialect, text: string, pattern: string, index: number): string =>
  `regexp_extract(${text}, ${sql.string(`^(?:${pattern})\\z`)}, ${index})`;

export const fits = (sql: ValueDialect, text: string, pattern: string): string =>
  `${group(sql, text, pattern, 0)} <> ''`;

export const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);

export const replaced = (sql: ValueDialect, text: string, pairs: [string, string][]): string =>
  pairs.reduce((inner, [from, to]) => `replace(${inner}, ${sql.string(from)}, ${sql.string(to)})`, text);

/** With plain spaces in place of the no-break ones that spreadsheets write, and none around it. */
export const spaced = (sql: ValueDialect, text: string): string =>
  `trim(${replaced(
    sql,
    text,
    ['\u00a0', '\u202f', '\t'].map((space) => [space, ' ']),
  )})`;

/** A text that stands for all cells that are written alike, and how many there are. */
export interface ShapeCount {
  shape: string;
  count: number;
}

export const countOf = (shapes: ShapeCount[], test: (shape: string) => boolean): number =>
  shapes.reduce((sum, { shape, count }) => sum + (test(shape) ? count : 0), 0);
