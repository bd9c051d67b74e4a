/** Which type a column of text has, from the shapes of all its cells. */
import {
  BOOLEAN,
  DATE,
  decimal,
  DOUBLE,
  INTEGER,
  MAX_PRECISION,
  STRING,
  TIMESTAMP,
  type Type,
} from '../../expression/types';
import { FALSE_WORDS, TRUE_WORDS } from '../../sql/forms';
import { dayIn, KNOWN_DATE_FORMS } from '../forms/dates';
import { NULL_MARKS } from '../forms/detect';
import { numberEvidence, numberMatcher, type DecimalMark } from '../forms/numbers';
import { countOf, type ShapeCount } from '../forms/patterns';
import { figure, has, type Naming } from './words';

/** A column's cells by what they look like. */
export interface Cells {
  numbers: ShapeCount[];
  /** How many of the numbers end in `.0`, as whole ones do when a data frame has held them beside nulls. */
  pointZero: number;
  /** A date at midnight has no time in its shape. */
  dates: ShapeCount[];
  /** Short texts, as they are. */
  words: ShapeCount[];
  others: number;
}

export interface Typing {
  type: Type;
  evidence: string;
}

export const NULL_WORDS = [...NULL_MARKS, 'N/A', 'n/a', '#N/A', 'None'];

const MONEY =
  /(price|amount|cost|revenue|salary|balance|subtotal)$|^(amt|fee|fees|fare|premium|charge|refund|profit|wage|spend|budget|freight|usd|eur|gbp)$/;
const COUNTED = /^(cents|count|qty|quantity|units|year|centre|center|type|level)$/;
const DIGITS_AS_TEXT =
  /^(zip|zipcode|postal|postalcode|postcode|phone|telephone|mobile|fax|ean|upc|isbn|gtin|barcode|iban|ssn)$/;

export const isMoney = (naming: Naming): boolean => has(naming, MONEY) && !has(naming, COUNTED) && !naming.identifies;

/** A few bad cells do not change a column's type: they are their records' errors. */
export const areFew = (bad: number, all: number): boolean => bad * 20 <= all || (bad === 1 && all >= 10);

const all = (shapes: ShapeCount[]): number => countOf(shapes, () => true);

function exactType(shapes: string[], mark: DecimalMark, naming: Naming, whole: boolean): { type: Type; what: string } {
  const digits = (shape: string, part: number) => shape.split(mark)[part]?.replace(/\D/g, '').length ?? 0;
  const most = (part: number) => shapes.reduce((max, shape) => Math.max(max, digits(shape, part)), 0);
  const [before, scale] = [most(0), whole ? 0 : most(1)];
  if (scale === 0 && before > 18) return { type: STRING, what: 'too long for an Integer' };
  if (scale === 0 && !isMoney(naming)) return { type: INTEGER, what: 'whole numbers' };
  const places = isMoney(naming) ? Math.max(2, scale) : scale;
  if (places > 9 || before + places > MAX_PRECISION)
    return { type: DOUBLE, what: `numbers with up to ${scale} decimals` };
  const what =
    scale === 0
      ? 'whole numbers, and the name suggests money'
      : `numbers with up to ${scale} decimal${scale > 1 ? 's' : ''}`;
  return { type: decimal(before + places > 16 ? MAX_PRECISION : 18, places), what };
}

export function typeOf(cells: Cells, naming: Naming, mark: DecimalMark): Typing {
  const words = cells.words.filter(({ shape }) => !NULL_WORDS.includes(shape));
  const total = all(cells.numbers) + all(cells.dates) + all(words) + cells.others;
  if (total === 0) return { type: STRING, evidence: 'It has no values to tell a type from.' };
  const said = (count: number, what: string) =>
    `${count === total ? 'All' : `${figure(count)} of`} ${figure(total)} values are ${what}.`;
  const suits = (count: number) => count > 0 && areFew(total - count, total);

  const isIn = (list: string[]) => countOf(words, (word) => list.includes(word.toLowerCase()));
  const [yes, no] = [isIn(TRUE_WORDS), isIn(FALSE_WORDS)];
  // A column that holds nothing but F or NO is as likely a code.
  if (suits(yes + no) && ((yes > 0 && no > 0) || isIn(['true', 'false', 'yes']) > 0)) {
    return { type: BOOLEAN, evidence: said(yes + no, 'yes or no') };
  }

  const dates = cells.dates.filter(({ shape }) => KNOWN_DATE_FORMS.some((form) => dayIn(form, shape) !== undefined));
  if (suits(all(dates))) {
    const timed = dates.some(({ shape }) => shape.includes(':'));
    return { type: timed ? TIMESTAMP : DATE, evidence: said(all(dates), timed ? 'dates with a time' : 'dates') };
  }

  const matcher = numberMatcher({ mark, currency: numberEvidence(cells.numbers).currency });
  const plain = cells.numbers.filter(({ shape }) => matcher.test(shape));
  const scientific = countOf(cells.numbers, (shape) => /^-?\d([.,]\d+)?[eE][+-]?\d+$/.test(shape));
  if (!suits(all(plain) + scientific)) return { type: STRING, evidence: 'Its values are text.' };
  if (plain.some(({ shape }) => /^0\d/.test(shape)))
    return { type: STRING, evidence: 'Some values begin with 0, which a number would lose.' };
  const isWhole = countOf(plain, (shape) => shape.includes(mark)) === (naming.identifies ? cells.pointZero : 0);
  const isBare = plain.every(({ shape }) => /^-?\d+(\.\d)?$/.test(shape));
  if ((has(naming, DIGITS_AS_TEXT) && isWhole) || (naming.identifies && !(isWhole && isBare && all(plain) === total))) {
    return { type: STRING, evidence: 'Its name and its values suggest a code, not a quantity.' };
  }
  if (scientific > 0)
    return { type: DOUBLE, evidence: said(all(plain) + scientific, 'numbers, some with an exponent') };
  const { type, what } = exactType(
    plain.map(({ shape }) => shape),
    mark,
    naming,
    isWhole,
  );
  return { type, evidence: said(all(plain), what) };
}
