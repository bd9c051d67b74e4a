import type { MappingDocument } from '../../project/schema/mapping';
import type { Builder } from '../chain/builder';
import { grainOf, withField, type Scope } from '../chain/scope';
import { applyContract } from './contract';
import { group } from './group';
import { addToKey, checkLevel, plainField, resolveKey, type Projecting } from './projecting';
import { validate } from './rowwise';

/** Reports a key that stands for records which the rows repeat. Any other key is checked when the mapping runs. */
function checkKeyedByRepeats(
  builder: Builder,
  scope: Scope,
  projecting: Projecting,
  key: number[],
  slots: number[],
): void {
  const { unit, dependencies } = builder;
  const facts = key.map((slot) => dependencies.factOfSlot(slot));
  const known = dependencies.closure(facts, 'all');
  const visits = [...scope.visits.values()];
  const records = [...new Set([...visits.map(({ record }) => record.id), ...scope.rows.map(({ id }) => id)])].filter(
    (id) => known.has(id),
  );
  const lacking = scope.rows.filter(({ id }) => !known.has(id));
  const fromRecords = dependencies.closure(records, 'all');
  if (
    records.length === 0 ||
    lacking.length === 0 ||
    !facts.every((fact) => fromRecords.has(fact)) ||
    visits.some(({ entity }) => entity.open)
  )
    return;
  const wanted = lacking.flatMap((row) => row.key).filter((slot) => !known.has(slot));
  const columns = wanted.flatMap(
    (slot) => projecting.fields[slots.findIndex((each) => dependencies.factOfSlot(each) === slot)]?.name ?? [],
  );
  const fixes = columns.length > 0 && columns.length === wanted.length ? [addToKey(builder, projecting, columns)] : [];
  const message = `The key (${projecting.grain?.key.join(', ')}) repeats: there is a row for each ${grainOf(scope)}. Add to the key, or aggregate.`;
  unit.report('GRAIN_VIOLATION', message, { path: [...projecting.grainAt, 'key'] }, fixes);
}

function passThrough(builder: Builder, scope: Scope, projecting: Projecting): Scope {
  const { fields, fieldsAt, grain } = projecting;
  const level = grain?.level ?? scope.level;
  checkLevel(builder, projecting, scope.level, level);
  const key = resolveKey(builder, projecting);
  const slots = fields.map((field, index) =>
    plainField(builder, scope, field, [...fieldsAt, index], key?.includes(index) ?? false),
  );
  const keySlots = key?.flatMap((index) => slots[index] ?? []) ?? [];
  const judged =
    keySlots.length > 0 &&
    !scope.open &&
    !builder.unit.damaged(fieldsAt) &&
    keySlots.every((slot) => builder.read(slot).type.kind !== 'Unknown');
  if (judged) checkKeyedByRepeats(builder, scope, projecting, keySlots, slots);
  const start: Scope = {
    ...scope,
    visits: new Map(),
    fields: new Map(),
    level,
    open: builder.unit.spoiled(fieldsAt),
    closedBy: projecting.closedBy,
  };
  return fields.reduce(
    (before, { name }, index) =>
      withField(builder, before, name, slots[index] ?? -1, [...fieldsAt, index, 'name'], projecting.named(name)),
    start,
  );
}

function checkUnique(builder: Builder, scope: Scope, given: Scope, names: string[]): void {
  const { dependencies } = builder;
  const slotsIn = ({ fields }: Scope): number[] => names.flatMap((name) => fields.get(name)?.slot ?? []);
  const known = dependencies.closure(slotsIn(given).map((slot) => dependencies.factOfSlot(slot)));
  const key = slotsIn(scope);
  const exact = key.every(
    (slot, index) =>
      builder.read(slot).type.kind !== 'Double' || builder.read(slotsIn(given)[index] ?? -1).type.kind === 'Double',
  );
  if (key.length === 0 || (exact && scope.rows.every(({ id }) => known.has(id)))) return;
  builder.add(
    { kind: 'unique', key },
    { expected: `one row for each ${names.join(', ')}`, at: ['target', 'grain', 'key'], shows: key },
  );
}

/** The projections, the target's contract and the validations. The scope that it gives has just the output's columns. */
export function output(builder: Builder, scope: Scope, mapping: MappingDocument): Scope {
  const { unit, catalog } = builder;
  const { target, projections: fields, validations = [] } = mapping;
  const declared = catalog.declaredEntity(target.entity);
  const declaredKey = declared?.value.key.flatMap((index) => declared.value.attributes[index]?.name ?? []) ?? [];
  const inherited = declared && {
    level: declared.value.level,
    key: declaredKey.filter((name) => fields.some((field) => field.name === name)),
  };
  const projecting: Projecting = {
    fields,
    fieldsAt: ['projections'],
    grain: target.grain ?? inherited,
    grainAt: ['target', 'grain'],
    inherited: !target.grain && declared !== undefined,
    strategy: mapping.strategy,
    named: (name) => ({ kind: 'attribute', owner: target.entity, name }),
    closedBy: "validations see only the output's columns",
  };
  if (target.entity === '') unit.report('INVALID_CONFIG', 'The target needs a name.', { path: ['target', 'entity'] });
  unit.refer({ kind: 'entity', name: target.entity }, { path: ['target', 'entity'] }, { definition: !declared });
  if (fields.length === 0)
    unit.report('INVALID_CONFIG', 'The output has no columns yet. Add a projection.', { path: ['projections'] });
  const given = (fields.some(({ aggregation }) => aggregation !== undefined) ? group : passThrough)(
    builder,
    scope,
    projecting,
  );

  let after = given;
  if (declared) {
    unit.use(declared.unit);
    const slots = applyContract(
      builder,
      declared,
      fields,
      new Map([...given.fields].map(([name, { slot }]) => [name, slot])),
    );
    after = {
      ...given,
      fields: new Map(
        [...given.fields].map(([name, field]) => [name, { ...field, slot: slots.get(name) ?? field.slot }]),
      ),
    };
  }
  const key = projecting.grain?.key ?? [];
  checkUnique(builder, after, given, key);
  if (declaredKey.toSorted().join() !== key.toSorted().join()) checkUnique(builder, after, given, declaredKey);
  unit.distinct(validations, ['validations'], 'a validation');
  validations.forEach((rule, index) => validate(builder, after, rule, ['validations', index]));
  return after;
}
