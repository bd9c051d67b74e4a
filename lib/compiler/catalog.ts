import type { AnyDocument, DocumentKind, Located, Project } from '../project/documents';
import type { CompiledMapping } from './compilation';
import type { Attribute, Entity, Relationship } from './model';
import { Unit, type Findings, type Site } from './unit';

interface Resolved<T> {
  value: T;
  unit: Unit;
}

/** A type with its rules, as a named type or an attribute has them. */
export type Constrained = Omit<Attribute, 'name' | 'nullable'>;

export interface ResolvedEntity extends Resolved<Entity> {
  document?: Located<'entity'>;
  /** Some of its text could not be read, so a name that it lacks is not worth reporting. */
  open: boolean;
}

export interface ResolvedMapping extends Resolved<CompiledMapping> {
  /** The entity that its output is, were its target not declared. */
  output: Entity;
  open: boolean;
}

/**
 * The project's parts by name. Each is compiled when it is first asked for, so they may be written in any order.
 * A look-up notes that `user` depends on what it finds, and reports at `site` what it does not.
 */
export interface Catalog {
  project: Project;
  findings: Findings;
  config?: Unit;
  namedType(name: string, user: Unit, site: Site): Constrained | undefined;
  hasType(name: string): boolean;
  /** An entity that is declared, or inferred from the mappings that target it. */
  entity(name: string, user: Unit, site: Site): ResolvedEntity | undefined;
  declaredEntity(name: string): ResolvedEntity | undefined;
  relationship(owner: ResolvedEntity, name: string): (Resolved<Relationship> & { target?: ResolvedEntity }) | undefined;
  /** The mappings whose outputs are an entity's records. */
  upstream(entity: Entity, user: Unit, site: Site): ResolvedMapping[];
  aggregators: Map<string, Declared<'aggregator'>>;
}

export interface Declared<K extends DocumentKind> {
  document: Located<K>;
  unit: Unit;
}

/** The first document of each name. A later one is an error, which also stops whatever uses that name. */
export function declare<K extends 'entity' | 'binding' | 'type' | 'aggregator' | 'mapping' | 'test'>(
  project: Project,
  findings: Findings,
  kind: K,
): Map<string, Declared<K>> {
  const found = new Map<string, Declared<K>>();
  for (const document of project.documents[kind]) {
    const [key, name] = 'entity' in document.value ? ['entity', document.value.entity] : ['name', document.value.name];
    const unit = new Unit(document as AnyDocument, findings, (path) => path[0] !== 'relationships');
    const first = found.get(name);
    if (name === '') unit.report('INVALID_CONFIG', `"${key}" is empty.`, { path: [key] });
    else if (!first) found.set(name, { document, unit });
    else {
      const what = kind === 'binding' ? `${name} already has a binding` : `The ${kind} "${name}" is already defined`;
      unit.report('DUPLICATE_NAME', `${what}, in ${first.document.file}.`, { path: [key] });
      first.unit.use(unit);
    }
  }
  return found;
}
