import { arrayOf, BOOLEAN, INTEGER, STRING, type Type } from '../types';
import {
  ACCEPTS,
  constantOf,
  everywhere,
  typeOf,
  type Call,
  type FunctionDefinition,
  type Parameter,
} from './definition';
import { patternProblem } from './pattern';
import { javaPattern } from './spark';

const string = (name: string): Parameter => ({ name, accepts: ACCEPTS.string });
const gives = (type: Type, returns: string = type.kind) => ({ returns, result: () => type });

/** Positions are clamped first, since the engines differ before the first character and throw far past the last. */
function substring({ args: [text, start, length] }: Call): string {
  const clamp = (value: string, least: number): string =>
    `CAST(LEAST(GREATEST(${value}, ${least}), 1000000000) AS INTEGER)`;
  const from = clamp(start ?? '', 1);
  if (length === undefined) return `CASE WHEN ${start} IS NOT NULL THEN substring(${text}, ${from}) END`;
  const count = clamp(`CAST(${length} AS DECIMAL(21,0)) + LEAST(${start}, 1) - 1`, 0);
  return `CASE WHEN ${start} IS NOT NULL AND ${length} IS NOT NULL THEN substring(${text}, ${from}, ${count}) END`;
}

/** Each part carries its length, so that no two lists of values give the same text. */
const hashed = ({ args }: Call, text: string): string =>
  args.length === 1
    ? args.join()
    : args.map((arg) => `COALESCE(CAST(length(${arg}) AS ${text}) || ':' || ${arg}, '-')`).join(' || ');

export const TEXT_FUNCTIONS: FunctionDefinition[] = [
  {
    name: '||',
    help: 'Joins two texts. Null if either is.',
    parameters: [string('left side'), string('right side')],
    operator: true,
    ...gives(STRING),
    sql: everywhere(({ args: [a, b] }) => `(${a} || ${b})`),
  },
  {
    name: 'LIKE',
    help: 'Whether all of the text fits a pattern, in which % is any text and _ is one character.',
    parameters: [string('text'), string('pattern')],
    operator: true,
    ...gives(BOOLEAN),
    sql: {
      duckdb: ({ args: [text, pattern] }) => `(${text} LIKE ${pattern})`,
      spark: ({ args: [text, pattern], string: quote }) =>
        `(${text} LIKE replace(${pattern}, ${quote('\\')}, ${quote('\\\\')}))`,
    },
  },
  {
    name: 'LENGTH',
    help: 'The number of code points in a text, or of elements in an array.',
    parameters: [
      { name: 'value', accepts: { kinds: ['String', 'Array'], text: 'a String or an Array', usual: STRING } },
    ],
    ...gives(INTEGER),
    sql: {
      duckdb: ({ args: [value] }) => `length(${value})`,
      spark: ({ args: [value], exprs }) =>
        `CAST(${typeOf(exprs).kind === 'Array' ? 'array_size' : 'length'}(${value}) AS BIGINT)`,
    },
  },
  {
    name: 'UPPER',
    help: 'The text in capitals.',
    parameters: [string('text')],
    ...gives(STRING),
    // One letter gives one letter, whatever stands beside it. Spark would make SS of ß.
    sql: { duckdb: ({ args }) => `upper(${args[0]})`, spark: ({ args }) => `upper(replace(${args[0]}, 'ß', 'ẞ'))` },
  },
  {
    name: 'LOWER',
    help: 'The text in small letters.',
    parameters: [string('text')],
    ...gives(STRING),
    sql: { duckdb: ({ args }) => `lower(${args[0]})`, spark: ({ args }) => `lower(translate(${args[0]}, 'İΣ', 'iσ'))` },
  },
  {
    name: 'TRIM',
    help: 'The text without the spaces at its ends.',
    parameters: [string('text')],
    ...gives(STRING),
    sql: { duckdb: ({ args }) => `trim(${args[0]}, ' ')`, spark: ({ args }) => `trim(${args[0]})` },
  },
  {
    name: 'SUBSTRING',
    help: 'The characters from `start`, counted from 1, to the end or for `length` positions. Positions outside the text hold nothing.',
    parameters: [
      string('text'),
      { name: 'start', accepts: ACCEPTS.integer },
      { name: 'length', accepts: ACCEPTS.integer, optional: true },
    ],
    ...gives(STRING),
    sql: everywhere(substring),
  },
  {
    name: 'REPLACE',
    help: 'The text with each `old` changed to `new`. Neither is a pattern.',
    parameters: [string('text'), string('old'), string('new')],
    ...gives(STRING),
    sql: everywhere(({ args }) => `replace(${args.join(', ')})`),
  },
  {
    name: 'SPLIT',
    help: 'The parts of the text between separators, empty ones too. The separator is not a pattern; an empty one splits nothing.',
    parameters: [string('text'), string('separator')],
    ...gives(arrayOf(STRING), 'Array<String>'),
    sql: {
      duckdb: ({ args: [text, by] }) =>
        `CASE WHEN ${by} <> '' THEN string_split(${text}, ${by}) WHEN ${by} = '' AND ${text} IS NOT NULL THEN [${text}] END`,
      spark: ({ args: [text, by], string: quote }) =>
        `CASE WHEN ${by} <> '' THEN split(${text}, ${quote('\\Q')} || replace(${by}, ${quote('\\E')}, ${quote('\\E\\\\E\\Q')}) || ${quote('\\E')}, -1) WHEN ${by} = '' AND ${text} IS NOT NULL THEN array(${text}) END`,
    },
  },
  {
    name: 'MATCHES',
    help: 'Whether a regular expression is found anywhere in the text. Put ^ and $ around it to match all of the text, and (?i) first to ignore case.',
    parameters: [string('text'), { ...string('pattern'), constant: patternProblem }],
    ...gives(BOOLEAN),
    sql: {
      duckdb: ({ args: [text, pattern] }) => `regexp_matches(${text}, ${pattern})`,
      spark: ({ args: [text], exprs, string: quote }) =>
        `regexp_like(${text}, ${quote(javaPattern(constantOf(exprs, 1)))})`,
    },
  },
  {
    name: 'HASH',
    help: "The SHA-256 of a value's text, in hexadecimal. Several values are hashed together, nulls included.",
    parameters: [{ name: 'value', accepts: { ...ACCEPTS.scalar, converts: true }, repeats: true }],
    ...gives(STRING),
    sql: {
      duckdb: (call) => `sha256(${hashed(call, 'VARCHAR')})`,
      spark: (call) => `sha2(${hashed(call, 'STRING')}, 256)`,
    },
  },
];
