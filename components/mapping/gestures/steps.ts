import { freshName } from '@/lib/compiler/chain/untraversed';
import type { ScopeInfo } from '@/lib/compiler/compilation';
import { quoteName, quotePath } from '@/lib/expression/tokens';
import { isNested, isTemporal } from '@/lib/expression/types';
import type { MorphismDocument } from '@/lib/project/schema/mapping';
import { newHops, pathStepName, traverseTo, usualTemporal } from './paths';
import { branchAt, isMany, nearbyBranches, type Branch } from './reach';
import { insert, morphismsOf, move, remove, scopeBefore, set, stepNames, type Outcome, type Subject } from './subject';
import { isGrouped, tableOf, type Table } from './table';

export type StepType = MorphismDocument['type'];

/** The condition of a new FILTER or VALIDATE, which lets every row pass. */
export const ALWAYS = 'TRUE';

/** Where a new TRAVERSE or FOLD at `index` could go in one hop. */
export function nextHops(subject: Subject, type: 'TRAVERSE' | 'FOLD', index: number): Branch[] {
  return nearbyBranches(subject.model, scopeBefore(subject, index)).filter(
    (branch) => branch.parent?.inScope && (type === 'FOLD' ? isMany(branch) : !branch.inScope),
  );
}

/** The names that a new field cannot have, wherever in the chain it is made. */
export const fieldNames = ({ mapping }: Subject): string[] =>
  mapping.steps
    .slice(0, -1)
    .flatMap(({ scope }) => scope.fields.flatMap(({ path }) => (path.length === 1 ? path : [])));

const arrayIn = ({ fields }: ScopeInfo): string | undefined => {
  const text = fields.find(({ type }) => type.kind === 'String');
  return fields.find(({ type }) => type.kind === 'Array')?.name ?? (text && `SPLIT(${text.name}, ',')`);
};

/** A step that compiles as it is, so that the preview goes on while it is filled in; or why there can be none. */
export function newStep(subject: Subject, type: StepType, index: number, path?: string[]): MorphismDocument | string {
  const scope = scopeBefore(subject, index);
  const name = freshName(type.toLowerCase(), stepNames(subject));
  const field = (wanted: string): string => freshName(wanted, fieldNames(subject));
  switch (type) {
    case 'FILTER':
      return { name, type, predicate: ALWAYS };
    case 'VALIDATE':
      return { name, type, expression: ALWAYS };
    case 'DERIVE':
      return { name, type, fields: [{ name: field('value'), source: '0' }] };
    case 'AGGREGATE':
      return { name, type, grain: { key: [] }, fields: [{ name: 'records', aggregation: 'COUNT' }] };
    case 'EXPLODE': {
      const array = arrayIn(scope);
      return array ? { name, type, path: array, as: field('item') } : 'There is no array or text here';
    }
    case 'WINDOW': {
      const order =
        scope.fields.find((each) => isTemporal(each.type)) ?? scope.fields.find((each) => !isNested(each.type));
      if (!order) return 'There is no field to order by';
      return { name, type, order_by: [order.name], fields: [{ name: field('position'), function: 'ROW_NUMBER' }] };
    }
    case 'TRAVERSE':
    case 'FOLD': {
      const branch = path ? branchAt(subject.model, scope, path) : nextHops(subject, type, index)[0];
      if (!branch) return type === 'FOLD' ? 'No 1:N relationship starts here' : 'No relationship is left to follow';
      if (type === 'TRAVERSE') return traverseTo(branch, stepNames(subject));
      return {
        name: freshName(pathStepName(type, branch.path), stepNames(subject)),
        type,
        path: quotePath(branch.path),
        fields: [{ name: field(`${branch.via?.name}_count`), aggregation: 'COUNT' }],
        temporal: usualTemporal(newHops(type, branch)),
      };
    }
  }
}

/** An AGGREGATE just before an output that groups takes that grouping over, so that steps can follow it. */
function takeOverGrouping(output: Table, name: string): Outcome {
  const { columns, key, grain, columnsAt, index } = output;
  const step = { name, type: 'AGGREGATE', grain: { level: grain?.level, key }, fields: columns };
  const copies = columns.flatMap((column, at) => [
    set(output, [...columnsAt, at, 'source'], quoteName(column.name)),
    ...(['aggregation', 'where', 'per', 'with'] as const)
      .filter((part) => column[part] !== undefined)
      .map((part) => set(output, [...columnsAt, at, part], undefined)),
  ]);
  return {
    changes: [...copies, insert(output, ['morphisms', index], step)],
    step: name,
    note: `${name} now does the output's grouping, so steps can follow it.`,
  };
}

export function addStep(subject: Subject, type: StepType, index: number, path?: string[]): Outcome {
  const step = newStep(subject, type, index, path);
  if (typeof step === 'string') throw new Error(`${step}.`);
  const output = tableOf(subject);
  if (type === 'AGGREGATE' && index === output.index && isGrouped(output)) return takeOverGrouping(output, step.name);
  return { changes: [insert(subject, ['morphisms', index], step)], step: step.name };
}

export function moveStep(subject: Subject, index: number, to: number): Outcome {
  const steps = morphismsOf(subject);
  const moves = to !== index && to >= 0 && to < steps.length;
  return { changes: moves ? [move(subject, ['morphisms', index], to)] : [], step: steps[index]?.name };
}

/** The copy's fields get names of their own, as two of one name cannot be in scope. */
export function duplicateStep(subject: Subject, index: number): Outcome {
  const step = morphismsOf(subject)[index];
  if (!step) return { changes: [] };
  const taken = fieldNames(subject);
  const fresh = (wanted: string): string => {
    const name = freshName(wanted, taken);
    taken.push(name);
    return name;
  };
  const copy = {
    ...step,
    name: freshName(step.name, stepNames(subject)),
    ...(step.type === 'EXPLODE' && { as: fresh(step.as) }),
    ...('fields' in step &&
      step.type !== 'AGGREGATE' && { fields: step.fields.map((each) => ({ ...each, name: fresh(each.name) })) }),
  };
  return { changes: [insert(subject, ['morphisms', index + 1], copy)], step: copy.name };
}

export function removeStep(subject: Subject, index: number): Outcome {
  const isOnly = morphismsOf(subject).length === 1;
  return {
    changes: [isOnly ? set(subject, ['morphisms'], undefined) : remove(subject, ['morphisms', index])],
    step: stepNames(subject)[index],
  };
}
