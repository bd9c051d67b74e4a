import { LIMITS } from '../project/limits';
import type { Name } from './syntax';
import { isName, isOpenQuote, RESERVED, spelling, tokenize, type Token } from './tokens';

/** What a text names, as far as its words tell without the grammar. */
export interface Skimmed {
  paths: Name[][];
  types: Name[];
}

const endsValue = (token?: Token): boolean =>
  token !== undefined &&
  (token.kind === 'symbol' ? token.text === ')' : spelling(token) === 'END' || !RESERVED.has(spelling(token)));

/** Whether a name that follows no dot is a keyword, a function or a Struct's field in a type, and so starts no path. */
function isGrammar(before: Token | undefined, token: Token, after: Token | undefined): boolean {
  const word = spelling(token);
  if (spelling(after) === ':') return true;
  if (token.kind === 'quoted') return false;
  if (RESERVED.has(word) || spelling(after) === '(') return true;
  if (word === 'DATE' || word === 'TIMESTAMP') return after?.kind === 'string' || isOpenQuote(after);
  return (word === 'ASC' || word === 'DESC') && endsValue(before);
}

/** Finds the names in an expression that may not parse. What follows a quote that is never closed may be text, and is left out. */
export function skim(text: string): Skimmed {
  const found: Skimmed = { paths: [], types: [] };
  const tokens = text.length > LIMITS.expressionLength ? [] : tokenize(text);
  for (const [at, token] of tokens.entries()) {
    if (isOpenQuote(token)) break;
    if (!isName(token)) continue;
    const [before, path] = [tokens[at - 1], found.paths.at(-1)];
    const follows = spelling(before);
    const name = { name: token.text, start: token.start, end: token.end };
    if (follows === '.') {
      if (path?.at(-1)?.end === tokens[at - 2]?.end) path?.push(name);
    } else if (follows === 'AS' || follows === ':' || (follows === '<' && tokens[at - 2]?.text === 'Array'))
      found.types.push(name);
    else if (!isGrammar(before, token, tokens[at + 1])) found.paths.push([name]);
  }
  return found;
}
