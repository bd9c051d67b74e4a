import type { Compilation } from '@/lib/compiler/compilation';
import type { Address, Diagnostic } from '@/lib/project/diagnostic';
import type { Size } from './geometry';

export type Model = Pick<Compilation, 'project' | 'entities' | 'diagnostics'>;

export interface Row {
  /** Its place among all the entity's attributes. */
  index: number;
  name: string;
  type: string;
  key: boolean;
  required: boolean;
  /** Whether a relationship joins on it. */
  joined: boolean;
  epoch: boolean;
  problems: Diagnostic[];
}

interface CardBase extends Size {
  id: string;
  name: string;
  /** Those that no row or line of the diagram stands for. */
  problems: Diagnostic[];
}

export interface EntityCard extends CardBase {
  kind: 'entity';
  /** Absent for a target that is inferred from its mapping. */
  at?: Address;
  level: string;
  /** Where its records come from: a file's name, or the mappings that make them. */
  origin?: { kind: 'file' | 'mapping'; label: string };
  rows: Row[];
  /** How many attributes are folded away. */
  folded: number;
  /** Whether it has enough attributes to fold. */
  foldable: boolean;
}

export interface MappingCard extends CardBase {
  kind: 'mapping';
  at: Address;
  steps: number;
}

export type Card = EntityCard | MappingCard;

export interface LinkEnd {
  card: string;
  /** How far below the card's top each joined attribute is. */
  offsets: number[];
  mark: 'one' | 'many' | 'arrow' | 'none';
}

/** One direction of a relationship line. */
export interface Way {
  entity: string;
  name: string;
  target: string;
  cardinality: string;
  at: Address;
  problems: Diagnostic[];
  /** The fan-outs, in any mapping, whose values this hop repeats. */
  repeats: Diagnostic[];
}

export interface Link {
  id: string;
  kind: 'relationship' | 'flow' | 'lineage';
  from: LinkEnd;
  to: LinkEnd;
  /** The relationship that leads from `from` to `to`, and then its reverse if there is one. */
  ways: Way[];
  /** Counts the earlier lines between the same cards, which this one must keep clear of. */
  lane: number;
}

export interface Diagram {
  cards: Card[];
  links: Link[];
}

export const entityId = (name: string): string => `entity:${name}`;
export const mappingId = (name: string): string => `mapping:${name}`;

/** Names an attribute or a relationship of an entity, whatever characters the names hold. */
export const memberId = (entity: string, name: string): string => JSON.stringify([entity, name]);
