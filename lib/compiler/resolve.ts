import { quoteName } from '../expression/tokens';
import { BUILT_IN_TYPES } from '../expression/type-syntax';
import type { Project } from '../project/documents';
import { declare, type Catalog, type Constrained, type ResolvedEntity, type ResolvedMapping } from './catalog';
import { Lazy } from './lazy';
import { compileMapping } from './mapping';
import { declaredEntity, inferredEntity } from './model/entities';
import { resolveRelationship } from './model/relationships';
import { resolveWritten, withRules } from './model/types';
import type { Needs } from './needs';
import { Unit, type Findings, type Site } from './unit';

/** A project's catalog, in which nothing is compiled yet, and the ways to ask for its parts from outside any other. */
export function openCatalog(project: Project, findings: Findings, needs: Needs) {
  const types = declare(project, findings, 'type');
  const entities = declare(project, findings, 'entity');
  const bindings = declare(project, findings, 'binding');
  const mappings = declare(project, findings, 'mapping');
  const producers = new Map<string, string[]>();
  for (const [name, { document }] of mappings) {
    const { entity } = document.value.target;
    if (entity !== '') producers.set(entity, [...(producers.get(entity) ?? []), name]);
  }
  const made = {
    types: new Lazy<Constrained>(),
    entities: new Lazy<ResolvedEntity>(),
    mappings: new Lazy<ResolvedMapping>(),
    relationships: new Lazy<NonNullable<ReturnType<Catalog['relationship']>>>(),
  };

  function namedType(name: string): Constrained | undefined {
    const declared = types.get(name);
    if (!declared) return undefined;
    return made.types.get(name, () => {
      const { unit, document } = declared;
      if (BUILT_IN_TYPES.includes(name))
        unit.report('DUPLICATE_NAME', `${name} is a built-in type.`, { path: ['name'] });
      const type = withRules(
        catalog,
        unit,
        [],
        { ...resolveWritten(catalog, unit, ['base']), tag: name },
        document.value,
      );
      unit.refer({ kind: 'type', name }, { path: ['name'] }, { definition: true, type: type.type });
      return type;
    });
  }

  function mapping(name: string): ResolvedMapping[] {
    const declared = mappings.get(name);
    return declared ? [needs.of(`mapping ${name}`, made.mappings, name, () => compileMapping(catalog, declared))] : [];
  }

  function producersOf(entity: string, user: Unit, site: Site): ResolvedMapping[] | undefined {
    const names = producers.get(entity) ?? [];
    return names.some((name) => made.mappings.refuses(name, 'mappings', user, site))
      ? undefined
      : names.flatMap(mapping);
  }

  function inferred(name: string, [first, ...others]: ResolvedMapping[] = []): ResolvedEntity | undefined {
    return (
      first &&
      needs.of(`entity ${name}`, made.entities, name, () =>
        inferredEntity(first, others, ({ unit }) => new Unit(unit.document, findings)),
      )
    );
  }

  function relationshipAt(owner: ResolvedEntity, index: number): ReturnType<Catalog['relationship']> {
    const { document } = owner;
    const written = document?.value.relationships?.[index];
    if (!document || !written) return undefined;
    const key = `${index} ${owner.value.name}`;
    // Asked for again while it is being resolved, it leads to a mapping that follows it: resolving it anew tells that cycle.
    return needs.of(`links ${owner.value.name}`, made.relationships, key, () => {
      const unit = new Unit(document, findings, (path) => path[0] === 'relationships' && (path[1] ?? index) === index);
      const twin = document.value.relationships?.findLastIndex(({ name }) => name === written.name) ?? index;
      if (twin > index)
        unit.report('DUPLICATE_NAME', `There is already a relationship named "${written.name}".`, {
          path: ['relationships', twin, 'name'],
        });
      return { ...resolveRelationship(catalog, owner, unit, index, written), unit };
    });
  }

  const catalog: Catalog = {
    project,
    findings,
    config: readConfig(project, findings),
    aggregators: declare(project, findings, 'aggregator'),
    hasType: (name) => types.has(name) && !BUILT_IN_TYPES.includes(name),
    namedType(name, user, site) {
      const declared = types.get(name);
      const spell = (meant: string): string => (meant === 'Decimal' ? 'Decimal(18,2)' : quoteName(meant));
      if (!declared)
        return void user.unknown('UNKNOWN_TYPE', `There is no type "${name}".`, { ...site, spell }, name, [
          ...BUILT_IN_TYPES,
          ...types.keys(),
        ]);
      user.use(declared.unit);
      const type = made.types.refuses(name, 'types', user, site) ? undefined : namedType(name);
      user.refer({ kind: 'type', name }, site, { type: type?.type });
      return type;
    },
    declaredEntity(name) {
      const declared = entities.get(name);
      return (
        declared &&
        needs.of(`entity ${name}`, made.entities, name, () =>
          declaredEntity(catalog, declared, producers.get(name) ?? [], bindings.get(name)),
        )
      );
    },
    entity(name, user, site) {
      if (!entities.has(name) && !producers.has(name)) {
        return void user.unknown('UNKNOWN_ENTITY', `There is no entity "${name}".`, site, name, [
          ...new Set([...entities.keys(), ...producers.keys()]),
        ]);
      }
      user.refer({ kind: 'entity', name }, site);
      const found = catalog.declaredEntity(name) ?? inferred(name, producersOf(name, user, site));
      if (found) user.use(found.unit);
      return found;
    },
    relationship: (owner, name) =>
      relationshipAt(owner, owner.document?.value.relationships?.findIndex((each) => each.name === name) ?? -1),
    upstream(entity, user, site) {
      const found = entity.binding ? [] : (producersOf(entity.name, user, site) ?? []);
      for (const { unit } of found) user.use(unit);
      return found;
    },
  };

  return {
    catalog,
    declared: { types, entities, bindings, mappings },
    producers,
    madeEntities: made.entities.done,
    namedType,
    mapping,
    relationshipAt,
    /** What the mappings that target a name make, whether or not an entity of that name is declared. */
    outputsOf: (name: string) => (producers.get(name) ?? []).flatMap(mapping),
    inferred,
  };
}

function readConfig(project: Project, findings: Findings): Unit | undefined {
  const [config, ...others] = project.documents.cdme.map((document) => new Unit(document, findings));
  for (const other of others) {
    other.report('DUPLICATE_NAME', `The project's settings are already given, in ${config?.document.file}.`, {
      path: [],
    });
    config?.use(other);
  }
  if (project.documents.cdme[0]?.value.execution?.mode === 'STREAMING') {
    config?.report('UNSUPPORTED', 'Only BATCH runs are supported.', { path: ['execution', 'mode'] }, [
      { title: 'Change to BATCH', changes: [config.set(['execution', 'mode'], 'BATCH')] },
    ]);
  }
  return config;
}
