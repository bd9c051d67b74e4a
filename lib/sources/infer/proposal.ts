/** What an import proposes. It is plain data: change it as the user asks, then hand it to `addProposal`. */
import type { Value } from '../../engine/engine';
import type { Type } from '../../expression/types';
import type { BindingDocument } from '../../project/schema/binding';
import type { ColumnProfile } from '../profile';

export type Physical = BindingDocument['physical'];

/** Files that hold one entity's records. */
export interface SourceProposal {
  /** The entity's name. */
  name: string;
  physical: Physical;
}

export interface AttributeProposal {
  name: string;
  /** The column that it is read from. */
  column: string;
  type: Type;
  /** Why it has that type, in a sentence. */
  evidence: string;
  profile: ColumnProfile;
}

/** A column that allows two readings. It is a String until the option is set in its source and that is proposed again. */
export interface Question {
  column: string;
  message: string;
  option: 'date_format' | 'decimal_mark';
  choices: string[];
}

export interface EntityProposal extends SourceProposal {
  files: string[];
  records: number;
  /** Malformed lines, and records with a cell that is not of its proposed type. */
  unreadable: number;
  attributes: AttributeProposal[];
  /** Names of attributes. Empty when nothing but its position tells a record from the others. */
  key: string[];
  keyEvidence: string;
  epoch?: { field: string; evidence: string };
  /** The first records, with a value for each attribute. */
  preview: Value[][];
  questions: Question[];
  notices: string[];
}

/** A lookup from `from` to `to`, and the way back. */
export interface RelationshipProposal {
  from: string;
  to: string;
  cardinality: 'N:1' | '1:1';
  joinKey: string[];
  targetKey: string[];
  name: string;
  /** The name of the way back, which is 1:N, or 1:1 when this is. */
  inverseName: string;
  /** Of the `total` records that have a join key, how many find a record of `to`. */
  matched: number;
  total: number;
  /** Such as "99 of 99 orders match a customer." */
  evidence: string;
}

/** A source that could not be read. Setting an option that the message names, and proposing again, may mend it. */
export interface SourceProblem extends SourceProposal {
  code: string;
  message: string;
}

export interface Proposal {
  entities: EntityProposal[];
  relationships: RelationshipProposal[];
  problems: SourceProblem[];
}
