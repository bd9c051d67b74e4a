import type { Type } from '../expression/types';
import type { Address, Diagnostic } from '../project/diagnostic';
import type { Located, Project } from '../project/documents';
import type { Range } from '../project/places';
import type { Entity } from './model';
import type { Plan, PlanStep } from './plan';

/** Something that has a name. An output column is an attribute of its mapping's target. */
export interface Named {
  kind: 'entity' | 'attribute' | 'relationship' | 'type' | 'aggregator' | 'mapping' | 'field';
  /** The entity of an attribute or relationship; for a field, a text that is unique to its step or aggregator. */
  owner?: string;
  name: string;
}

/** A place where a name is defined or used. */
export interface Reference extends Named {
  definition?: boolean;
  at: Address;
  /** The name's range in the value, if that is an expression, a path or a type. Otherwise it is the whole value. */
  range?: Range;
  /** The name is the key that `at` ends in, not its value. */
  onKey?: boolean;
  type?: Type;
  tag?: string;
  /** What one value of it stands for, such as "Order". */
  grain?: string;
}

export interface ScopeField {
  /** As an expression spells it. */
  name: string;
  /** The relationships that lead to it, then its own name. */
  path: string[];
  type: Type;
  tag?: string;
  allowedValues?: string[];
  /** The entity whose attribute it is. A field that a step made has none. */
  entity?: string;
}

/** What an expression can name at some place in a chain. */
export interface ScopeInfo {
  fields: ScopeField[];
  /** The source, whose path is empty, and each record that has been traversed to. None are left after an AGGREGATE. */
  records: { path: string[]; entity: string }[];
}

export interface StepInfo extends Omit<PlanStep, 'fields' | 'stage'> {
  /** What is in scope after the step. After the last, that is the output's columns. */
  scope: ScopeInfo;
  /** For a FOLD, what is in scope for its own fields. */
  inner?: ScopeInfo;
}

export interface CompiledMapping {
  name: string;
  document: Located<'mapping'>;
  /** The source, each morphism, and the output. They are there even if the mapping has errors. */
  steps: StepInfo[];
  columns: ScopeField[];
  /** Only if the mapping and all that it uses are sound. */
  plan?: Plan;
  /** The errors that keep it from running, wherever in the project they are. */
  blockers: Diagnostic[];
}

/** All that is known about a project without reading its data. It is plain data. */
export interface Compilation {
  project: Project;
  /** Declared entities, then inferred targets. */
  entities: Map<string, Entity>;
  mappings: Map<string, CompiledMapping>;
  diagnostics: Diagnostic[];
  references: Reference[];
}
