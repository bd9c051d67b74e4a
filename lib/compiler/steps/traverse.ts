import { parsePath } from '../../expression/parse';
import { quoteName, quotePath } from '../../expression/tokens';
import type { Diagnostic, ValuePath } from '../../project/diagnostic';
import { LIMITS } from '../../project/limits';
import type { Cardinality } from '../../project/schema/common';
import type { MorphismOf } from '../../project/schema/mapping';
import type { ResolvedEntity } from '../catalog';
import type { Builder } from '../chain/builder';
import { relationshipNames, withoutSource } from '../chain/names';
import type { Scope, Visit } from '../chain/scope';
import { addRecord, identityOf } from '../chain/visits';
import type { Relationship } from '../model';
import type { Hop } from '../plan';
import { checkTimeKeys, chooseTime, hasTime, type Timed } from './time';

export interface Leg {
  path: string[];
  relationship: Relationship;
  target: ResolvedEntity;
}

type Following = Timed & Pick<MorphismOf<'TRAVERSE'>, 'on_missing' | 'strategy'>;
const timeOf = ({ temporal, version, at }: Timed): string => JSON.stringify([temporal, version, at]);

/** The hops of a step's path, as far as they can be told. `whole` is false if that is not to its end. */
export function resolveLegs(
  builder: Builder,
  scope: Scope,
  text: string,
  path: ValuePath,
): { legs: Leg[]; whole: boolean } {
  const { unit, catalog } = builder;
  const at = [...path, 'path'];
  const legs: Leg[] = [];
  const written = unit.parsed(at, parsePath(text));
  let owner = scope.visits.get('')?.entity;
  if (written && !owner && !scope.open)
    unit.report('UNKNOWN_PATH', `There are no relationships here: ${scope.closedBy}.`, { path: at });
  if (written && written.length > LIMITS.steps)
    unit.report('LIMIT_EXCEEDED', `A path may have at most ${LIMITS.steps} hops.`, { path: at });
  if (!written || !owner || written.length > LIMITS.steps) return { legs, whole: false };
  for (const part of withoutSource(scope, written)) {
    const site = { path: at, range: part, spell: quoteName };
    const before = legs.at(-1)?.path ?? [];
    const names = relationshipNames(owner);
    let name: string | undefined = part.name;
    if (!names.includes(name)) {
      scope.reported.add(quotePath([...before, name]));
      const unread: Diagnostic[] =
        owner.document?.problems.filter((problem) =>
          [undefined, 'relationships'].includes(problem.at?.path[0]?.toString()),
        ) ?? [];
      unit.errors.push(...unread);
      // A slip is followed as what was meant, so that the fields behind it are still checked.
      name =
        unread.length > 0
          ? undefined
          : unit.unknown('UNKNOWN_PATH', `${owner.value.name} has no relationship "${name}".`, site, name, names);
    }
    const found: ReturnType<typeof catalog.relationship> =
      name === undefined ? undefined : catalog.relationship(owner, name);
    if (found) unit.use(found.unit);
    if (!found?.target || !found.value.sound) return { legs, whole: false };
    legs.push({ path: [...before, found.value.name], relationship: found.value, target: found.target });
    owner = found.target;
  }
  return { legs, whole: true };
}

function noteDependencies({ dependencies }: Builder, hop: Hop, keyIsNeverNull: boolean): void {
  const { record, keys, cardinality, onMissing, time } = hop;
  const own = keys.map(({ slot }) => slot);
  const theirs = keys.flatMap(({ attribute }) => record.attributes[attribute] ?? []);
  const moment = time?.mode === 'AS_OF' && time.at !== undefined ? [dependencies.factOfSlot(time.at)] : [];
  const alwaysThere =
    onMissing === 'FILTER' ||
    (onMissing === 'ERROR' && (cardinality === '1:N' || (keyIsNeverNull && moment.length === 0)));
  // With one key attribute, no record stands for one value too: null.
  const tellsKey = alwaysThere || (onMissing === 'ERROR' && keys.length === 1 && moment.length === 0);
  dependencies.add(theirs, own, tellsKey ? undefined : record.id);
  if (cardinality !== '1:N') dependencies.add([...own, ...moment], [record.id]);
  if (cardinality === '1:1') dependencies.add([record.id], [hop.from], alwaysThere ? undefined : record.id);
}

function followLeg(
  builder: Builder,
  scope: Scope,
  { path: names, relationship, target }: Leg,
  step: Following,
  path: ValuePath,
): Scope {
  const from = scope.visits.get(quotePath(names.slice(0, -1)));
  if (!from) return scope;
  const { cardinality, joinKey, targetKey } = relationship;
  const owner = from.entity.value;
  const { time, version } = chooseTime(builder, scope, target.value, step, path);
  const oneSnapshot = time !== undefined && time.mode !== 'SAME_EPOCH' && !('at' in time);
  const record = addRecord(
    builder,
    target,
    { path: [...path, 'path'] },
    { path: names, parent: from.record.id, version, oneSnapshot },
  );
  const keys = joinKey.map((index, pair) => ({
    slot: from.record.attributes[index] ?? -1,
    attribute: targetKey[pair] ?? -1,
  }));
  const own = keys.map(({ slot }) => slot);
  const mayShare = cardinality === '1:1' && !builder.dependencies.closure(own, [from.record.id]).has(from.record.id);
  const known = builder.dependencies.closure(own, [from.record.id]);
  const keyIsUnique = scope.rows.every(({ id }) => known.has(id));
  const onMissing = step.on_missing ?? (cardinality === '1:N' ? 'FILTER' : 'ERROR');
  const hop: Hop = {
    kind: 'hop',
    record,
    from: from.record.id,
    cardinality,
    keys,
    onMissing,
    mayShare,
    keyIsUnique,
    time,
    strategy: step.strategy,
  };
  const on = targetKey
    .map((index, pair) => [target.value.attributes[index]?.name, builder.slots[own[pair] ?? -1]?.label])
    .map(([theirs, ours]) => (theirs === ours ? `the same ${ours}` : `${theirs} = ${ours}`))
    .join(' and ');
  const shows = time && 'at' in time && time.at !== undefined ? [...own, time.at] : own;
  const expected = `${cardinality === '1:N' ? 'a' : 'one'} valid ${target.value.name} with ${on}`;
  builder.add(hop, { name: names.length > 1 ? relationship.name : undefined, expected, at: [...path, 'path'], shows });
  noteDependencies(builder, hop, !from.hop && joinKey.every((index) => owner.attributes[index]?.nullable === false));

  const about = {
    step: builder.step.name,
    entity: owner.name,
    relationship: relationship.name,
    path: quotePath(names),
  };
  const visit: Visit = {
    record,
    entity: target,
    hop: { ...about, cardinality, stepIndex: builder.step.index, time: timeOf(step) },
  };
  const visits = new Map(scope.visits).set(quotePath(names), visit);
  if (cardinality !== '1:N') return { ...scope, visits };
  return {
    ...scope,
    visits,
    level: target.value.level,
    rows: [...scope.rows, { id: record.id, label: target.value.name, key: identityOf(target, record) }],
  };
}

/** Follows the hops that have not been followed yet. */
export function follow(builder: Builder, scope: Scope, legs: Leg[], step: Following, path: ValuePath): Scope {
  checkTimeKeys(builder, step, path);
  const visitOf = (leg: Leg): Visit | undefined => scope.visits.get(quotePath(leg.path));
  const chooses = (leg: Leg): boolean =>
    leg.target.open || (hasTime(leg.target.value) && (visitOf(leg)?.hop?.time ?? timeOf(step)) === timeOf(step));
  if (['LATEST', 'EXACT', 'AS_OF'].includes(step.temporal ?? '') && legs.length > 0 && !legs.some(chooses)) {
    const why = legs.some(({ target }) => hasTime(target.value))
      ? 'an earlier step has already chosen the records on this path'
      : 'no entity on this path has an epoch field';
    builder.unit.report('INVALID_CONFIG', `${step.temporal} has nothing to choose from: ${why}.`, {
      path: [...path, 'temporal'],
    });
  }
  return legs
    .filter((leg) => !visitOf(leg))
    .reduce((before, leg) => followLeg(builder, before, leg, step, path), scope);
}

function cardinalityOf(legs: Leg[]): Cardinality {
  const all = legs.map(({ relationship }) => relationship.cardinality);
  return all.includes('1:N') ? '1:N' : all.includes('N:1') ? 'N:1' : '1:1';
}

export function traverse(builder: Builder, scope: Scope, step: MorphismOf<'TRAVERSE'>, path: ValuePath): Scope {
  const { unit } = builder;
  const { legs, whole } = resolveLegs(builder, scope, step.path, path);
  const fresh = legs.filter((leg) => !scope.visits.has(quotePath(leg.path)));
  const actual = cardinalityOf(legs);
  if (
    whole &&
    step.cardinality &&
    ![actual, cardinalityOf(fresh.length > 0 ? fresh : legs)].includes(step.cardinality)
  ) {
    const at = [...path, 'cardinality'];
    unit.report(
      'CARDINALITY_MISMATCH',
      `${step.path} is ${actual} in the model, not ${step.cardinality}.`,
      { path: at },
      [{ title: `Change to ${actual}`, changes: [unit.set(at, actual)] }],
    );
  }
  const after = follow(builder, scope, legs, whole ? step : { on_missing: step.on_missing, temporal: 'ALL' }, path);
  if (whole) return after;
  // What lies behind the broken hop is not worth a second diagnostic; what lies beside it is.
  const written = parsePath(step.path).value;
  const rest = written && withoutSource(scope, written);
  if (rest) scope.reported.add(quotePath([...(legs.at(-1)?.path ?? []), rest[legs.length]?.name ?? '']));
  return { ...after, open: after.open || !rest };
}
