/** The SQL that takes a cell from the form that a file writes it in to the standard form. For any engine. */
import { isNested, isNumeric, isTemporal, type Type } from '../../expression/types';
import type { ReadOptions } from '../../project/schema/binding';
import type { ValueDialect } from '../../sql/dialect';
import { dateForm, dateShape, standardDate, type DateForm } from './dates';
import { numberShape, standardNumber, type NumberForm } from './numbers';
import { spaced } from './patterns';

/** How one column is written. With neither `number` nor `date`, it is in the standard form. */
export interface ColumnForm {
  nulls: string[];
  number?: NumberForm;
  date?: DateForm;
}

export interface Forms {
  columns: ColumnForm[];
  /** The same as a binding would state it. */
  options: Pick<ReadOptions, 'decimal_mark' | 'date_format' | 'null_values'>;
}

/** The forms before any data has been seen. */
export function statedForms(columns: { type: Type }[], options: ReadOptions): Forms {
  const { decimal_mark, date_format, null_values } = options;
  const date = date_format === undefined ? undefined : dateForm(date_format);
  return {
    columns: columns.map(({ type }) => ({
      nulls: null_values ?? [],
      ...(isNumeric(type) && decimal_mark === ',' && { number: { mark: decimal_mark } }),
      ...(isTemporal(type) && date && { date }),
    })),
    options: {
      ...(decimal_mark && { decimal_mark }),
      ...(date && { date_format }),
      ...(null_values && { null_values }),
    },
  };
}

/** A cell's text, trimmed if asked, and null where it stands for null. */
export function cellText(sql: ValueDialect, text: string, type: Type, form: ColumnForm, trim: boolean): string {
  const kept = trim ? `nullif(trim(${text}), '')` : text;
  if (form.nulls.length === 0) return kept;
  const word = type.kind === 'String' ? kept : `trim(${text})`;
  return `CASE WHEN ${word} NOT IN (${form.nulls.map(sql.string).join(', ')}) THEN ${kept} END`;
}

export function standardText(sql: ValueDialect, text: string, form: ColumnForm): string {
  if (form.number) return standardNumber(sql, text, form.number);
  return form.date ? standardDate(sql, text, form.date) : text;
}

/** True for text that holds more than spaces. Other text is null in any type but String. */
export const isFilled = (sql: ValueDialect, text: string): string => `${spaced(sql, text)} <> ''`;

/** Whether a column's cells can be written in a local form. */
export const isSurveyed = ({ type }: { type: Type }): boolean => type.kind !== 'String' && !isNested(type);

/** What `detectForms` needs counted, for each column that `isSurveyed`. */
export function shapeOf(sql: ValueDialect, text: string, type: Type): string {
  if (!isTemporal(type)) return numberShape(sql, text);
  return `CASE WHEN length(trim(${text})) <= 4 THEN trim(${text}) ELSE ${dateShape(sql, text)} END`;
}
