import type { Expr } from '../expression/typed';
import type { Type } from '../expression/types';
import type { BindingDocument } from '../project/schema/binding';
import type { Cardinality } from '../project/schema/common';

/** A condition on one value, which it reads as slot 0. False breaks it; null does not. */
export interface ValueRule {
  code: 'REFINEMENT_FAILED' | 'NOT_ALLOWED';
  /** What was expected, for the error record. */
  text: string;
  condition: Expr;
}

export interface Attribute {
  name: string;
  type: Type;
  tag?: string;
  nullable: boolean;
  allowedValues?: string[];
  rules: ValueRule[];
  /** Why it must not be summed, such as "an average". */
  nonAdditive?: string;
}

export interface Relationship {
  name: string;
  target: string;
  cardinality: Cardinality;
  /** Indexes of attributes, pair by pair. */
  joinKey: number[];
  targetKey: number[];
  /** False when it has a diagnostic. */
  sound: boolean;
}

/** An entity with its names resolved. */
export interface Entity {
  name: string;
  /** False for the target of a mapping that no document declares. */
  declared: boolean;
  level: string;
  /** Indexes of the key's attributes. With none, a record is identified by its position. */
  key: number[];
  attributes: Attribute[];
  relationships: Relationship[];
  binding?: BindingDocument;
  /** The index of the attribute that places a record in an epoch. */
  epochField?: number;
  /** Whether each value of the epoch field is a whole snapshot, in which keys are unique. */
  snapshots: boolean;
  /** The mappings that target it. Their outputs are its records when it has no binding. */
  producers: string[];
}
