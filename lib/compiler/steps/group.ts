import { UNCHECKED } from '../../expression/convert';
import type { Fix, ValuePath } from '../../project/diagnostic';
import type { GrainDocument } from '../../project/schema/common';
import type { ProjectionDocument, Strategy } from '../../project/schema/mapping';
import { hasSource } from '../chain/aggregate';
import type { Builder } from '../chain/builder';
import { aggregateField, checkUnaggregated } from '../chain/fields';
import { checkLevel } from '../chain/levels';
import { reportAggregationCall } from '../chain/lift';
import { carriedOf } from '../chain/non-additive';
import { checkIn, holdComparable, withField, type Scope } from '../chain/scope';
import type { Named } from '../compilation';
import type { Group, Measure } from '../plan';

/** An AGGREGATE step, or a mapping's projections. */
export interface Projecting {
  fields: ProjectionDocument[];
  fieldsAt: ValuePath;
  grain?: GrainDocument;
  grainAt: ValuePath;
  strategy?: Strategy;
  /** What a field is, to the rest of the project. */
  named(name: string): Named;
  closedBy: string;
}

/** The indexes of the key's fields. Undefined if the key has a diagnostic. */
export function resolveKey(
  { unit }: Builder,
  { fields, fieldsAt, grain, grainAt, named }: Projecting,
): number[] | undefined {
  const names = fields.map(({ name }) => name);
  const unread = unit.spoiled(fieldsAt) || names.includes('');
  const indexes = (grain?.key ?? []).map((name, position) => {
    const site = { path: [...grainAt, 'key', position] };
    const index = names.indexOf(name);
    if (index >= 0) unit.refer(named(name), site);
    else if (!unread)
      unit.unknown(
        'UNKNOWN_PATH',
        `The key names "${name}", which is not one of the ${fieldsAt.at(-1)}.`,
        site,
        name,
        names,
      );
    if (fields[index]?.aggregation === undefined) return index;
    unit.report('GRAIN_VIOLATION', `"${name}" is aggregated, so it cannot be in the key.`, site, [
      { title: 'Take it out of the key', changes: [{ kind: 'remove', at: unit.at(site.path) }] },
    ]);
    return -1;
  });
  return indexes.includes(-1) || unit.damaged(grainAt) ? undefined : [...new Set(indexes)];
}

export function addToKey({ unit }: Builder, { grain, grainAt }: Projecting, names: string[]): Fix {
  const changes = names.map((name, index) => ({
    kind: 'insert' as const,
    at: unit.at([...grainAt, 'key', (grain?.key.length ?? 0) + index]),
    value: name,
  }));
  return { title: `Add ${names.join(' and ')} to the key`, changes };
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

/** Groups on the id of each record that the key determines, and fetches its attributes afterwards: ids are cheaper than texts. */
function chooseLinks(builder: Builder, scope: Scope, fields: Group['fields']): number[] {
  const { dependencies } = builder;
  const known = dependencies.closure(fields.filter(({ key }) => key).map(({ from }) => dependencies.factOfSlot(from)));
  for (const field of fields) {
    const owner = [...scope.visits.values()].find(
      ({ record }) => known.has(record.id) && record.attributes.includes(field.from),
    );
    if (owner) field.record = owner.record.id;
  }
  return [...new Set(fields.flatMap(({ record, from, key }) => record ?? (key ? from : [])))];
}

export function group(builder: Builder, scope: Scope, projecting: Projecting): Scope {
  const { unit, dependencies } = builder;
  const { fields, fieldsAt, grain, grainAt } = projecting;
  const level = grain?.level ?? 'AGGREGATE';
  checkLevel(unit, [...grainAt, 'level'], scope.level, level);
  const keyIndexes = resolveKey(builder, projecting);
  const inKey = (index: number): boolean => keyIndexes?.includes(index) ?? false;
  const plain = fields.map((field, index) =>
    field.aggregation === undefined ? plainField(builder, scope, field, [...fieldsAt, index], inKey(index)) : undefined,
  );
  const known = (slot: number): boolean => builder.read(slot).type.kind !== 'Unknown';
  const keySlots = keyIndexes?.flatMap((index) => plain[index] ?? []);
  const key = keySlots?.every(known) && !scope.open ? keySlots.map((slot) => dependencies.factOfSlot(slot)) : undefined;
  const measures: Measure[] = [];
  const kept: Group['fields'] = [];
  const label = grain?.key.length ? grain.key.join(', ') : 'all rows';

  const finishes = fields.map((field, index) => {
    const [at, from] = [[...fieldsAt, index], plain[index]];
    if (from === undefined) return aggregateField(builder, scope, field, at, key, measures);
    const judged =
      key && known(from) && !unit.damaged(at) && ![...scope.visits.values()].some(({ entity }) => entity.open);
    if (judged && dependencies.undetermined(key, [dependencies.factOfSlot(from)]).length > 0) {
      const largest: Fix = { title: 'Take the largest value', changes: [unit.set([...at, 'aggregation'], 'MAX')] };
      const message = `"${field.name}" can differ between the rows of one group (${label}). Add it to the key, or aggregate it.`;
      unit.report('GRAIN_VIOLATION', message, { path: at }, [addToKey(builder, projecting, [field.name]), largest]);
    }
    const value = builder.read(from);
    const carried = key && inKey(index) ? carriedOf(builder, value, key) : undefined;
    const slot = builder.slot(field.name, value.type, {
      ...builder.traits[from],
      nonAdditive: builder.traits[from]?.nonAdditive ?? carried,
      grain: undefined,
      numbers: undefined,
    });
    kept.push({ slot, from, key: inKey(index) });
    return () => slot;
  });

  const id = builder.id(label);
  builder.cut(
    {
      kind: 'group',
      step: builder.step.index,
      by: chooseLinks(builder, scope, kept),
      fields: kept,
      measures,
      strategy: projecting.strategy,
    },
    id,
  );
  const determined = dependencies.closure(key ?? []);
  const newKey = keyIndexes?.flatMap((index) => finishes[index]?.() ?? []) ?? [];
  dependencies.addRecord(
    id,
    [...kept, ...measures].map(({ slot }) => slot),
  );
  dependencies.add(newKey, [id]);
  for (const { slot, from, key: isKey } of kept) {
    dependencies.add([slot], [dependencies.factOfSlot(from)]);
    dependencies.add([dependencies.factOfSlot(from)], [slot]);
    // A customer's credit limit is still the customer's after grouping by order, and must still not be summed over orders.
    const terms = dependencies.termsOf(builder.read(from));
    if (!isKey && terms.flat().every((record) => determined.has(record))) dependencies.setTerms(slot, terms);
  }
  const open = unit.spoiled(fieldsAt) || !keyIndexes;
  const start: Scope = {
    visits: new Map(),
    fields: new Map(),
    rows: [{ id, label, key: newKey }],
    level,
    open,
    reported: scope.reported,
    closedBy: projecting.closedBy,
  };
  return fields.reduce(
    (before, { name }, index) =>
      withField(builder, before, name, finishes[index]?.() ?? -1, [...fieldsAt, index, 'name'], projecting.named(name)),
    start,
  );
}
