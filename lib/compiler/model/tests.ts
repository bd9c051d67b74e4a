import type { ValuePath } from '../../project/diagnostic';
import type { Catalog, Declared, ResolvedEntity, ResolvedMapping } from '../catalog';
import { attributeAt } from './entities';

interface Mappings {
  names: string[];
  named(name: string): ResolvedMapping[];
  targeting(entity: string): ResolvedMapping[];
}

/** Checks that a test names a mapping, entities and columns that exist. */
export function checkTest(catalog: Catalog, { document, unit }: Declared<'test'>, mappings: Mappings): void {
  const { mapping: name, given, expect } = document.value;
  const checkRows = (entity: Pick<ResolvedEntity, 'value' | 'open'>, rows: object[], path: ValuePath): void =>
    rows.forEach((row, index) =>
      Object.keys(row).forEach((column) => attributeAt(entity, unit, [...path, index, column], true)),
    );

  for (const [entityName, rows] of Object.entries(given)) {
    const path = ['given', entityName];
    const entity =
      catalog.declaredEntity(entityName) ??
      mappings.targeting(entityName).map(({ output, open }) => ({ value: output, open }))[0];
    if (!entity) unit.report('UNKNOWN_ENTITY', `There is no entity "${entityName}".`, { path });
    else {
      unit.refer({ kind: 'entity', name: entityName }, { path }, { onKey: true });
      checkRows(entity, rows, path);
    }
  }
  const [mapping] = mappings.named(name);
  if (!mapping)
    return void unit.unknown(
      'INVALID_CONFIG',
      `There is no mapping "${name}".`,
      { path: ['mapping'] },
      name,
      mappings.names,
    );
  unit.refer({ kind: 'mapping', name }, { path: ['mapping'] });
  checkRows({ value: mapping.output, open: mapping.open }, expect.output ?? [], ['expect', 'output']);
}
