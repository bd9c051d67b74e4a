import type { Compilation, ScopeInfo } from '@/lib/compiler/compilation';
import { AGGREGATIONS } from '@/lib/expression/functions/aggregations';
import { isNested, isOpen, isTemporal, type Type } from '@/lib/expression/types';
import type { Change, ValuePath } from '@/lib/project/diagnostic';
import type { ProjectionDocument } from '@/lib/project/schema/mapping';
import { set, type Subject } from './subject';

export interface Aggregation {
  name: string;
  help?: string;
  /** The keys that it needs under `with`. */
  inputs: string[];
  /** False if it cannot take the type that was asked about. */
  fits: boolean;
}

/** The built-in aggregations, then the project's own. */
export function aggregationsOf({ project }: Compilation, type?: Type): Aggregation[] {
  const builtIn = [...AGGREGATIONS.values()].map(({ name, help, needs, accepts }) => ({
    name,
    help,
    inputs: needs ? [needs] : [],
    fits: !type || isOpen(type) || accepts.kinds.includes(type.kind),
  }));
  const own = project.documents.aggregator.map(({ value: { name, description, finish, inputs = [] } }) => ({
    name,
    help: description ?? finish,
    inputs: inputs.filter((input) => input !== 'value'),
    fits: true,
  }));
  return [...builtIn, ...own.filter(({ name }) => !AGGREGATIONS.has(name))];
}

function usualInput(aggregation: string, input: string, { fields }: ScopeInfo): unknown {
  if (!AGGREGATIONS.has(aggregation) || input === 'weight') return 1;
  if (input === 'n') return 3;
  return (fields.find(({ type }) => isTemporal(type)) ?? fields.find(({ type }) => !isNested(type)))?.name;
}

/** Gives the column at `at` an aggregation and the inputs which that needs, or takes away all that belongs to one. */
export function aggregationChanges(
  subject: Subject,
  scope: ScopeInfo,
  at: ValuePath,
  column: ProjectionDocument,
  aggregation: string | undefined,
): Change[] {
  if (aggregation === undefined)
    return ['aggregation', 'where', 'per', 'with'].map((key) => set(subject, [...at, key], undefined));
  const inputs = aggregationsOf(subject.model).find(({ name }) => name === aggregation)?.inputs ?? [];
  const given = inputs.map((input) => [input, column.with?.[input] ?? usualInput(aggregation, input, scope)]);
  return [
    set(subject, [...at, 'aggregation'], aggregation),
    set(subject, [...at, 'with'], given.length > 0 ? Object.fromEntries(given) : undefined),
  ];
}
