/** Numbers as people write them: decimal commas, thousands separators, brackets, a currency sign. */
import type { ValueDialect } from '../../sql/dialect';
import { countOf, fits, replaced, spaced, whole, type ShapeCount } from './patterns';

export type DecimalMark = '.' | ',';

export interface NumberForm {
  mark: DecimalMark;
  /** The one sign that the column's amounts carry. An amount with another is an error. */
  currency?: string;
}

const CURRENCIES = ['$', '€', '£', '¥', '₹'];
const MINUS = '[-\u2212]';

const groupersOf = (mark: DecimalMark): string[] => [mark === '.' ? ',' : '.', ' ', "'", '’'];

function pattern({ mark, currency }: NumberForm): string {
  const grouped = groupersOf(mark).map((grouper) => `[1-9]\\d{0,2}(?:[${grouper}]\\d{3})+`);
  const lakhs = mark === '.' ? ['[1-9]\\d?(?:,\\d\\d)+,\\d{3}'] : [];
  const digits = `(?:(?:${['\\d+', ...grouped, ...lakhs].join('|')})(?:[${mark}]\\d+)?|[${mark}]\\d+)`;
  const amount = currency ? `(?:[${currency}] ?${digits}|${digits}(?: ?[${currency}])?)` : digits;
  const signs = [`(?:${MINUS}|\\+)?${amount}`, `${amount}${MINUS}`, `\\(${amount}\\)`];
  return [...signs, ...(currency ? [`[${currency}] ?(?:${MINUS}${digits}|\\(${digits}\\))`] : [])].join('|');
}

export const numberMatcher = (form: NumberForm): RegExp => whole(pattern(form));

/** The same number in the standard form. Text that is no number in this form stays something that `parse` rejects. */
export function standardNumber(sql: ValueDialect, text: string, form: NumberForm): string {
  const clean = spaced(sql, text);
  const dropped = [...groupersOf(form.mark), '(', ')', '-', '+', '\u2212', ...(form.currency ? [form.currency] : [])];
  const digits = replaced(sql, clean, [...dropped.map((mark): [string, string] => [mark, '']), [form.mark, '.']]);
  const sign = `CASE WHEN ${fits(sql, text, '.*[-\u2212(].*')} THEN '-' ELSE '' END`;
  const other =
    form.mark === '.'
      ? clean
      : replaced(sql, clean, [
          ['.', '?'],
          [',', '.'],
        ]);
  // Most cells have nothing but digits and the mark.
  const plain = `WHEN ${fits(sql, text, `-?\\d+(?:[${form.mark}]\\d+)?`)} THEN ${replaced(sql, text, [[',', '.']])}`;
  return `CASE ${plain} WHEN ${fits(sql, clean, pattern(form))} THEN ${sign} || ${digits} ELSE ${other} END`;
}

/** The text with each digit a 9, but for a first 0. There are few such shapes in a column of any length. */
export function numberShape(sql: ValueDialect, text: string): string {
  const clean = `substr(${spaced(sql, text)}, 1, 60)`;
  const nines = (digits: string) =>
    replaced(
      sql,
      digits,
      [...'012345678'].map((digit) => [digit, '9']),
    );
  const start = `regexp_extract(${clean}, ${sql.string('^[^0-9.,]*0')}, 0)`;
  return `${start} || ${nines(`substr(${clean}, length(${start}) + 1)`)}`;
}

/** What a column's cells say about how its numbers are written. */
export interface NumberEvidence {
  currency?: string;
  /** Cells that are numbers in either form. */
  numbers: number;
  /** Cells that are numbers only with a decimal point, such as 12.50, and only with a decimal comma. */
  point: number;
  comma: number;
  /** Cells such as 1.234 and 1,234, which are numbers both ways, and different ones. */
  eitherPoint: number;
  eitherComma: number;
  /** Cells that have more than digits, a sign and a point. */
  dressed: number;
}

export function numberEvidence(shapes: ShapeCount[]): NumberEvidence {
  const numeric = countOf(shapes, (shape) => /\d/.test(shape));
  const currency = CURRENCIES.find((sign) => countOf(shapes, (shape) => shape.includes(sign)) * 2 > numeric);
  const [point, comma] = [numberMatcher({ mark: '.', currency }), numberMatcher({ mark: ',', currency })];
  const either = (mark: string) =>
    countOf(shapes, (shape) => shape.includes(mark) && point.test(shape) && comma.test(shape));
  return {
    currency,
    numbers: countOf(shapes, (shape) => point.test(shape) || comma.test(shape)),
    point: countOf(shapes, (shape) => point.test(shape) && !comma.test(shape)),
    comma: countOf(
      shapes,
      (shape) => (comma.test(shape) && !point.test(shape)) || /^-?\d,\d+[eE][+-]?\d+$/.test(shape),
    ),
    eitherPoint: either('.'),
    eitherComma: either(','),
    dressed: countOf(shapes, (shape) => point.test(shape) && !/^[+-]?[\d.]+$/.test(shape)),
  };
}
