import { quotePath } from '../../expression/tokens';
import type { ResolvedEntity, ResolvedMapping } from '../catalog';
import type { Entity } from '../model';
import type { PlanInput, PlanRecord } from '../plan';
import type { Site } from '../unit';
import type { Builder } from './builder';

function inputFor(
  builder: Builder,
  entity: Entity,
  producers: ResolvedMapping[],
  version?: PlanInput['version'],
): number {
  const known = builder.inputs.findIndex(
    (input) => input.entity.name === entity.name && JSON.stringify(input.version) === JSON.stringify(version),
  );
  if (known >= 0) return known;
  const upstream = producers.flatMap(({ value }) => value.plan ?? []);
  return builder.inputs.push({ entity: { ...entity, relationships: [] }, version, upstream }) - 1;
}

/** Gives slots to a record of an entity, and notes that its key determines it. */
export function addRecord(
  builder: Builder,
  resolved: ResolvedEntity,
  site: Site,
  how: { path: string[]; parent?: number; version?: PlanInput['version']; oneSnapshot: boolean },
): PlanRecord {
  const entity = resolved.value;
  // Asking again would report a cycle again.
  const asked = builder.producers.get(entity.name);
  const producers = asked ?? builder.catalog.upstream(entity, builder.unit, site);
  builder.producers.set(entity.name, producers);
  const made = producers.flatMap(({ output }) => output.attributes);
  const id = builder.id(quotePath(how.path) || entity.name);
  const attributes = entity.attributes.map(({ name, type, tag, allowedValues }) =>
    builder.slot(quotePath([...how.path, name]), type, {
      tag,
      allowedValues,
      nonAdditive: made.find((each) => each.name === name && each.nonAdditive)?.nonAdditive,
      grain: entity.name,
    }),
  );
  const record = { id, input: inputFor(builder, entity, producers, how.version), path: how.path, attributes };
  builder.records.push(record);
  builder.dependencies.addRecord(id, attributes, how.parent);
  if (entity.key.length > 0) {
    // An inferred key may be null, and then it cannot tell its record from no record.
    const nullable = how.parent !== undefined && entity.key.some((index) => entity.attributes[index]?.nullable);
    builder.dependencies.add(identityOf(resolved, record, how.oneSnapshot), [id], nullable ? id : undefined);
  }
  return record;
}

/** The slots that tell a record from the others of its entity, in the order that breaks ties. */
export function identityOf(
  { value: { key, snapshots, epochField } }: ResolvedEntity,
  record: PlanRecord,
  oneSnapshot = false,
): number[] {
  if (key.length === 0) return [record.id];
  const indexes = snapshots && !oneSnapshot && epochField !== undefined ? [...new Set([...key, epochField])] : key;
  return indexes.flatMap((index) => record.attributes[index] ?? []);
}
