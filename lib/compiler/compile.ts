import type { Diagnostic } from '../project/diagnostic';
import type { Project } from '../project/documents';
import { declare } from './catalog';
import { checkAggregator } from './chain/aggregators';
import type { Compilation } from './compilation';
import { checkTest } from './model/tests';
import { Needs, type Part } from './needs';
import { openCatalog } from './resolve';
import type { Findings } from './unit';

export type CompiledParts = Pick<Compilation, 'entities' | 'mappings'> & Findings & { needs: Needs['asked'] };

/**
 * Compiles the entities, mappings and tests that are `wanted`. Whatever they need is compiled too, as far as they need
 * it, and so has findings, but is not given.
 */
export function compileParts(project: Project, wanted: (part: Part) => boolean): CompiledParts {
  const findings: Findings = { diagnostics: [], references: [] };
  const needs = new Needs();
  const { catalog, declared, producers, ...get } = openCatalog(project, findings, needs);
  const among = (kind: 'entity' | 'mapping', names: Iterable<string>): string[] =>
    [...names].filter((name) => wanted(`${kind} ${name}`));

  for (const name of declared.types.keys()) get.namedType(name);
  for (const aggregator of catalog.aggregators.values()) checkAggregator(catalog, aggregator);
  const entities = among('entity', declared.entities.keys()).flatMap((name) => catalog.declaredEntity(name) ?? []);
  const mappings = among('mapping', declared.mappings.keys()).flatMap(get.mapping);
  const targets = among('entity', producers.keys()).flatMap((name) =>
    declared.entities.has(name)
      ? []
      : (get.inferred(
          name,
          needs.while(`entity ${name}`, () => get.outputsOf(name)),
        ) ?? []),
  );
  for (const owner of [...get.madeEntities.values()]) {
    owner.value.relationships = (owner.document?.value.relationships ?? []).flatMap(
      (_, index) => get.relationshipAt(owner, index)?.value ?? [],
    );
  }
  for (const [name, { unit }] of declared.bindings) {
    if (!declared.entities.has(name))
      unit.unknown('UNKNOWN_ENTITY', `No entity named "${name}" is declared.`, { path: ['entity'] }, name, [
        ...declared.entities.keys(),
      ]);
  }
  const tested = { names: [...declared.mappings.keys()], named: get.mapping, targeting: get.outputsOf };
  for (const [name, test] of declare(project, findings, 'test')) {
    if (wanted(`test ${name}`)) needs.while(`test ${name}`, () => checkTest(catalog, test, tested));
  }
  for (const { value, unit } of mappings) {
    value.blockers = unit.blockers();
    if (value.blockers.length > 0) delete value.plan;
  }
  return {
    ...findings,
    entities: new Map([...entities, ...targets].map(({ value }) => [value.name, value])),
    mappings: new Map(mappings.map(({ value }) => [value.name, value])),
    needs: needs.asked,
  };
}

const inOrder = ({ span: a }: Diagnostic, { span: b }: Diagnostic): number =>
  a.file === b.file ? a.start - b.start : a.file < b.file ? -1 : 1;

export const compilationOf = (
  project: Project,
  { entities, mappings, diagnostics, references }: CompiledParts,
): Compilation => ({
  project,
  entities,
  mappings,
  diagnostics: [...project.diagnostics, ...diagnostics].sort(inOrder),
  references,
});

/** Checks a whole project and plans each mapping that is sound. It reads no data and never throws. */
export const compile = (project: Project): Compilation =>
  compilationOf(
    project,
    compileParts(project, () => true),
  );
