import type { AttributeDocument } from '@/lib/project/schema/model';
import { snakeCase } from './names';

export const BASIC_TYPES = ['String', 'Integer', 'Decimal(18,2)', 'Double', 'Boolean', 'Date', 'Timestamp'];

/** A first guess by a name's last or first word. An id stays a String, which reads any id and loses no zero. */
const GUESSES: [RegExp, string][] = [
  [/(^|_)(date|day)$/, 'Date'],
  [/_at$|(^|_)timestamp$/, 'Timestamp'],
  [/(^|_)(amount|price|cost|revenue|balance|total)$/, 'Decimal(18,2)'],
  [/(^|_)(quantity|qty|count)$/, 'Integer'],
  [/^(is|has)_/, 'Boolean'],
];

/** What is typed for a new attribute: `name`, or `name: Type`. */
export function readAttribute(text: string): AttributeDocument {
  const [before = '', ...after] = text.split(':');
  const [name, typed] = [before.trim(), after.join(':').trim()];
  const basic = BASIC_TYPES.find((type) => type.replace(/\(.*/, '').toLowerCase() === typed.toLowerCase());
  const guess = GUESSES.find(([pattern]) => pattern.test(snakeCase(name)))?.[1];
  return { name, type: basic ?? (typed || guess) ?? 'String' };
}

export const looksLikeId = (name: string): boolean => /(^|_)(id|key)$/.test(snakeCase(name));
