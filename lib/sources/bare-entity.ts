import type { Entity } from '../compiler/model';
import type { Type } from '../expression/types';

/** An entity with no key and no rules, for reading columns that no document declares yet. */
export const bareEntity = (name: string, columns: { name: string; type: Type }[]): Entity => ({
  name,
  declared: true,
  level: 'ATOMIC',
  key: [],
  attributes: columns.map((column) => ({ name: column.name, type: column.type, nullable: true, rules: [] })),
  relationships: [],
  snapshots: false,
  producers: [],
});
