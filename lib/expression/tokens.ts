import type { Range } from '../project/places';

export interface Token extends Range {
  kind: 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'invalid' | 'end';
  /** For a string or a quoted name, the text between the quotes. */
  text: string;
}

/** The words of the grammar. They are read in any case; a name that is one of them needs double quotes. */
export const RESERVED = new Set(
  'AND OR NOT IS NULL IN BETWEEN LIKE CASE WHEN THEN ELSE END CAST AS TRUE FALSE'.split(' '),
);

const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_]*/u;
const TOKEN = new RegExp(
  String.raw`(${WORD.source})|((?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?)|'((?:[^']|'')*)'(?!')|"((?:[^"]|"")*)"(?!")|(<>|!=|<=|>=|\|\||[-+*/%=<>(),.:])|\S`,
  'gu',
);

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  for (const match of text.matchAll(TOKEN)) {
    const [whole, word, number, string, quoted, symbol] = match;
    const range = { start: match.index, end: match.index + whole.length };
    if (string !== undefined) tokens.push({ ...range, kind: 'string', text: string.replaceAll("''", "'") });
    else if (quoted !== undefined) tokens.push({ ...range, kind: 'quoted', text: quoted.replaceAll('""', '"') });
    else
      tokens.push({ ...range, kind: word ? 'word' : number ? 'number' : symbol ? 'symbol' : 'invalid', text: whole });
  }
  return tokens;
}

export const isName = (token?: Token): boolean => token?.kind === 'word' || token?.kind === 'quoted';
export const isOpenQuote = (token?: Token): boolean => token?.kind === 'invalid' && `'"`.includes(token.text);

/** A word or a symbol in capitals. Any other token has no spelling. */
export const spelling = (token?: Token): string =>
  token?.kind === 'word' || token?.kind === 'symbol' ? token.text.toUpperCase() : '';

const PLAIN = new RegExp(`^${WORD.source}$`, 'u');

/** A name as an expression must spell it. */
export const quoteName = (name: string): string =>
  PLAIN.test(name) && !RESERVED.has(name.toUpperCase()) ? name : `"${name.replaceAll('"', '""')}"`;

export const quotePath = (names: readonly string[]): string => names.map(quoteName).join('.');
export const quoteString = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export interface SyntaxProblem extends Range {
  message: string;
  /** Whether the text is past a limit, rather than wrong. */
  limit?: boolean;
}

/** Unwinds a parser to its entry point. It never leaves `parseWith`. */
class Stop extends Error {
  constructor(readonly problem: SyntaxProblem) {
    super(problem.message);
  }
}

/** A parser's place in the tokens. */
export class Cursor {
  private at = 0;
  private readonly tokens: Token[];
  private readonly last: Token;

  constructor(text: string) {
    this.tokens = tokenize(text);
    this.last = { kind: 'end', text: '', start: text.length, end: text.length };
  }

  peek(ahead = 0): Token {
    return this.tokens[this.at + ahead] ?? this.last;
  }

  next(): Token {
    return this.tokens[this.at++] ?? this.last;
  }

  /** Where the last token that was taken ends. */
  get end(): number {
    return this.tokens[this.at - 1]?.end ?? 0;
  }

  /** Whether a word or symbol comes next. */
  sees(text: string, ahead = 0): boolean {
    return spelling(this.peek(ahead)) === text;
  }

  takes(text: string): boolean {
    if (!this.sees(text)) return false;
    this.at += 1;
    return true;
  }

  expect(text: string): void {
    if (!this.takes(text)) this.wanted(`"${text}"`);
  }

  wanted(what: string): never {
    const token = this.peek();
    if (token.kind === 'end') this.fail(`Expected ${what} at the end.`, this.tokens.at(-1) ?? token);
    if (isOpenQuote(token)) this.fail('This quote is never closed.', token);
    this.fail(`Expected ${what}, not "${token.text}".`, token);
  }

  fail(message: string, { start, end }: Range, limit = false): never {
    throw new Stop({ message, start, end, limit });
  }
}

export type Parsed<T> = { value: T; problem?: undefined } | { value?: undefined; problem: SyntaxProblem };

/** Runs a parser over all of a text. */
export function parseWith<T>(text: string, maxLength: number, parser: (cursor: Cursor) => T): Parsed<T> {
  if (text.length > maxLength)
    return { problem: { message: `This may have at most ${maxLength} characters.`, start: 0, end: 1, limit: true } };
  const cursor = new Cursor(text);
  try {
    const value = parser(cursor);
    if (cursor.peek().kind !== 'end') cursor.wanted('an operator or the end');
    return { value };
  } catch (error) {
    if (error instanceof Stop) return { problem: error.problem };
    throw error;
  }
}
