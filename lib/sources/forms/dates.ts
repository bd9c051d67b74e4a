/** Dates as people write them, with or without a time of day. */
import { Refusal } from '../../engine/refusal';
import { INTEGER, STRING } from '../../expression/types';
import type { ValueDialect } from '../../sql/dialect';
import { TIME_FORM } from '../../sql/forms';
import { fits, group, spaced, whole } from './patterns';

const MONTHS = 'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' ');
const MONTH_NAME = `(${[...MONTHS, 'SEPT', ...MONTHS.map((month) => month.slice(0, 3))].join('|')})`;

/** Groups: the hour, the rest of the time, AM or PM, the offset. */
const TIME = '(?:(?:,? +|T)(\\d\\d?)(:\\d\\d(?::\\d\\d(?:\\.\\d+)?)?) ?([AP]M)? ?(Z|UTC|[+-]\\d\\d(?::?\\d\\d)?)?)?';

/** A `date_format`, compiled. Its pattern is for text in upper case, and has a group for each of its three fields. */
export interface DateForm {
  format: string;
  pattern: string;
  matcher: RegExp;
  /** `Y`, `M` and `D` in the order written. */
  order: string;
  namedMonth: boolean;
  shortYear: boolean;
}

const STRFTIME: Record<string, string> = {
  Y: 'YYYY',
  y: 'YY',
  m: 'MM',
  d: 'DD',
  e: 'D',
  b: 'MMM',
  B: 'MMM',
  H: 'HH',
  I: 'HH',
};

/** Takes `DD/MM/YYYY` in any case, or `%d/%m/%Y`. A time in it is ignored, because times are read in any case. */
export function dateForm(format: string): DateForm {
  const date = format
    .replace(/%-?(\w)/g, (token, letter: string) => STRFTIME[letter] ?? token)
    .toUpperCase()
    .replace(/[ ,'T]*H.*$/, '')
    .replace('MON', 'MMM');
  const tokens = date.match(/Y+|M+|D+|[^YMD]+/g) ?? [];
  const fields = tokens.filter((token) => /^[YMD]/.test(token));
  const order = fields.map((field) => field[0]).join('');
  if ([...order].sort().join('') !== 'DMY' || !tokens.every((token) => /^(YY|YYYY|M{1,4}|DD?|[-/., ]+)$/.test(token))) {
    throw new Refusal(
      'INVALID_OPTION',
      `"${format}" is no date_format. Write it like DD/MM/YYYY, MM/DD/YY or DD MMM YYYY.`,
    );
  }
  const namedMonth = fields.some((field) => field.startsWith('MMM'));
  const digits = tokens.length === 3 ? '(\\d\\d)' : '(\\d\\d?)';
  const pieces = tokens.map((token) => {
    if (token[0] === 'Y') return `(\\d{${token.length}})`;
    if (token.startsWith('MMM')) return MONTH_NAME;
    if (token[0] === 'M') return digits;
    if (token[0] === 'D') return namedMonth ? `${digits}(?:ST|ND|RD|TH)?` : digits;
    return namedMonth ? '[-/., ]{1,2}' : [...token].map((mark) => `[${mark}]`).join('');
  });
  const pattern = pieces.join('') + TIME;
  return { format, pattern, matcher: whole(pattern), order, namedMonth, shortYear: fields.includes('YY') };
}

/** The day that a shape names in a form, as a number that is only good for comparing; undefined if it names none. */
export function dayIn(form: DateForm, shape: string): number | undefined {
  const found = form.matcher.exec(shape);
  if (!found) return undefined;
  const field = (letter: string) => found[form.order.indexOf(letter) + 1]!;
  const month = form.namedMonth ? MONTHS.findIndex((name) => name.startsWith(field('M'))) : Number(field('M')) - 1;
  const date = new Date(Date.UTC(Number(field('Y')) + (form.shortYear ? 2000 : 0), month, Number(field('D'))));
  return date.getUTCMonth() === month && date.getUTCDate() === Number(field('D')) ? date.getTime() : undefined;
}

/** The same date or instant in the standard form. Text in another form stays as it is. */
export function standardDate(sql: ValueDialect, text: string, form: DateForm): string {
  const clean = `upper(${spaced(sql, text)})`;
  const part = (index: number) => group(sql, clean, form.pattern, index);
  const field = (letter: string) => part(form.order.indexOf(letter) + 1);
  const two = (digits: string) => `lpad(${digits}, 2, '0')`;
  const number = (digits: string) => `CAST(${digits} AS ${sql.type(INTEGER)})`;
  const digits = (value: string) => two(`CAST(${value} AS ${sql.type(STRING)})`);

  const year = form.shortYear ? `CASE WHEN ${field('Y')} < '69' THEN '20' ELSE '19' END || ${field('Y')}` : field('Y');
  const names = MONTHS.map((name) => name.slice(0, 3)).join(' ');
  const month = form.namedMonth
    ? digits(number(`(instr('${names}', substr(${field('M')}, 1, 3)) + 3) / 4`))
    : two(field('M'));
  const hour =
    `CASE WHEN ${part(6)} = '' THEN ${two(part(4))} WHEN ${number(part(4))} BETWEEN 1 AND 12 ` +
    `THEN ${digits(`${number(part(4))} % 12 + CASE WHEN ${part(6)} = 'PM' THEN 12 ELSE 0 END`)} ELSE '?' END`;
  const time = `CASE WHEN instr(${text}, ':') = 0 THEN '' ELSE ' ' || ${hour} || ${part(5)} || ${part(7)} END`;
  const standard = `${year} || '-' || ${month} || '-' || ${two(field('D'))} || ${time}`;
  return `CASE WHEN ${fits(sql, clean, form.pattern)} THEN ${standard} ELSE ${clean} END`;
}

/** The date as it is written, then ` 00:00` for any time in the standard form and ` 0:00` for any other. */
export function dateShape(sql: ValueDialect, text: string): string {
  const clean = `upper(substr(${spaced(sql, text)}, 1, 60))`;
  const standard = fits(sql, clean, `.*[T ]${TIME_FORM} ?(?:[-+ZU].*)?`);
  const date = group(sql, clean, `(.*?)${TIME}`, 1);
  return `CASE WHEN instr(${text}, ':') = 0 THEN ${clean} WHEN ${standard} THEN ${date} || ' 00:00' ELSE ${date} || ' 0:00' END`;
}

export const isStandardDate = (shape: string): boolean => /^\d{4}-\d\d-\d\d( 00:00)?$/.test(shape);

const numeric = (year: string) =>
  ['/', '.', '-'].flatMap((mark) => [['DD', 'MM', year].join(mark), ['MM', 'DD', year].join(mark)]);

/** The forms that are looked for. A year of two digits is recognised only to ask for its `date_format`. */
export const KNOWN_DATE_FORMS: DateForm[] = [
  ...numeric('YYYY'),
  ...['YYYY-MM-DD', 'YYYY/MM/DD', 'YYYY.MM.DD', 'YYYYMMDD', 'DD MMM YYYY', 'MMM DD, YYYY', 'YYYY MMM DD', 'DDMMMYYYY'],
  ...numeric('YY'),
  ...['DD-MMM-YY', 'MMM DD, YY'],
].map(dateForm);
