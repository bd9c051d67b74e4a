import { parseExpression, parseOrdering } from '../../../expression/parse';
import type { Syntax, SyntaxOf } from '../../../expression/syntax';
import { resolveType } from '../../../expression/type-syntax';
import { BOOLEAN, DATE, decimal, DOUBLE, INTEGER, NULL, STRING, TIMESTAMP, type Type } from '../../../expression/types';
import { listOf } from '../../../project/schema/common';
import { callFunction } from './functions';
import { arithmetic, choose, comparison, converted, eager, junction, strict, type Operand } from './operators';
import { must, unique, type Field, type Fields, type Row } from './rows';
import { compare, read, type Datum } from './values';

export interface Scope {
  fields: Fields;
  /** The source entity's name, with which a path may start. */
  root?: string;
  namedType(name: string): Type;
}

export interface Expression extends Operand, Field {
  /** The fields that it names. */
  reads: string[];
}

function constant(text: string, type: Type): Operand {
  const value = must(read(text, type), `value ${text}`);
  return { type, evaluate: () => value, constant: text };
}

function numberType(text: string): Type {
  if (/e/i.test(text)) return DOUBLE;
  return !text.includes('.') && read(text, INTEGER) !== undefined
    ? INTEGER
    : decimal(38, text.split('.')[1]?.length ?? 0);
}

/** The field that a path starts with, and the Struct members that follow. */
function resolve({ parts }: SyntaxOf<'path'>, scope: Scope): { name: string; field: Field; members: string[] } {
  const names = parts.map((part) => part.name);
  for (const path of names[0] === scope.root ? [names, names.slice(1)] : [names]) {
    for (let length = path.length; length > 0; length--) {
      const name = path.slice(0, length).join('.');
      const field = scope.fields.get(name);
      if (field) return { name, field, members: path.slice(length) };
    }
  }
  throw new Error(`The reference interpreter has no field ${names.join('.')}.`);
}

function member(struct: Operand, name: string): Operand {
  const fields = struct.type.kind === 'Struct' ? struct.type.fields : [];
  const index = fields.findIndex((field) => field.name === name);
  return strict(must(fields[index], name).type, [struct], (value: Datum[]) => value[index] ?? null);
}

function operandOf(syntax: Syntax, scope: Scope): Operand {
  const of = (child: Syntax): Operand => operandOf(child, scope);
  const nothing: Operand = { type: NULL, evaluate: () => null };
  switch (syntax.kind) {
    case 'path': {
      const { name, field, members } = resolve(syntax, scope);
      return members.reduce(member, { type: field.type, evaluate: (row) => must(row.cells.get(name), name).value });
    }
    case 'null':
      return nothing;
    case 'number':
      return constant(syntax.text, numberType(syntax.text));
    case 'string':
    case 'boolean':
    case 'date':
    case 'timestamp':
      return constant(syntax.text, { string: STRING, boolean: BOOLEAN, date: DATE, timestamp: TIMESTAMP }[syntax.kind]);
    case 'negate':
      return arithmetic('-', constant('0', INTEGER), of(syntax.operand));
    case 'not':
      return strict(BOOLEAN, [of(syntax.operand)], (value) => !value);
    case 'isNull': {
      const operand = of(syntax.operand);
      return { type: BOOLEAN, evaluate: (row) => operand.evaluate(row) === null };
    }
    case 'arithmetic':
      return arithmetic(syntax.operator, of(syntax.left), of(syntax.right));
    case 'compare':
      return comparison(syntax.operator, of(syntax.left), of(syntax.right));
    case 'and':
    case 'or':
      return junction(syntax.kind, syntax.operands.map(of));
    case 'in': {
      const [operand, options] = [of(syntax.operand), syntax.options.map(of)];
      return eager(
        [operand, ...options],
        junction(
          'or',
          options.map((option) => comparison('=', operand, option)),
        ),
      );
    }
    case 'between': {
      const [operand, low, high] = [of(syntax.operand), of(syntax.low), of(syntax.high)];
      return eager(
        [operand, low, high],
        junction('and', [comparison('>=', operand, low), comparison('<=', operand, high)]),
      );
    }
    case 'case': {
      const { subject, branches, otherwise } = syntax;
      const tests = branches.map(({ when }) => (subject ? comparison('=', of(subject), of(when)) : of(when)));
      const results = choose([...branches.map(({ then }) => of(then)), otherwise ? of(otherwise) : nothing]);
      const taken = (row: Row) => results.at(tests.findIndex((test) => test.evaluate(row) === true));
      return { type: must(results[0], 'branch').type, evaluate: (row) => must(taken(row), 'branch').evaluate(row) };
    }
    case 'cast':
      return converted(of(syntax.operand), resolveType(syntax.type, scope.namedType));
    case 'call':
      return callFunction(syntax.callee.name, syntax.args.map(of));
  }
}

function pathsIn(node: unknown): SyntaxOf<'path'>[] {
  if (typeof node !== 'object' || node === null) return [];
  return 'kind' in node && node.kind === 'path' ? [node as SyntaxOf<'path'>] : Object.values(node).flatMap(pathsIn);
}

/** Each term of a sum and each result of a CASE stands alone. Anything else is one term. */
function termsOf(syntax: Syntax, scope: Scope): string[][] {
  const of = (child?: Syntax): string[][] => (child ? termsOf(child, scope) : []);
  if (syntax.kind === 'path') return resolve(syntax, scope).field.terms;
  if (syntax.kind === 'arithmetic' && '+-'.includes(syntax.operator)) return [syntax.left, syntax.right].flatMap(of);
  if (syntax.kind === 'case') return [...syntax.branches.map(({ then }) => then), syntax.otherwise].flatMap(of);
  const parts = unique(pathsIn(syntax).flatMap(of).flat());
  return parts.length > 0 ? [parts] : [];
}

function expressionOf(syntax: Syntax, scope: Scope): Expression {
  const operand = operandOf(syntax, scope);
  return {
    ...operand,
    terms: termsOf(syntax, scope),
    reads: unique(pathsIn(syntax).map((path) => resolve(path, scope).name)),
  };
}

export const expression = (text: string, scope: Scope): Expression =>
  expressionOf(must(parseExpression(text).value, `expression ${text}`), scope);

export interface Ordering {
  items: (Expression & { descending: boolean })[];
  /** Zero for rows that tie. */
  compare(a: Row, b: Row): number;
  /** Ties fall to the row's key. */
  sort(rows: Row[]): Row[];
}

export function ordering(texts: string | string[] | undefined, scope: Scope): Ordering {
  const items = listOf(texts).map((text) => {
    const { syntax, descending } = must(parseOrdering(text).value, `ordering ${text}`);
    return { ...expressionOf(syntax, scope), descending };
  });
  const compareRows = (a: Row, b: Row): number =>
    items.reduce((order, { evaluate, descending }) => {
      const [x, y] = [evaluate(a), evaluate(b)];
      return order || (descending && x !== null && y !== null ? compare(y, x) : compare(x, y));
    }, 0);
  return {
    items,
    compare: compareRows,
    sort: (rows) => rows.toSorted((a, b) => compareRows(a, b) || compare(a.identity, b.identity)),
  };
}
