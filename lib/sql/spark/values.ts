import type { Type } from '../../expression/types';
import type { ValueDialect } from '../dialect';
import { DATE_FORM, DOUBLE_FORM, exactNumberForm, FALSE_WORDS, OFFSET_FORM, TIME_FORM, TRUE_WORDS } from '../forms';
import { json, type JsonParts } from '../json';

const identifier = (name: string): string => `\`${name.replaceAll('`', '``')}\``;

/** `${` never appears in a literal, so neither Spark nor a script (see `script.ts`) can take text for a variable. */
function string(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/[\\']/g, '\\$&').replace(/\p{Cc}|\$(?=\{)/gu, escape)}'`;
}

function typeName(type: Type): string {
  switch (type.kind) {
    case 'String':
    case 'Null':
    case 'Unknown':
      return 'STRING';
    case 'Integer':
      return 'BIGINT';
    case 'Double':
    case 'Boolean':
    case 'Date':
    case 'Timestamp':
      return type.kind.toUpperCase();
    case 'Decimal':
      return `DECIMAL(${type.precision},${type.scale})`;
    case 'Array':
      return `ARRAY<${typeName(type.element)}>`;
    case 'Struct':
      return `STRUCT<${type.fields.map((field, index) => `f${index}: ${typeName(field.type)}`).join(', ')}>`;
  }
}

/** Computes `value` once for `use`, which reads it as `name`. */
export const withValue = (value: string, name: string, use: string): string =>
  `transform(array(${value}), ${name} -> ${use})[0]`;

/** In Java, `$` would also match before a last line break. */
export const matchesWhole = (text: string, pattern: string): string =>
  `regexp_like(${text}, ${string(`^(?:${pattern})\\z`)})`;

const fits = (text: string, form: string): string => matchesWhole(text, ` *(?:${form}) *`);

const INSTANT_PARTS = '^ *(.{10})(?:.(\\d\\d:\\d\\d)(?::(\\d\\d(?:\\.\\d{1,6})?)0*)?)? ?(?:([+-]\\d\\d):?(\\d\\d)?)?.*';

/** Spark's cast wants seconds before an offset, and knows no offset past 18:00. */
function parseInstant(text: string): string {
  const part = (group: number, otherwise: string) =>
    `coalesce(nullif(regexp_extract(${text}, ${string(INSTANT_PARTS)}, ${group}), ''), '${otherwise}')`;
  const local = `try_cast(concat(${part(1, '')}, ' ', ${part(2, '00:00')}, ':', ${part(3, '00')}) AS TIMESTAMP)`;
  const minutes = `CAST(left(${part(4, '+00')}, 1) || ${part(5, '00')} AS INT)`;
  const offset = `make_dt_interval(0, CAST(${part(4, '+00')} AS INT), ${minutes})`;
  const plain = `${DATE_FORM}[T ](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?Z?`;
  return (
    `CASE WHEN ${matchesWhole(text, plain)} THEN try_cast(${text} AS TIMESTAMP) ` +
    `WHEN ${fits(text, `${DATE_FORM}(?:[Tt ]${TIME_FORM}(?: ?${OFFSET_FORM})?)?`)} THEN ${local} - ${offset} END`
  );
}

export const dateAtMidnight = (instant: string): string =>
  withValue(instant, 'instant', `CASE WHEN instant = date_trunc('day', instant) THEN CAST(instant AS DATE) END`);

export const finite = (value: string): string => `CASE WHEN abs(${value}) < double('inf') THEN ${value} END`;

/** Spark's casts round and guess, so they only see text that a pattern has let through. */
function parse(text: string, type: Type): string {
  switch (type.kind) {
    case 'Integer': {
      const value = `try_cast(try_cast(${text} AS DECIMAL(19,0)) AS BIGINT)`;
      return `CASE WHEN ${fits(text, exactNumberForm(0))} THEN ${value} END`;
    }
    case 'Decimal':
      return `CASE WHEN ${fits(text, exactNumberForm(type.scale))} THEN try_cast(${text} AS ${typeName(type)}) END`;
    case 'Double':
      return `CASE WHEN ${fits(text, DOUBLE_FORM)} THEN ${finite(`try_cast(${text} AS DOUBLE)`)} END`;
    case 'Boolean': {
      const among = (words: string[]) => `lower(trim(${text})) IN (${words.map(string).join(', ')})`;
      return `CASE WHEN ${among(TRUE_WORDS)} THEN true WHEN ${among(FALSE_WORDS)} THEN false END`;
    }
    case 'Date':
      return (
        `CASE WHEN ${matchesWhole(text, DATE_FORM)} THEN try_cast(${text} AS DATE) ` +
        `ELSE ${dateAtMidnight(parseInstant(text))} END`
      );
    case 'Timestamp':
      return parseInstant(text);
    default:
      return text;
  }
}

/** A Double's fewest digits that read back as it, with an exponent. Java 17 prints 2e23 as 1.9999999999999998E23. */
export function shortestDigits(value: string): string {
  const digits = (count: number) => `format_string('%.${count - 1}e', ${value})`;
  const ifEnough = (count: number) => `WHEN try_cast(${digits(count)} AS DOUBLE) = ${value} THEN ${digits(count)}`;
  return `CASE ${ifEnough(15)} ${ifEnough(16)} WHEN ${value} IS NOT NULL THEN ${digits(17)} END`;
}

function formatDouble(value: string): string {
  const plain = `regexp_replace(CAST(try_cast(digits AS DECIMAL(38,21)) AS STRING), ${string('\\.?0+$')}, '')`;
  const text =
    `CASE WHEN ${value} = 0 THEN '0' WHEN abs(${value}) >= 1e-4 AND abs(${value}) < 1e16 THEN ${plain} ` +
    `ELSE regexp_replace(digits, ${string('\\.?0*e')}, 'e') END`;
  return withValue(shortestDigits(value), 'digits', text);
}

const JSON_PARTS: JsonParts = {
  string,
  format,
  quote: (text) =>
    `CASE WHEN ${text} IS NOT NULL THEN ${withValue(`to_json(array(${text}))`, 'quoted', 'substr(quoted, 2, length(quoted) - 2)')} END`,
  joined: (array, item, text) => `array_join(transform(${array}, ${item} -> ${text}), ',')`,
  field: (struct, index) => `${struct}.f${index}`,
};

function format(value: string, type: Type): string {
  switch (type.kind) {
    case 'String':
      return value;
    case 'Double':
      return formatDouble(value);
    case 'Timestamp':
      return `(replace(CAST(${value} AS STRING), ' ', 'T') || 'Z')`;
    case 'Array':
    case 'Struct':
      return json(JSON_PARTS, value, type);
    default:
      return `CAST(${value} AS STRING)`;
  }
}

export const sparkValues: ValueDialect = { name: 'spark', identifier, string, type: typeName, parse, format };
