import { freshName } from '@/lib/compiler/chain/untraversed';
import type { ScopeField } from '@/lib/compiler/compilation';
import { parseExpression } from '@/lib/expression/parse';
import { quoteString } from '@/lib/expression/tokens';
import { isNested, isNumeric, isTemporal, type Type } from '@/lib/expression/types';
import { bringIntoScope, isGivenName } from './paths';
import { fieldAt } from './reach';
import { ALWAYS } from './steps';
import { morphismsOf, scopeBefore, set, stepNames, type Outcome, type Subject } from './subject';

export const OPERATORS = {
  '=': 'is',
  '!=': 'is not',
  '>': '>',
  '>=': '≥',
  '<': '<',
  '<=': '≤',
  LIKE: 'is like',
  'IS NULL': 'is null',
  'IS NOT NULL': 'is not null',
};
export type Operator = keyof typeof OPERATORS;

/** A comparison that is put together from lists. */
export interface Clause {
  path: string[];
  operator: Operator;
  value: string;
}

export const takesValue = (operator: Operator): boolean => !operator.startsWith('IS');

export function operatorsFor({ type, allowedValues }: ScopeField): Operator[] {
  const nulls: Operator[] = ['IS NULL', 'IS NOT NULL'];
  if (isNested(type)) return nulls;
  if (isNumeric(type) || isTemporal(type)) return ['=', '!=', '>', '>=', '<', '<=', ...nulls];
  return type.kind === 'String' && !allowedValues ? ['=', '!=', 'LIKE', ...nulls] : ['=', '!=', ...nulls];
}

/** What was typed, as a literal of that type. Undefined if it is none. */
export function literalOf(type: Type, typed: string): string | undefined {
  const text = typed.trim();
  if (isNumeric(type)) return /^-?(\d+(\.\d*)?|\.\d+)$/.test(text) ? text : undefined;
  if (type.kind === 'Boolean') return /^(true|false)$/i.test(text) ? text.toUpperCase() : undefined;
  if (isTemporal(type)) return /^\d{4}-\d\d-\d\d/.test(text) ? quoteString(text) : undefined;
  return quoteString(typed);
}

/** `condition AND more`. AND binds tighter than OR, so an OR gets brackets. */
function both(condition: string, more: string): string {
  if (['', ALWAYS].includes(condition.trim())) return more;
  return parseExpression(condition).value?.kind === 'or'
    ? `(${condition.trim()}) AND ${more}`
    : `${condition.trim()} AND ${more}`;
}

/** Adds a comparison to a FILTER or VALIDATE. A step that is still unnamed is named after the field. */
export function addClause(subject: Subject, index: number, { path, operator, value }: Clause): Outcome {
  const step = morphismsOf(subject)[index];
  const field = fieldAt(subject.model, scopeBefore(subject, index), path);
  if (!field || (step?.type !== 'FILTER' && step?.type !== 'VALIDATE')) return { changes: [] };
  const literal = takesValue(operator) ? literalOf(field.type, value) : '';
  if (literal === undefined) throw new Error(`"${value}" is no ${field.type.kind}.`);
  const clause = `${field.name} ${operator} ${literal}`.trim();
  const [key, condition] = step.type === 'FILTER' ? ['predicate', step.predicate] : ['expression', step.expression];
  const verb = step.type.toLowerCase();
  const name = isGivenName(step.name, verb) ? freshName(`${verb}_${path.at(-1)}`, stepNames(subject)) : step.name;
  const brought = bringIntoScope(subject, index, [field.branch]);
  const at = ['morphisms', index];
  return {
    changes: [
      set(subject, [...at, key], both(condition, clause)),
      set(subject, [...at, 'name'], name),
      ...brought.changes,
    ],
    step: name,
    note: brought.note,
  };
}
