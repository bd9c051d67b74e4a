import type { Type } from '@/lib/expression/types';
import type { EntityProposal, Proposal, RelationshipProposal } from '@/lib/sources/infer/proposal';

export interface AttributeChoice {
  name?: string;
  type?: Type;
  left?: boolean;
}

export interface EntityChoice {
  name?: string;
  left?: boolean;
  key?: string[];
  /** The empty text is no epoch field. */
  epoch?: string;
  attributes?: ReadonlyMap<string, AttributeChoice>;
}

export type RelationshipChoice = Partial<Pick<RelationshipProposal, 'name' | 'inverseName' | 'cardinality'>> & {
  left?: boolean;
};

/**
 * What the user changed in a proposal. Everything is named as it was proposed, so the changes still hold when a file
 * is read again with other options.
 */
export interface Choices {
  entities: ReadonlyMap<string, EntityChoice>;
  relationships: ReadonlyMap<string, RelationshipChoice>;
}

export const NO_CHOICES: Choices = { entities: new Map(), relationships: new Map() };

export const merged = <T extends object>(
  map: ReadonlyMap<string, T> | undefined,
  key: string,
  change: T,
): Map<string, T> => new Map(map).set(key, { ...map?.get(key), ...change });

export const relationshipKey = ({ from, to, joinKey }: RelationshipProposal): string =>
  JSON.stringify([from, to, joinKey]);

const nameOf = (choice: EntityChoice | undefined, attribute: string): string =>
  choice?.attributes?.get(attribute)?.name ?? attribute;
const isKept = (choice: EntityChoice | undefined, attribute: string): boolean =>
  !choice?.attributes?.get(attribute)?.left;

export function chosenEntity(entity: EntityProposal, choice: EntityChoice = {}): EntityProposal {
  const field = choice.epoch ?? entity.epoch?.field;
  const key = choice.key ?? entity.key;
  return {
    ...entity,
    name: choice.name ?? entity.name,
    attributes: entity.attributes
      .filter(({ name }) => isKept(choice, name))
      .map((each) => ({
        ...each,
        name: nameOf(choice, each.name),
        type: choice.attributes?.get(each.name)?.type ?? each.type,
      })),
    // A part of a key is no key.
    key: key.every((name) => isKept(choice, name)) ? key.map((name) => nameOf(choice, name)) : [],
    epoch: field && isKept(choice, field) ? { field: nameOf(choice, field), evidence: '' } : undefined,
  };
}

/** Whether both entities, and all that it joins on, are still in the import. */
export function isPossible({ from, to, joinKey, targetKey }: RelationshipProposal, { entities }: Choices): boolean {
  const holds = (choice: EntityChoice | undefined, names: string[]) =>
    !choice?.left && names.every((name) => isKept(choice, name));
  return holds(entities.get(from), joinKey) && holds(entities.get(to), targetKey);
}

export function chosenRelationship(
  link: RelationshipProposal,
  { entities, relationships }: Choices,
): RelationshipProposal {
  const [from, to] = [entities.get(link.from), entities.get(link.to)];
  const { left, ...changed } = relationships.get(relationshipKey(link)) ?? {};
  return {
    ...link,
    ...changed,
    from: from?.name ?? link.from,
    to: to?.name ?? link.to,
    joinKey: link.joinKey.map((name) => nameOf(from, name)),
    targetKey: link.targetKey.map((name) => nameOf(to, name)),
  };
}

export function chosenProposal(proposal: Proposal, choices: Choices): Proposal {
  return {
    ...proposal,
    entities: proposal.entities
      .filter(({ name }) => !choices.entities.get(name)?.left)
      .map((entity) => chosenEntity(entity, choices.entities.get(entity.name))),
    relationships: proposal.relationships
      .filter((link) => isPossible(link, choices) && !choices.relationships.get(relationshipKey(link))?.left)
      .map((link) => chosenRelationship(link, choices)),
  };
}
