import { formatType } from '../../expression/types';
import type { Change } from '../../project/diagnostic';
import type { ProjectFiles } from '../../project/documents';
import { applyChanges } from '../../project/edit/apply';
import { addDocument } from '../../project/edit/documents';
import { findConfig } from '../../project/layout';
import { loadProject } from '../../project/load';
import type { BindingDocument } from '../../project/schema/binding';
import type { MappingDocument } from '../../project/schema/mapping';
import type { EntityDocument, RelationshipDocument } from '../../project/schema/model';
import type { EntityProposal, Proposal, RelationshipProposal } from './proposal';
import { statedColumns } from './table';

const oneOrList = (names: string[]): string | string[] => (names.length === 1 ? names[0]! : names);

/** An entity's side of each relationship: its lookups, then the ways back. */
function relationshipsOf(entity: string, links: RelationshipProposal[]): RelationshipDocument[] {
  const lookups = links.filter(({ from }) => from === entity);
  const inverses = links.filter(({ to }) => to === entity);
  return [
    ...lookups.map(({ name, to, cardinality, joinKey, targetKey }) => ({
      name,
      target: to,
      cardinality,
      join_key: oneOrList(joinKey),
      target_key: oneOrList(targetKey),
    })),
    ...inverses.map(({ inverseName, from, cardinality, joinKey, targetKey }) => ({
      name: inverseName,
      target: from,
      cardinality: cardinality === '1:1' ? cardinality : ('1:N' as const),
      join_key: oneOrList(targetKey),
      target_key: oneOrList(joinKey),
    })),
  ];
}

function entityDocument(
  { name, key, attributes }: EntityProposal,
  links: RelationshipProposal[],
): EntityDocument {
  const relationships = relationshipsOf(name, links);
  return {
    name,
    grain: { level: 'ATOMIC', key },
    attributes: attributes.map((attribute) => ({ name: attribute.name, type: formatType(attribute.type) })),
    ...(relationships.length > 0 && { relationships }),
  };
}

/** Its `columns` follow from the attributes, so that one can be renamed or left out. */
export function bindingDocument({ name, physical, attributes, epoch }: EntityProposal): BindingDocument {
  const { columns: before = {}, options, ...rest } = physical;
  const doubled = (column: string) => Object.values(before).includes(column);
  const columns = statedColumns(
    attributes.map((attribute) => ({
      name: attribute.name,
      column: { name: attribute.column, doubled: doubled(attribute.column) },
    })),
  );
  return {
    entity: name,
    physical: { ...rest, ...(columns && { columns }), ...(options && { options }) },
    ...(epoch && {
      boundaries: { epoch: { type: 'PARTITION_FILTER', field: epoch.field } },
      generation_grain: 'EVENT',
    }),
  };
}

/** A project's documents with the proposal's added. A relationship to an entity that is in neither is left out. */
export function addProposal(project: ProjectFiles, proposal: Proposal, mapping?: MappingDocument): ProjectFiles {
  const existing = loadProject(project).documents.entity;
  const names = new Set([...existing.map(({ value }) => value.name), ...proposal.entities.map(({ name }) => name)]);
  const links = proposal.relationships.filter(({ from, to }) => names.has(from) && names.has(to));
  const changes = existing.flatMap(({ file, index, value }) =>
    relationshipsOf(value.name, links).map((relationship, at): Change => {
      const path = ['relationships', (value.relationships?.length ?? 0) + at];
      return { kind: 'insert', at: { file, document: index, path }, value: relationship };
    }),
  );
  let files = applyChanges(project, changes);
  if (!findConfig(Object.keys(files))) files = addDocument(files, 'cdme', { version: '1.0' });
  for (const entity of proposal.entities) {
    files = addDocument(
      addDocument(files, 'entity', entityDocument(entity, links)),
      'binding',
      bindingDocument(entity),
    );
  }
  return mapping ? addDocument(files, 'mapping', mapping) : files;
}
