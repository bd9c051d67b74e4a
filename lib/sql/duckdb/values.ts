import type { Type } from '../../expression/types';
import type { ValueDialect } from '../dialect';
import { DOUBLE_FORM, exactNumberForm, FALSE_WORDS, OFFSET_FORM, TIME_FORM, DATE_FORM, TRUE_WORDS } from '../forms';
import { json, type JsonParts } from '../json';

const identifier = (name: string): string => `"${name.replaceAll('"', '""')}"`;

function string(text: string): string {
  const pieces = text.split('\0').map((piece) => `'${piece.replaceAll("'", "''")}'`);
  // A NUL would end the statement's text.
  return pieces.length === 1 ? pieces.join('') : `(${pieces.join(' || chr(0) || ')})`;
}

function typeName(type: Type): string {
  switch (type.kind) {
    case 'String':
    case 'Null':
    case 'Unknown':
      return 'VARCHAR';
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
      return `${typeName(type.element)}[]`;
    case 'Struct':
      return `STRUCT(${type.fields.map((field, index) => `f${index} ${typeName(field.type)}`).join(', ')})`;
  }
}

const fits = (text: string, form: string): string => `regexp_full_match(${text}, ' *(?:${form}) *')`;

/**
 * DuckDB's casts round and guess, so they only see text that a pattern has let through. Patterns are slow, though,
 * and a value that prints as the text it came from needs none.
 */
function roundTrip(text: string, type: string): { holds: string; value: string } {
  const value = `TRY_CAST(${text} AS ${type})`;
  return { holds: `CAST(${value} AS VARCHAR) = ${text}`, value };
}

function parseExact(text: string, type: Type): string {
  const scale = type.kind === 'Decimal' ? type.scale : 0;
  const name = typeName(type);
  // Decimals of more than 18 digits take several times as long to read.
  const narrow = type.kind === 'Decimal' && type.precision > 18 && scale < 18 ? `DECIMAL(18,${scale})` : name;
  const quick = roundTrip(text, narrow);
  return (
    `CASE WHEN ${quick.holds} THEN CAST(${quick.value} AS ${name}) ` +
    `WHEN ${fits(text, exactNumberForm(scale))} THEN TRY_CAST(${text} AS ${name}) END`
  );
}

/** A cast to TIMESTAMP drops an offset, and TIMESTAMPTZ needs an extension that the WASM build lacks. */
function parseInstant(text: string): string {
  const part = (pattern: string) => `regexp_extract(${text}, '${pattern}', 1)`;
  const day = `TRY_CAST(${part('(\\d{4}-\\d\\d-\\d\\d)')} AS DATE)`;
  const count = (pattern: string) => `coalesce(TRY_CAST(${part(pattern)} AS BIGINT), 0)`;
  const minutes = `${count('\\d[Tt ](\\d\\d):')} * 60 + ${count('\\d[Tt ]\\d\\d:(\\d\\d)')}`;
  const seconds = count('\\d[Tt ]\\d\\d:\\d\\d:(\\d\\d)');
  const micros = `CAST(rpad(${part('\\.(\\d{1,6})')}, 6, '0') AS BIGINT)`;
  const offset =
    `CASE ${part(':.*([+-])')} WHEN '-' THEN -1 ELSE 1 END * ` +
    `(${count(':.*[+-](\\d\\d)')} * 60 + ${count(':.*[+-]\\d\\d:?(\\d\\d)')})`;
  const instant = `${day} + to_microseconds(((${minutes} - ${offset}) * 60 + ${seconds}) * 1000000 + ${micros})`;
  const plain = `${DATE_FORM}[T ](?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d{1,6})?Z?`;
  return (
    `CASE WHEN regexp_full_match(${text}, '${plain}') THEN TRY_CAST(${text} AS TIMESTAMP) ` +
    `WHEN ${fits(text, `${DATE_FORM}(?:[Tt ]${TIME_FORM}(?: ?${OFFSET_FORM})?)?`)} THEN ${instant} END`
  );
}

function parse(text: string, type: Type): string {
  switch (type.kind) {
    case 'Integer':
    case 'Decimal':
      return parseExact(text, type);
    case 'Double': {
      const value = `TRY_CAST(${text} AS DOUBLE)`;
      return `CASE WHEN ${fits(text, DOUBLE_FORM)} AND isfinite(${value}) THEN ${value} END`;
    }
    case 'Boolean': {
      const among = (words: string[]) => `lower(trim(${text}, ' ')) IN (${words.map(string).join(', ')})`;
      return (
        `CASE WHEN ${text} = 'true' THEN true WHEN ${text} = 'false' THEN false ` +
        `WHEN ${among(TRUE_WORDS)} THEN true WHEN ${among(FALSE_WORDS)} THEN false END`
      );
    }
    case 'Date': {
      const quick = roundTrip(text, 'DATE');
      const midnight = `list_transform([${parseInstant(text)}], lambda t: CASE WHEN t = CAST(t AS DATE) THEN CAST(t AS DATE) END)[1]`;
      return `CASE WHEN strlen(${text}) = 10 AND ${quick.holds} THEN ${quick.value} WHEN ${text} IS NOT NULL THEN ${midnight} END`;
    }
    case 'Timestamp':
      return parseInstant(text);
    default:
      return text;
  }
}

/** The WASM build has no JSON functions. */
function jsonString(text: string): string {
  const plain = `replace(replace(${text}, '\\', '\\\\'), '"', '\\"')`;
  let escaped = plain;
  for (let code = 0; code < 32; code++) {
    escaped = `replace(${escaped}, chr(${code}), '${JSON.stringify(String.fromCharCode(code)).slice(1, -1)}')`;
  }
  return `'"' || CASE WHEN regexp_matches(${text}, '[\\x00-\\x1f]') THEN ${escaped} ELSE ${plain} END || '"'`;
}

const JSON_PARTS: JsonParts = {
  string,
  format,
  quote: jsonString,
  joined: (array, item, text) =>
    `coalesce(list_aggregate(list_transform(${array}, lambda ${item}: ${text}), 'string_agg', ','), '')`,
  field: (struct, index) => `struct_extract(${struct}, 'f${index}')`,
};

function format(value: string, type: Type): string {
  const text = `CAST(${value} AS VARCHAR)`;
  switch (type.kind) {
    case 'String':
      return value;
    case 'Decimal':
      // With no room for a whole digit DuckDB prints .5
      return type.precision === type.scale ? `replace(${text}, '.', '0.')` : text;
    case 'Double':
      return `CASE WHEN ${value} = 0 THEN '0' ELSE regexp_replace(${text}, '\\.0$', '') END`;
    case 'Timestamp':
      return `(replace(${text}, ' ', 'T') || 'Z')`;
    case 'Array':
    case 'Struct':
      return json(JSON_PARTS, value, type);
    default:
      return text;
  }
}

export const duckdbValues: ValueDialect = { name: 'duckdb', identifier, string, type: typeName, parse, format };
