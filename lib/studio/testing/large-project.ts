const entity = (n: number) => `entity:
  name: E${n}
  grain: { level: ATOMIC, key: [id] }
  attributes:
    - { name: id, type: Integer }
    - { name: parent_id, type: Integer }
    - { name: label, type: String }
    - { name: status, type: String }
    - { name: day, type: Date }
    - { name: amount, type: "Decimal(18,2)" }
  relationships:
    - { name: parent, target: E${Math.floor(n / 2)}, cardinality: "N:1", join_key: parent_id }
---
binding:
  entity: E${n}
  physical: { type: CSV, location: data/e.csv }
`;

const mapping = (n: number) => `mapping:
  name: m${n}
  source: { entity: E${n} }
  target: { entity: T${n}, grain: { level: DAILY, key: [parent_id, day] } }
  morphisms:
    - { name: open, type: FILTER, predicate: "status != 'CLOSED'" }
    - { name: up, type: TRAVERSE, path: parent }
  projections:
    - { name: parent_id, source: parent.id }
    - { name: day, source: day }
    - { name: label, source: parent.label }
    - { name: total, source: amount, aggregation: SUM }
`;

/** A sound project of any size, a file to each entity and mapping. */
export function largeProject(entities: number, mappings: number): Record<string, string> {
  return Object.fromEntries([
    ['cdme_config.yaml', 'cdme:\n  version: "1.0"\n'],
    ...Array.from({ length: entities }, (_, n) => [`ldm/e${n}.yaml`, entity(n)]),
    ...Array.from({ length: mappings }, (_, n) => [`mappings/m${n}.yaml`, mapping(n)]),
  ]);
}
