/**
 * The standard text form of each type, which `parse` accepts on every engine, with any spaces around it. The patterns
 * mean the same in RE2, Java and JavaScript.
 */

/** A number with at most `scale` digits after the point, not counting zeros at the end. */
export const exactNumberForm = (scale: number): string =>
  `[+-]?(?:\\d+(?:\\.\\d{0,${scale}}0*)?|\\.${scale > 0 ? `\\d{1,${scale}}0*` : '0+'})`;

export const DOUBLE_FORM = '[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d+)?';

/** There is no year 0. */
export const DATE_FORM = '(?:[1-9]\\d{3}|0[1-9]\\d\\d|00[1-9]\\d|000[1-9])-\\d\\d-\\d\\d';
export const TIME_FORM = '(?:[01]\\d|2[0-3]):[0-5]\\d(?::[0-5]\\d(?:\\.\\d{1,6}0*)?)?';
export const OFFSET_FORM = '(?:[Zz]|UTC|[+-](?:0\\d|1[0-8])(?::?[0-5]\\d)?)';

/** In any case. */
export const TRUE_WORDS = ['true', 't', 'yes', 'y', '1'];
export const FALSE_WORDS = ['false', 'f', 'no', 'n', '0'];
