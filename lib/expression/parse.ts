import { LIMITS } from '../project/limits';
import type { Name, Syntax } from './syntax';
import { isName, parseWith, RESERVED, type Cursor, type Parsed } from './tokens';
import { readType } from './type-syntax';
import type { Arithmetic, Comparison } from './typed';

const COMPARISONS: Record<string, Comparison> = {
  '=': '=',
  '<>': '<>',
  '!=': '<>',
  '<': '<',
  '<=': '<=',
  '>': '>',
  '>=': '>=',
};

function deeper(cursor: Cursor, depth: number): number {
  if (depth < LIMITS.expressionDepth) return depth + 1;
  cursor.fail(
    `An expression may be nested at most ${LIMITS.expressionDepth} levels deep. Split it with a DERIVE step.`,
    cursor.peek(),
    true,
  );
}

function readPath(cursor: Cursor): Name[] {
  const parts: Name[] = [];
  do {
    if (!isName(cursor.peek())) cursor.wanted('a name');
    const { text, start, end } = cursor.next();
    parts.push({ name: text, start, end });
  } while (cursor.takes('.'));
  return parts;
}

function readList(cursor: Cursor, depth: number): Syntax[] {
  const items: Syntax[] = [];
  do items.push(readExpression(cursor, depth));
  while (cursor.takes(','));
  cursor.expect(')');
  return items;
}

function readCase(cursor: Cursor, depth: number, start: number): Syntax {
  const subject = cursor.sees('WHEN') ? undefined : readExpression(cursor, depth);
  const branches: { when: Syntax; then: Syntax }[] = [];
  do {
    cursor.expect('WHEN');
    const when = readExpression(cursor, depth);
    cursor.expect('THEN');
    branches.push({ when, then: readExpression(cursor, depth) });
  } while (cursor.sees('WHEN'));
  const otherwise = cursor.takes('ELSE') ? readExpression(cursor, depth) : undefined;
  cursor.expect('END');
  return { kind: 'case', subject, branches, otherwise, start, end: cursor.end };
}

function readWord(cursor: Cursor, depth: number): Syntax {
  const token = cursor.peek();
  const { start, end } = token;
  const word = token.text.toUpperCase();
  if (cursor.takes('NULL')) return { kind: 'null', start, end };
  if (cursor.takes('TRUE') || cursor.takes('FALSE')) return { kind: 'boolean', text: word.toLowerCase(), start, end };
  if (cursor.takes('CASE')) return readCase(cursor, depth, start);
  if (cursor.takes('CAST')) {
    cursor.expect('(');
    const operand = readExpression(cursor, depth);
    cursor.expect('AS');
    const type = readType(cursor);
    cursor.expect(')');
    return { kind: 'cast', operand, type, start, end: cursor.end };
  }
  if (RESERVED.has(word))
    cursor.fail(`Expected a value, not ${word}. If this is a field, write "${token.text}" in double quotes.`, token);
  if (cursor.peek(1).kind === 'string' && (cursor.takes('DATE') || cursor.takes('TIMESTAMP'))) {
    return { kind: word === 'DATE' ? 'date' : 'timestamp', text: cursor.next().text, start, end: cursor.end };
  }
  if (!cursor.sees('(', 1)) return { kind: 'path', parts: readPath(cursor), start, end: cursor.end };
  cursor.next();
  cursor.next();
  const args = cursor.takes(')') ? [] : readList(cursor, depth);
  return { kind: 'call', callee: { name: word, start, end }, args, start, end: cursor.end };
}

function readPrimary(cursor: Cursor, depth: number): Syntax {
  const { kind, start } = cursor.peek();
  if (kind === 'word') return readWord(cursor, depth);
  if (kind === 'quoted') return { kind: 'path', parts: readPath(cursor), start, end: cursor.end };
  if (kind === 'number' || kind === 'string') return { kind, text: cursor.next().text, start, end: cursor.end };
  if (cursor.takes('+')) return readPrimary(cursor, deeper(cursor, depth));
  if (cursor.takes('-')) {
    if (cursor.sees('-') && cursor.peek().start === cursor.end)
      cursor.fail('An expression has no -- comments. Use # in the YAML.', cursor.peek());
    if (cursor.peek().kind === 'number')
      return { kind: 'number', text: `-${cursor.next().text}`, start, end: cursor.end };
    return { kind: 'negate', operand: readPrimary(cursor, deeper(cursor, depth)), start, end: cursor.end };
  }
  if (!cursor.takes('(')) cursor.wanted('a value');
  const inner = readExpression(cursor, depth);
  cursor.expect(')');
  return { ...inner, start, end: cursor.end };
}

const LEVELS: (Arithmetic | '||')[][] = [['||'], ['+', '-'], ['*', '/', '%']];

function readOperation(cursor: Cursor, depth: number, level = 0): Syntax {
  const operators = LEVELS[level];
  if (!operators) return readPrimary(cursor, depth);
  let left = readOperation(cursor, depth, level + 1);
  for (;;) {
    const token = cursor.peek();
    const operator = operators.find((each) => cursor.takes(each));
    if (!operator) return left;
    if (operator === '-' && cursor.sees('-') && cursor.peek().start === cursor.end)
      cursor.fail('An expression has no -- comments. Use # in the YAML.', token);
    depth = deeper(cursor, depth);
    const right = readOperation(cursor, depth, level + 1);
    const range = { start: left.start, end: cursor.end };
    left =
      operator === '||'
        ? { kind: 'call', callee: { name: '||', start: token.start, end: token.end }, args: [left, right], ...range }
        : { kind: 'arithmetic', operator, left, right, ...range };
  }
}

/** IN, BETWEEN or LIKE, if one comes next. */
function readMembership(cursor: Cursor, depth: number, operand: Syntax): Syntax | undefined {
  const { start } = operand;
  const token = cursor.peek();
  if (cursor.takes('IN')) {
    cursor.expect('(');
    return { kind: 'in', operand, options: readList(cursor, depth), start, end: cursor.end };
  }
  if (cursor.takes('BETWEEN')) {
    const low = readOperation(cursor, depth);
    cursor.expect('AND');
    return { kind: 'between', operand, low, high: readOperation(cursor, depth), start, end: cursor.end };
  }
  if (!cursor.takes('LIKE')) return undefined;
  const callee = { name: 'LIKE', start: token.start, end: token.end };
  return { kind: 'call', callee, args: [operand, readOperation(cursor, depth)], start, end: cursor.end };
}

function readPredicate(cursor: Cursor, depth: number): Syntax {
  const { start } = cursor.peek();
  const not = (operand: Syntax): Syntax => ({ kind: 'not', operand, start, end: cursor.end });
  if (cursor.takes('NOT')) return not(readPredicate(cursor, deeper(cursor, depth)));
  const left = readOperation(cursor, depth);
  const operator = cursor.peek().kind === 'symbol' ? COMPARISONS[cursor.peek().text] : undefined;
  if (operator) {
    cursor.next();
    return { kind: 'compare', operator, left, right: readOperation(cursor, depth), start, end: cursor.end };
  }
  if (cursor.takes('IS')) {
    const negated = cursor.takes('NOT');
    cursor.expect('NULL');
    const test: Syntax = { kind: 'isNull', operand: left, start, end: cursor.end };
    return negated ? not(test) : test;
  }
  if (cursor.takes('NOT')) return not(readMembership(cursor, depth, left) ?? cursor.wanted('IN, BETWEEN or LIKE'));
  return readMembership(cursor, depth, left) ?? left;
}

function readJoined(cursor: Cursor, kind: 'and' | 'or', readOperand: () => Syntax): Syntax {
  const first = readOperand();
  const operands = [first];
  while (cursor.takes(kind.toUpperCase())) operands.push(readOperand());
  return operands.length === 1 ? first : { kind, operands, start: first.start, end: cursor.end };
}

function readExpression(cursor: Cursor, outer = 0): Syntax {
  const depth = deeper(cursor, outer);
  return readJoined(cursor, 'or', () => readJoined(cursor, 'and', () => readPredicate(cursor, depth)));
}

export const parseExpression = (text: string): Parsed<Syntax> =>
  parseWith(text, LIMITS.expressionLength, readExpression);

/** An item of `order_by`. */
export const parseOrdering = (text: string): Parsed<{ syntax: Syntax; descending: boolean }> =>
  parseWith(text, LIMITS.expressionLength, (cursor) => ({
    syntax: readExpression(cursor),
    descending: !cursor.takes('ASC') && cursor.takes('DESC'),
  }));

/** Names joined by dots. */
export const parsePath = (text: string): Parsed<Name[]> => parseWith(text, LIMITS.expressionLength, readPath);
