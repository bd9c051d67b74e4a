import { freshName } from '@/lib/compiler/chain/untraversed';
import { hasTime } from '@/lib/compiler/steps/time';
import { quotePath } from '@/lib/expression/tokens';
import type { Change } from '@/lib/project/diagnostic';
import { startsWith } from '@/lib/project/places';
import type { Cardinality } from '@/lib/project/schema/common';
import type { MorphismOf, Temporal } from '@/lib/project/schema/mapping';
import { branchAt, hopsTo, isMany, pathIn, type Branch } from './reach';
import { insert, morphismsOf, scopeBefore, set, stepNames, type Outcome, type Subject } from './subject';

type PathStep = MorphismOf<'TRAVERSE' | 'FOLD'>;

export const pathStepName = (type: PathStep['type'], path: readonly string[]): string =>
  `${type === 'FOLD' ? 'fold' : 'to'}_${path.at(-1) ?? 'path'}`;

/** Whether a name is one that we gave, and so is ours to change. */
export const isGivenName = (name: string, given: string): boolean =>
  name === given || name.replace(/_\d+$/, '') === given;

function cardinalityTo(branch: Branch): Cardinality {
  const all = hopsTo(branch).map(({ via }) => via?.cardinality);
  return all.includes('1:N') ? '1:N' : all.includes('N:1') ? 'N:1' : '1:1';
}

/** Every event can be joined to, but of snapshots just one must be chosen. */
export function usualTemporal(hops: Branch[]): Temporal | undefined {
  const timed = hops.filter(({ entity }) => entity.epochField !== undefined);
  if (timed.length === 0) return undefined;
  return timed.some(({ entity }) => entity.snapshots) ? 'LATEST' : 'ALL';
}

/** The hops that a step makes itself. A FOLD finds its children anew, even if a TRAVERSE has been there. */
export function newHops(type: PathStep['type'], branch: Branch | undefined): Branch[] {
  const hops = hopsTo(branch);
  const anew = type === 'FOLD' ? hops.findLastIndex(isMany) : -1;
  return hops.filter(({ inScope }, index) => !inScope || (anew >= 0 && index >= anew));
}

export function traverseTo(branch: Branch, taken: readonly string[]): MorphismOf<'TRAVERSE'> {
  const temporal = usualTemporal(newHops('TRAVERSE', branch));
  const name = freshName(pathStepName('TRAVERSE', branch.path), taken);
  return { name, type: 'TRAVERSE', path: quotePath(branch.path), ...(temporal && { temporal }) };
}

/** The TRAVERSE steps that bring these records into scope, put in before the morphism at `index`. */
export function bringIntoScope(subject: Subject, index: number, wanted: (Branch | undefined)[]): Outcome {
  const missing = wanted.flatMap((branch) => (branch && !branch.inScope ? [branch] : []));
  // One `temporal` serves a whole step, so a hop into an entity with epochs ends its step.
  const stops = missing.flatMap((end) =>
    newHops('TRAVERSE', end).filter((hop) => hop.entity.epochField !== undefined || hop === end),
  );
  const ends = [...new Map(stops.map((stop) => [quotePath(stop.path), stop])).values()].filter(
    ({ path, entity }) =>
      entity.epochField !== undefined ||
      !stops.some((other) => other.path.length > path.length && startsWith(other.path, path)),
  );
  const taken = stepNames(subject);
  const steps = ends.map((end) => {
    const step = traverseTo(end, taken);
    taken.push(step.name);
    return { ...step, temporal: usualTemporal([end]) };
  });
  const children = missing.flatMap((end) => newHops('TRAVERSE', end)).findLast(isMany);
  const effect = children ? ` There is now a row for each ${children.entity.name}.` : '';
  return {
    changes: steps.map((step, count) => insert(subject, ['morphisms', index + count], step)),
    note: steps.length > 0 ? `Added the step ${steps.map(({ name }) => name).join(' and ')}.${effect}` : undefined,
  };
}

/** Points a TRAVERSE or FOLD somewhere else. What only made sense for the old path follows, or goes. */
export function setPath(subject: Subject, index: number, path: string[]): Outcome {
  const step = morphismsOf(subject)[index];
  const scope = scopeBefore(subject, index);
  const branch = branchAt(subject.model, scope, path);
  if (!branch || (step?.type !== 'TRAVERSE' && step?.type !== 'FOLD')) return { changes: [] };
  const put = (key: string, value: unknown): Change => set(subject, ['morphisms', index, key], value);
  const hops = newHops(step.type, branch);
  const changes = [put('path', quotePath(path))];
  if (step.type === 'TRAVERSE' && step.cardinality) changes.push(put('cardinality', cardinalityTo(branch)));
  if (hops.some(({ entity }) => hasTime(entity))) changes.push(put('temporal', step.temporal ?? usualTemporal(hops)));
  else changes.push(...['temporal', 'version', 'at'].map((key) => put(key, undefined)));
  if (!isGivenName(step.name, pathStepName(step.type, pathIn(subject.model, scope, step.path)))) return { changes };
  const name = freshName(pathStepName(step.type, path), stepNames(subject).toSpliced(index + 1, 1));
  return { changes: [...changes, put('name', name)], step: name };
}

/** `version` and `at` each go with one choice. */
export function setTemporal(subject: Subject, index: number, temporal: Temporal | undefined): Outcome {
  const stale = [...(temporal === 'EXACT' ? [] : ['version']), ...(temporal === 'AS_OF' ? [] : ['at'])];
  const at = ['morphisms', index];
  return {
    changes: [
      set(subject, [...at, 'temporal'], temporal),
      ...stale.map((key) => set(subject, [...at, key], undefined)),
    ],
  };
}
