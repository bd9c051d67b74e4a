/** Decides how a table's numbers, dates and nulls are written, from the shapes of all its cells. Pure. */
import { Refusal } from '../../engine/refusal';
import { digitsOf, isNumeric, isTemporal, type Type } from '../../expression/types';
import type { ReadOptions } from '../../project/schema/binding';
import { dateForm, dayIn, isStandardDate, KNOWN_DATE_FORMS, type DateForm } from './dates';
import { numberEvidence, type DecimalMark, type NumberEvidence } from './numbers';
import { countOf, type ShapeCount } from './patterns';
import { statedForms, type Forms } from './standard';

export interface SurveyedColumn {
  name: string;
  type: Type;
  shapes: ShapeCount[];
}

/** What programs write for null. Looser words, such as n/a, are errors until `null_values` lists them. */
export const NULL_MARKS = ['NULL', 'null', 'Null', '\\N', 'NA'];

/** The marks that shapes hold. */
function nullMarksIn(columns: SurveyedColumn[]): string[] {
  const has = (mark: string) => columns.some(({ shapes }) => shapes.some(({ shape }) => shape === mark));
  return NULL_MARKS.filter(has);
}

const sum = (counts: number[]): number => counts.reduce((total, count) => total + count, 0);

/** A column that allows two readings, and the option that settles it. */
export class Ambiguity extends Refusal {
  constructor(
    file: string,
    readonly column: string,
    problem: string,
    readonly option: 'date_format' | 'decimal_mark',
    readonly choices: string[],
  ) {
    const either = choices.map((choice) => `"${choice}"`).join(' or ');
    super(
      'AMBIGUOUS_FORMAT',
      `${file}: in column "${column}", ${problem}. Set the binding's option \`${option}\` to ${either}.`,
    );
  }
}

export function detectMark(file: string, columns: SurveyedColumn[], delimiter?: string): DecimalMark {
  const seen = columns.map((column) => ({ ...column, ...numberEvidence(column.shapes) }));
  const total = (key: Exclude<keyof NumberEvidence, 'currency'>, among = seen) =>
    sum(among.map((column) => column[key]));
  const [comma, point] = [total('comma'), total('point')];
  // Semicolons are what spreadsheets separate with where the comma is taken.
  const suspect = delimiter === ';';
  if (comma > point) {
    const showing = seen.filter((column) => column.comma > 0);
    const many = (comma + total('eitherComma', showing)) * 10 > total('numbers', showing);
    if (many && (comma > 1 || suspect || total('eitherPoint') === 0)) return ',';
    if (suspect && point === 0 && total('eitherPoint') <= comma * 10) return ',';
  }
  if (point > comma || !suspect) return '.';
  const coarse = (type: Type) => type.kind !== 'Double' && digitsOf(type).scale < 3;
  const unclear = seen.find((column) => column.eitherComma > 0 || (column.eitherPoint > 1 && coarse(column.type)));
  if (!unclear) return '.';
  const example = unclear.eitherComma > 0 ? '1,234' : '1.234';
  throw new Ambiguity(file, unclear.name, `numbers like ${example} may have a fraction or thousands`, 'decimal_mark', [
    ',',
    '.',
  ]);
}

const fitting = (form: DateForm, shapes: ShapeCount[]): number =>
  countOf(shapes, (shape) => !isStandardDate(shape) && dayIn(form, shape) !== undefined);

/** The form that most of a column's dates have, if that is not the standard one. */
function likeliestDateForm(shapes: ShapeCount[], stated?: DateForm): DateForm | undefined {
  const own = countOf(shapes, (shape) => isStandardDate(shape) || stated?.matcher.test(shape) === true);
  const counts = KNOWN_DATE_FORMS.map((form) => fitting(form, shapes));
  const most = Math.max(...counts);
  return most > own ? KNOWN_DATE_FORMS[counts.indexOf(most)] : stated;
}

const isReversible = (form: DateForm): boolean => !form.namedMonth && form.order[0] !== 'Y';

/** A known form with day and month the other way round, if the order is in doubt. */
function mirror(form: DateForm): DateForm | undefined {
  if (!isReversible(form)) return undefined;
  return dateForm(form.format.replace(/DD|MM/g, (field) => (field === 'DD' ? 'MM' : 'DD')));
}

/** A file has one order of day and month, so each column's dates speak for the others. */
function detectDates(file: string, columns: SurveyedColumn[], stated?: DateForm): (DateForm | undefined)[] {
  const forms = columns.map(({ type, shapes }) => (isTemporal(type) ? likeliestDateForm(shapes, stated) : undefined));
  const open = columns.flatMap((column, index) => {
    const form = forms[index];
    if (!form || form === stated) return [];
    const other = mirror(form);
    if (form.shortYear) {
      const choices = other ? [form.format, other.format] : [form.format];
      throw new Ambiguity(
        file,
        column.name,
        'years have two digits (69 to 99 would mean the 1900s)',
        'date_format',
        choices,
      );
    }
    if (!other) return [];
    const [dayFirst, monthFirst] = form.order === 'DMY' ? [form, other] : [other, form];
    const only = (one: DateForm, two: DateForm) =>
      countOf(column.shapes, (shape) => dayIn(one, shape) !== undefined && dayIn(two, shape) === undefined);
    const twofold = column.shapes.filter(({ shape }) => (dayIn(form, shape) ?? NaN) - (dayIn(other, shape) ?? NaN));
    return [
      {
        index,
        column,
        dayFirst,
        monthFirst,
        days: only(dayFirst, monthFirst),
        months: only(monthFirst, dayFirst),
        twofold,
      },
    ];
  });

  const [days, months] = [sum(open.map((one) => one.days)), sum(open.map((one) => one.months))];
  const told = stated && isReversible(stated) ? stated.order === 'DMY' : undefined;
  const dayFirst = told ?? days >= months;
  const [pro, contra] = dayFirst ? [days, months] : [months, days];
  const doubted = sum(open.flatMap((one) => one.twofold.map(({ count }) => count)));
  for (const one of open) {
    // One mistyped date among hundreds must not turn all the others round.
    const settled = told !== undefined || (pro > contra * 2 && pro * 100 > doubted);
    const contrary = dayFirst ? one.months > one.days : one.days > one.months;
    const [example] = one.twofold;
    if (example && (!settled || (contrary && one.days + one.months > 1))) {
      const problem = `dates such as ${example.shape.split(' ')[0]} fit both day/month and month/day`;
      throw new Ambiguity(file, one.column.name, problem, 'date_format', [one.dayFirst.format, one.monthFirst.format]);
    }
    forms[one.index] = dayFirst ? one.dayFirst : one.monthFirst;
  }
  return forms;
}

/** `options` are those stated, and the delimiter. `textual` says that the format has no null of its own. */
export function detectForms(file: string, columns: SurveyedColumn[], options: ReadOptions, textual: boolean): Forms {
  const stated = statedForms(columns, options);
  const numeric = columns.filter(({ type }) => isNumeric(type));
  const mark = options.decimal_mark ?? detectMark(file, numeric, options.delimiter);
  const dates = detectDates(
    file,
    columns,
    options.date_format === undefined ? undefined : dateForm(options.date_format),
  );
  const marks = options.null_values === undefined && textual ? nullMarksIn(columns) : [];

  const forms = columns.map(({ type, shapes }, index) => {
    // NA is also Namibia and North America, so in text it stays text.
    const nulls = options.null_values ?? marks.filter((word) => word !== 'NA' || type.kind !== 'String');
    if (!isNumeric(type)) return { nulls, date: dates[index] };
    const { currency, dressed, point, comma } = numberEvidence(shapes);
    // In a column that goes against the file's mark, taking the other mark for thousands would misread it.
    const contrary = options.decimal_mark === undefined && (mark === '.' ? comma > point : point > comma && point > 1);
    return { nulls, number: !contrary && (mark === ',' || dressed > 0) ? { mark, currency } : undefined };
  });
  const date = dates.find((form) => form && isReversible(form)) ?? dates.find((form) => form);
  return {
    columns: forms,
    options: {
      ...(numeric.length > 0 && { decimal_mark: mark }),
      ...(date && { date_format: date.format }),
      ...(marks.length > 0 && { null_values: marks }),
      ...stated.options,
    },
  };
}

/** Whether cells that could not be read are worth a survey of the whole table. */
export function hintsAtForms({ type, shapes }: SurveyedColumn, options: ReadOptions): boolean {
  if (options.null_values === undefined && shapes.some(({ shape }) => NULL_MARKS.includes(shape))) return true;
  if (isTemporal(type)) return KNOWN_DATE_FORMS.some((form) => fitting(form, shapes) > 0);
  if (!isNumeric(type)) return false;
  const { comma, dressed, eitherPoint } = numberEvidence(shapes);
  return comma + dressed > 0 || (eitherPoint > 0 && options.delimiter === ';');
}
