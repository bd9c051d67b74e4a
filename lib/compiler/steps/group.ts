import type { Fix } from '../../project/diagnostic';
import type { Builder } from '../chain/builder';
import { aggregateField } from '../chain/fields';
import { carriedOf } from '../chain/non-additive';
import { withField, type Scope } from '../chain/scope';
import type { Group, Measure } from '../plan';
import { addToKey, checkLevel, plainField, resolveKey, type Projecting } from './projecting';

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
  const { fields, fieldsAt, grain } = projecting;
  const level = grain?.level ?? 'AGGREGATE';
  checkLevel(builder, projecting, scope.level, level);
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
