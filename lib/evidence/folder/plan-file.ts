import type { Plan } from '../../compiler/plan';
import { Refusal } from '../../engine/refusal';

/** The keys whose texts only ever reach SQL as quoted literals or identifiers. */
const FREE_TEXT = new Set([
  ...['mapping', 'target', 'epoch', 'name', 'label', 'expected', 'text', 'rule', 'tag', 'level', 'grain', 'path', 'at'],
  ...['allowedValues', 'nonAdditive', 'producers', 'version', 'exact'],
]);
/** The keys that hold a word or an operator of the language, or a window's offset. */
const WORDS = new Set([
  ...['kind', 'type', 'operator', 'code', 'cardinality', 'adjoint', 'mode', 'onMissing', 'unit', 'start', 'end'],
  ...['lineage_mode', 'adjoint_storage'],
]);
const WORD = /^(\w+|[1N]:[1N]|[-+*/%=<>]|<>|<=|>=|-?\d+(\.\d+)?)$/;
const MOST_DEPTH = 1000;

function isSafe(value: unknown, key: string, depth: number): boolean {
  if (depth > MOST_DEPTH) return false;
  if (typeof value === 'string') return FREE_TEXT.has(key) || (WORDS.has(key) && WORD.test(value));
  if (typeof value !== 'object' || value === null || key === 'binding') return true;
  if (Array.isArray(value)) return value.every((each) => isSafe(each, key, depth + 1));
  // These few places take a slot under a key that elsewhere holds a text, and a Boolean is written as it is.
  if ('mode' in value && 'at' in value && typeof value.at !== 'number') return false;
  if (
    'text' in value &&
    'type' in value &&
    JSON.stringify(value.type).includes('Boolean') &&
    ![null, 'true', 'false', '[]'].some((text) => text === value.text)
  )
    return false;
  return Object.entries(value).every(([name, each]) => isSafe(each, name, depth + 1));
}

/** A run folder may come from anyone, and SQL is written from its plan. So the plan may have text only where that is quoted. */
export function checkedPlan(json: unknown, path: string): Plan {
  const lists = ['inputs', 'slots', 'records', 'steps', 'points', 'stages', 'columns', 'key', 'order'];
  const shaped =
    typeof json === 'object' && json !== null && lists.every((name) => Array.isArray(Reflect.get(json, name)));
  if (!shaped || !isSafe(json, '', 0)) throw new Refusal('DAMAGED_RUN', `${path} is not a plan that cdme wrote.`);
  return json as Plan;
}
