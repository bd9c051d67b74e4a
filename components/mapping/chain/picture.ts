import type { StepInfo } from '@/lib/compiler/compilation';
import { EPOCH_PARAMETER } from '@/lib/compiler/epoch';
import type { Diagnostic } from '@/lib/project/diagnostic';
import { valueAt } from '@/lib/project/places';
import { listOf } from '@/lib/project/schema/common';
import type { MorphismDocument, ProjectionDocument } from '@/lib/project/schema/mapping';
import type { StepMetrics } from '@/lib/run/result';
import { branchAt, pathIn } from '../gestures/reach';
import { morphismsOf, scopeBefore, type Subject } from '../gestures/subject';
import { tableOf } from '../gestures/table';
import { ownProblems, positionOf } from '../problems';

/** One step of the chain, with all that its card shows. */
export interface Card extends Pick<StepInfo, 'name' | 'type' | 'level' | 'grain'> {
  title: string;
  /** What it does, in a few short lines. */
  lines: string[];
  /** For a step that follows relationships. */
  cardinality?: string;
  metrics?: StepMetrics;
  /** Its rows, as a share of the most that any step has. */
  share?: number;
  /** How many of its rows a trace passes through. */
  traced?: number;
  problems: Diagnostic[];
}

/** A hop that repeats a value which a later step adds up. `from` and `to` are places in the chain. */
export interface Repeat {
  from: number;
  to: number;
  hop: string;
  values: string[];
}

function columnLines(columns: ProjectionDocument[]): string[] {
  const measures = columns.filter(({ aggregation }) => aggregation !== undefined);
  return measures.length > 0 ? measures.map(({ name }) => `Σ ${name}`) : columns.map(({ name }) => name);
}

function linesOf(subject: Subject, step: MorphismDocument, index: number): string[] {
  switch (step.type) {
    case 'FILTER':
      return [step.predicate];
    case 'VALIDATE':
      return [step.expression];
    case 'DERIVE':
      return step.fields.map(({ name, source }) => `${name} = ${source}`);
    case 'EXPLODE':
      return [`${step.path} as ${step.as}`];
    case 'AGGREGATE':
      return columnLines(step.fields);
    case 'FOLD':
      return [step.path, ...step.fields.map((field) => (field.aggregation ? `Σ ${field.name}` : field.name))];
    case 'WINDOW':
      return [
        ...step.fields.map((field) => `${field.name} = ${field.function}`),
        ...listOf(step.order_by).map((order) => `by ${order}`),
      ];
    case 'TRAVERSE': {
      const scope = scopeBefore(subject, index);
      const entity = branchAt(subject.model, scope, pathIn(subject.model, scope, step.path))?.entity.name;
      const time =
        step.temporal && step.temporal !== 'ALL' ? [`${step.temporal} ${step.at ?? step.version ?? ''}`.trim()] : [];
      return [step.path, ...(entity ? [`→ ${entity}`] : []), ...time];
    }
  }
}

function sourceLines({ model, mapping }: Subject, runEpoch: string | undefined): string[] {
  const { entity: name, epoch } = mapping.document.value.source;
  const entity = model.entities.get(name);
  const made = entity?.producers.length ? `from ${entity.producers.join(', ')}` : 'no data yet';
  const origin = entity?.binding?.physical.location.split('/').at(-1) || made;
  return [origin, epoch === undefined ? 'all records' : epoch.replace(EPOCH_PARAMETER, runEpoch ?? "the run's epoch")];
}

interface Evidence {
  metrics?: StepMetrics[];
  epoch?: string;
  traced?: Record<string, number>;
}

export function cardsOf(subject: Subject, { metrics = [], epoch, traced }: Evidence = {}): Card[] {
  const { steps, document } = subject.mapping;
  const problems = ownProblems(subject);
  const most = Math.max(1, ...metrics.map((each) => each.rows_out));
  return steps.map(({ name, type, level, grain, cardinality }, position) => {
    const step = morphismsOf(subject)[position - 1];
    const counted = metrics.find((each) => each.step === name);
    const ends =
      type === 'READ'
        ? { title: document.value.source.entity, lines: sourceLines(subject, epoch) }
        : { title: document.value.target.entity, lines: columnLines(tableOf(subject).columns) };
    return {
      name,
      type,
      level,
      grain,
      ...(step && type !== 'OUTPUT' ? { title: name, lines: linesOf(subject, step, position - 1) } : ends),
      cardinality: type === 'TRAVERSE' ? cardinality : undefined,
      metrics: counted,
      share: counted && counted.rows_out / most,
      traced: traced && Object.hasOwn(traced, name) ? traced[name] : undefined,
      problems: problems.filter((problem) => positionOf(subject, problem) === position),
    };
  });
}

/** One for each hop and step between which something would be counted twice. */
export function repeatsOf(subject: Subject): Repeat[] {
  const { steps, document } = subject.mapping;
  const repeats = new Map<string, Repeat>();
  for (const problem of ownProblems(subject)) {
    const { repeatedBy, at } = problem;
    const from = steps.findIndex(({ name }) => name === repeatedBy?.step);
    if (!repeatedBy || !at || from < 0) continue;
    const to = positionOf(subject, problem);
    const hop = repeatedBy.path;
    const repeat = repeats.get(`${from} ${to} ${hop}`) ?? { from, to, hop, values: [] };
    const value = String(valueAt(document, [...at.path, 'source']) ?? valueAt(document, [...at.path, 'name']));
    repeats.set(`${from} ${to} ${hop}`, { ...repeat, values: [...new Set([...repeat.values, value])] });
  }
  return [...repeats.values()];
}
