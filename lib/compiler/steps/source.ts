import type { MappingDocument } from '../../project/schema/mapping';
import type { Builder } from '../chain/builder';
import { ONE_SNAPSHOT } from '../chain/dependencies';
import type { Scope } from '../chain/scope';
import { addRecord, identityOf } from '../chain/visits';
import { EPOCH_PARAMETER, epochProblem, parseEpoch } from '../epoch';
import type { Entity } from '../model';

function checkEpoch({ unit }: Builder, entity: Entity, epoch: string): void {
  const path = ['source', 'epoch'];
  const field = entity.attributes[entity.epochField ?? -1];
  if (field && field.type.kind !== 'Unknown' && !epoch.includes(EPOCH_PARAMETER) && !parseEpoch(epoch, field.type)) {
    unit.report('TYPE_MISMATCH', epochProblem(epoch, `${entity.name}.${field.name}`, field.type), { path });
  }
  if (field || !entity.binding || entity.binding.physical.location.includes(EPOCH_PARAMETER)) return;
  const message = `The binding of ${entity.name} has no epoch field, so every epoch would hold all its records. Set boundaries.epoch.field there.`;
  unit.report('INVALID_CONFIG', message, { path }, [
    { title: 'Read all records', changes: [{ kind: 'remove', at: unit.at(path) }] },
  ]);
}

/** The first step, which reads the source. Its point, the first, is where records that break their entity's rules leave. */
export function source(builder: Builder, mapping: MappingDocument): Scope {
  const site = { path: ['source', 'entity'] };
  const { entity: name, epoch } = mapping.source;
  const entity = builder.catalog.entity(name, builder.unit, site);
  builder.point({ expected: `a valid ${name}`, at: site.path });
  const empty = { visits: new Map(), fields: new Map(), reported: new Set<string>() };
  if (!entity) return { ...empty, rows: [{ id: builder.id(name), label: name, key: [] }], level: '', open: true };
  if (epoch !== undefined && !entity.open) checkEpoch(builder, entity.value, epoch);
  const record = addRecord(builder, entity, site, { path: [], oneSnapshot: false });
  builder.chain.id = record.id;
  record.attributes.forEach((slot, index) =>
    Object.assign(builder.traits[slot] ?? {}, { neverNull: !entity.value.attributes[index]?.nullable }),
  );
  if (entity.value.snapshots && epoch !== undefined)
    builder.dependencies.add(identityOf(entity, record, true), [record.id], ONE_SNAPSHOT);
  const rows = [{ id: record.id, label: name, key: identityOf(entity, record) }];
  return { ...empty, visits: new Map([['', { record, entity }]]), rows, level: entity.value.level, open: false };
}
