import type { FunctionDefinition } from '../../expression/functions/definition';
import { FUNCTIONS, namedFunctions, signatureOf } from '../../expression/functions/table';
import { TIME_UNITS } from '../../expression/functions/time';
import { isName, isOpenQuote, quoteName, quoteString, spelling, tokenize, type Token } from '../../expression/tokens';
import type { Range } from '../../project/places';
import { memberAt, type Member } from './members';
import type { Suggestion, Suggestions } from './suggestion';

const keywords = (list: string): Suggestion[] => list.split(', ').map((label) => ({ label, kind: 'keyword' }));
const OPENERS = [
  ...keywords('CASE WHEN, NOT, TRUE, FALSE, NULL'),
  { label: 'CAST', kind: 'function', text: 'CAST(', after: ' AS )', detail: 'CAST(value AS Type)' } as const,
];
const JOINERS = keywords('AND, OR, IS NULL, IS NOT NULL, IN, NOT IN, BETWEEN, LIKE, WHEN, THEN, ELSE, END, AS');
/** The words after which a value comes. */
const BEFORE_VALUE = /^(AND|OR|NOT|IN|BETWEEN|LIKE|CASE|WHEN|THEN|ELSE)$/i;

/** The word, quoted name or string that the caret is in or at the end of, and the tokens before it. */
export function wordAt(text: string, offset: number): Range & { before: Token[]; inString: boolean } {
  const tokens = tokenize(text);
  const word = tokens.find(
    (token) => token.start < offset && (isOpenQuote(token) || (offset <= token.end && token.kind !== 'symbol')),
  );
  const start = word?.start ?? offset;
  const before = tokens.filter((token) => token.end <= start);
  return { start, end: Math.max(offset, word?.end ?? 0), before, inString: word !== undefined && text[start] === "'" };
}

/** The names of the path with which the tokens end. */
function pathEnding(tokens: Token[]): string[] {
  const names: string[] = [];
  for (let at = tokens.length - 1; isName(tokens[at]); at -= 2) {
    names.unshift(tokens[at]?.text ?? '');
    if (spelling(tokens[at - 1]) !== '.') break;
  }
  return names;
}

/** The innermost bracket that is still open, and how many commas follow it. */
function openBracket(tokens: Token[]): { at: number; commas: number } | undefined {
  const open: { at: number; commas: number }[] = [];
  tokens.forEach((token, at) => {
    const inner = open.at(-1);
    if (spelling(token) === '(') open.push({ at, commas: 0 });
    else if (spelling(token) === ')') open.pop();
    else if (spelling(token) === ',' && inner) inner.commas += 1;
  });
  return open.at(-1);
}

/** The function whose arguments the caret is among, and which of its parameters that is. */
export function callAt(
  text: string,
  offset: number,
): { definition: FunctionDefinition; parameter: number } | undefined {
  const { before } = wordAt(text, offset);
  const bracket = openBracket(before);
  const definition = bracket && FUNCTIONS.get(spelling(before[bracket.at - 1]));
  if (!bracket || !definition || definition.operator) return undefined;
  return { definition, parameter: Math.min(bracket.commas, definition.parameters.length - 1) };
}

/** The allowed values of what is being compared: after `status =`, or within `status IN (`. */
function comparedValues(scope: Member[], before: Token[]): Suggestion[] {
  const bracket = openBracket(before);
  const listed = bracket && spelling(before[bracket.at - 1]) === 'IN';
  if (!listed && !['=', '!=', '<>'].includes(spelling(before.at(-1)))) return [];
  const left = before.slice(0, listed ? bracket.at - 1 : -1);
  const member = memberAt(scope, pathEnding(spelling(left.at(-1)) === 'NOT' ? left.slice(0, -1) : left));
  const bare = member?.type && ['Integer', 'Decimal', 'Double', 'Boolean'].includes(member.type.kind);
  return (member?.allowedValues ?? []).map((value) => ({
    label: bare ? value : quoteString(value),
    kind: 'value',
    detail: 'allowed value',
  }));
}

function suggestMember(member: Member, prefix = ''): Suggestion {
  const label = prefix + quoteName(member.name);
  const { detail, help } = member;
  return member.type
    ? { label, kind: 'field', detail, help }
    : { label, kind: 'path', detail, help, text: `${label}.`, continues: true };
}

/** What lies behind the paths in scope, and one hop further, so that a field is found without knowing the way to it. */
function fieldsBehind(members: Member[], prefix = ''): Suggestion[] {
  const paths = members.filter(
    (member) => member.reach === 'traversed' || (prefix === '' && member.reach === 'untraversed'),
  );
  return paths.flatMap((path) => {
    const [inner, deeper] = [path.members(), `${prefix}${quoteName(path.name)}.`];
    return [
      ...inner.filter((member) => member.type).map((member) => suggestMember(member, deeper)),
      ...fieldsBehind(inner, deeper),
    ];
  });
}

const FUNCTION_SUGGESTIONS = namedFunctions().map((each): Suggestion => ({
  label: each.name,
  kind: 'function',
  text: `${each.name}(`,
  after: ')',
  detail: signatureOf(each),
  help: each.help,
}));

interface ExpressionSetting {
  scope: Member[];
  types(): Suggestion[];
  /** Whether ASC or DESC may follow. */
  ordering: boolean;
}

export function completeExpression(
  text: string,
  offset: number,
  { scope, types, ordering }: ExpressionSetting,
): Suggestions {
  const { start, end, before, inString } = wordAt(text, offset);
  const offer = (items: Suggestion[]): Suggestions => ({ start, end, items });
  const last = before.at(-1);
  if (/^\d/.test(text.slice(start, end))) return offer([]);
  if (spelling(last) === '.')
    return offer(
      (memberAt(scope, pathEnding(before.slice(0, -1)))?.members() ?? []).map((member) => suggestMember(member)),
    );
  if (spelling(last) === 'AS') return offer(types());
  if (spelling(last) === 'IS') return offer(keywords('NULL, NOT NULL'));
  const afterValue =
    last !== undefined && (last.kind === 'symbol' ? last.text === ')' : !BEFORE_VALUE.test(spelling(last)));
  if (afterValue) return offer(inString ? [] : [...(ordering ? keywords('ASC, DESC') : []), ...JOINERS]);

  const call = callAt(text, offset);
  const wantsUnit = call?.definition.parameters[call.parameter]?.name === 'unit';
  if (wantsUnit) return offer(TIME_UNITS.map((unit) => ({ label: quoteString(unit), kind: 'value' })));
  const values = comparedValues(scope, before);
  if (inString) return offer(values);
  return offer([
    ...values,
    ...scope.map((member) => suggestMember(member)),
    ...fieldsBehind(scope),
    ...FUNCTION_SUGGESTIONS,
    ...OPENERS,
  ]);
}

/** Completes a way along relationships, such as a TRAVERSE step's path. */
export function completePath(text: string, offset: number, scope: Member[]): Suggestions {
  const { start, end, before } = wordAt(text, offset);
  const members = before.length === 0 ? scope : (memberAt(scope, pathEnding(before.slice(0, -1)))?.members() ?? []);
  const hops = members.filter((member) => member.reach === 'traversed' || member.reach === 'untraversed');
  return {
    start,
    end,
    items: hops.map(({ name, hop, help }) => ({ label: quoteName(name), kind: 'path', detail: hop, help })),
  };
}
