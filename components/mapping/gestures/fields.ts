import { freshName } from '@/lib/compiler/chain/untraversed';
import { quotePath } from '@/lib/expression/tokens';
import { isNumeric } from '@/lib/expression/types';
import { listOf } from '@/lib/project/schema/common';
import type { WindowFieldDocument } from '@/lib/project/schema/mapping';
import { aggregationFor, isAmount, usualName } from './defaults';
import { bringIntoScope, isGivenName } from './paths';
import { fieldAt, nearbyFields } from './reach';
import { ALWAYS, fieldNames } from './steps';
import { insert, morphismsOf, scopeBefore, set, type Outcome, type Subject } from './subject';

export const RANKINGS: WindowFieldDocument['function'][] = ['ROW_NUMBER', 'RANK', 'DENSE_RANK'];
export const SHIFTS: WindowFieldDocument['function'][] = ['LAG', 'LEAD'];

function withField(subject: Subject, index: number, field: object): Outcome {
  const step = morphismsOf(subject)[index];
  const at = ['morphisms', index, 'fields', step && 'fields' in step ? step.fields.length : 0];
  return { changes: [insert(subject, at, field)], picked: at };
}

/** One more field for a DERIVE, a WINDOW or a FOLD, which compiles as it is. */
export function addStepField(subject: Subject, index: number): Outcome {
  const name = (wanted: string): string => freshName(wanted, fieldNames(subject));
  switch (morphismsOf(subject)[index]?.type) {
    case 'WINDOW':
      return withField(subject, index, { name: name('count'), function: 'COUNT' });
    case 'FOLD':
      return withField(subject, index, { name: name('count'), aggregation: 'COUNT' });
    default:
      return withField(subject, index, { name: name('value'), source: '0' });
  }
}

/** Has a FOLD aggregate one of its children's fields. */
export function addFoldedField(subject: Subject, index: number, path: string[]): Outcome {
  const inner = subject.mapping.steps[index + 1]?.inner;
  const field = inner && fieldAt(subject.model, inner, path);
  if (!field) return { changes: [] };
  const aggregation = aggregationFor(field);
  return withField(subject, index, {
    name: usualName(field, aggregation, fieldNames(subject)),
    source: field.name,
    aggregation,
  });
}

/** A ranking takes no value, the others need one, and only LAG and LEAD have an offset. */
export function setWindowFunction(
  subject: Subject,
  index: number,
  item: number,
  chosen: WindowFieldDocument['function'],
): Outcome {
  const step = morphismsOf(subject)[index];
  const field = step?.type === 'WINDOW' ? step.fields[item] : undefined;
  if (!field) return { changes: [] };
  const fields = nearbyFields(subject.model, scopeBefore(subject, index)).filter(
    ({ branch }) => branch?.inScope ?? true,
  );
  const usual =
    chosen === 'COUNT'
      ? undefined
      : (fields.find(isAmount) ?? fields.find(({ type }) => isNumeric(type)) ?? fields[0])?.name;
  const ranks = RANKINGS.includes(chosen);
  const isUsed = subject.model.references.some(
    ({ kind, name, definition }) => kind === 'field' && name === field.name && !definition,
  );
  const isOurs = !isUsed && ['position', field.function.toLowerCase()].some((given) => isGivenName(field.name, given));
  const changed: WindowFieldDocument = {
    ...field,
    name: isOurs
      ? freshName(
          chosen.toLowerCase(),
          fieldNames(subject).filter((name) => name !== field.name),
        )
      : field.name,
    function: chosen,
    source: ranks ? undefined : (field.source ?? usual),
    per: ranks || SHIFTS.includes(chosen) ? undefined : field.per,
    with: SHIFTS.includes(chosen) ? field.with : undefined,
  };
  return { changes: [set(subject, ['morphisms', index, 'fields', item], changed)] };
}

/** Adds a field to what a WINDOW is partitioned or ordered by. */
export function addToWindow(
  subject: Subject,
  index: number,
  key: 'partition_by' | 'order_by',
  path: string[],
): Outcome {
  const step = morphismsOf(subject)[index];
  if (step?.type !== 'WINDOW') return { changes: [] };
  const { changes, note } = bringIntoScope(subject, index, [
    fieldAt(subject.model, scopeBefore(subject, index), path)?.branch,
  ]);
  return {
    changes: [set(subject, ['morphisms', index, key], [...listOf(step[key]), quotePath(path)]), ...changes],
    note,
  };
}

export function addValidation(subject: Subject): Outcome {
  const rules = subject.mapping.document.value.validations ?? [];
  const at = ['validations', rules.length];
  const name = freshName(
    'rule',
    rules.map((rule) => rule.name),
  );
  return { changes: [insert(subject, at, { name, expression: ALWAYS })], picked: at };
}
