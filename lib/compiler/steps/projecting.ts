/** What grouped and ungrouped projections have in common: their grain, and their unaggregated fields. */
import { UNCHECKED } from '../../expression/convert';
import type { Change, Fix, ValuePath } from '../../project/diagnostic';
import type { GrainDocument } from '../../project/schema/common';
import type { ProjectionDocument, Strategy } from '../../project/schema/mapping';
import { hasSource } from '../chain/aggregate';
import type { Builder } from '../chain/builder';
import { checkUnaggregated } from '../chain/fields';
import { LEVELS } from '../chain/levels';
import { reportAggregationCall } from '../chain/lift';
import { checkIn, holdComparable, type Scope } from '../chain/scope';
import type { Named } from '../compilation';

/** An AGGREGATE step, or a mapping's projections. */
export interface Projecting {
  fields: ProjectionDocument[];
  fieldsAt: ValuePath;
  grain?: GrainDocument;
  grainAt: ValuePath;
  /** Whether the grain is the declared target's, and is not written at `grainAt`. */
  inherited?: boolean;
  strategy?: Strategy;
  /** What a field is, to the rest of the project. */
  named(name: string): Named;
  closedBy: string;
}

/** What must come before a change to the grain: one that is inherited is written out, so that the rest of it stays. */
const spellOut = ({ unit }: Builder, { grain, grainAt, inherited }: Projecting): Change[] =>
  inherited ? [unit.set(grainAt, grain)] : [];

/** Reports a level that is finer than the current one, or cannot be built from it. Other names than LEVELS are unordered. */
export function checkLevel(builder: Builder, projecting: Projecting, from: string, to: string): void {
  const { unit } = builder;
  const path = [...projecting.grainAt, 'level'];
  const [current, wanted] = [LEVELS.indexOf(from), LEVELS.indexOf(to)];
  if (current < 0 || wanted < 0 || current === wanted || (wanted > current && from !== 'WEEKLY')) return;
  const message =
    wanted < current
      ? `${to} is finer than the rows here, which are ${from}.`
      : `${to} cannot be built from WEEKLY rows: a week can lie in two of them.`;
  const changes = [...spellOut(builder, projecting), unit.set(path, from)];
  unit.report('GRAIN_VIOLATION', message, { path }, [{ title: `Change to ${from}`, changes }]);
}

/** The indexes of the key's fields. Undefined if the key has a diagnostic. */
export function resolveKey(builder: Builder, projecting: Projecting): number[] | undefined {
  const { unit } = builder;
  const { fields, fieldsAt, grain, grainAt, inherited, named } = projecting;
  const names = fields.map(({ name }) => name);
  const unread = unit.spoiled(fieldsAt) || names.includes('');
  const indexes = (grain?.key ?? []).map((name, position) => {
    const site = { path: [...grainAt, 'key', position] };
    const index = names.indexOf(name);
    if (index >= 0 && !inherited) unit.refer(named(name), site);
    if (index < 0 && !unread)
      unit.unknown(
        'UNKNOWN_PATH',
        `The key names "${name}", which is not one of the ${fieldsAt.at(-1)}.`,
        site,
        name,
        names,
      );
    if (fields[index]?.aggregation === undefined) return index;
    unit.report('GRAIN_VIOLATION', `"${name}" is aggregated, so it cannot be in the key.`, site, [
      {
        title: 'Take it out of the key',
        changes: [...spellOut(builder, projecting), { kind: 'remove', at: unit.at(site.path) }],
      },
    ]);
    return -1;
  });
  return indexes.includes(-1) || unit.damaged(grainAt) ? undefined : [...new Set(indexes)];
}

export function addToKey(builder: Builder, projecting: Projecting, names: string[]): Fix {
  const { grain, grainAt } = projecting;
  const changes = names.map((name, index) => ({
    kind: 'insert' as const,
    at: builder.unit.at([...grainAt, 'key', (grain?.key.length ?? 0) + index]),
    value: name,
  }));
  return { title: `Add ${names.join(' and ')} to the key`, changes: [...spellOut(builder, projecting), ...changes] };
}

/** The slot of a field that has no aggregation. */
export function plainField(
  builder: Builder,
  scope: Scope,
  field: ProjectionDocument,
  at: ValuePath,
  inKey: boolean,
): number {
  checkUnaggregated(builder, field, at);
  const path = [...at, 'source'];
  const { unit } = builder;
  const readable =
    hasSource({ document: field, unit, at }, `"${field.name}"`) && !reportAggregationCall(unit, field.source, at);
  const expr = readable ? checkIn(builder, scope, path) : UNCHECKED;
  return inKey
    ? holdComparable(builder, expr, path, field.name)
    : builder.hold(expr, { name: field.name, expected: field.source ?? '', at });
}
