import fc from 'fast-check';
import type { Compilation } from '../../../compiler/compilation';
import { compile } from '../../../compiler/compile';
import type { Diagnostic } from '../../../project/diagnostic';
import { loadProject } from '../../../project/load';
import type { MappingDocument, ProjectionDocument } from '../../../project/schema/mapping';
import { must } from '../reference/rows';
import { diceOf } from './dice';
import { EPOCHS, makeEntities, makeLine, NAMED_TYPE, type Made } from './entities';
import { makeMapping, makeTable, type MappingGenes } from './mappings';
import { AGGREGATORS } from './measures';

/** A project whose mapping `main` is to be run. */
export interface Case {
  yaml: string;
  /** CSV texts by their paths. */
  data: Record<string, string>;
  epoch?: string;
}

export interface Genes {
  model: number;
  /** One number for each record of each entity. */
  records: number[][];
  main: MappingGenes;
  upstream: MappingGenes | null;
  /** Whether `main` is just a table of expressions, one for each of its columns. */
  expressions?: boolean;
}

const NAMES = ['A', 'B', 'C'];
const seed = fc.noShrink(fc.noBias(fc.integer()));
const seeds = (minLength: number, maxLength: number) =>
  fc.noBias(fc.array(seed, { minLength, maxLength, size: 'max' }));
const mappingGenes = fc.record({ frame: seed, steps: seeds(0, 6), columns: seeds(1, 4) });

export const genes: fc.Arbitrary<Genes> = fc.record({
  model: seed,
  records: fc.tuple(...NAMES.map(() => fc.tuple(seeds(0, 7), seeds(0, 7), seeds(0, 7)).map((parts) => parts.flat()))),
  main: mappingGenes,
  upstream: fc.oneof(
    { withCrossShrink: true },
    { arbitrary: fc.constant(null), weight: 3 },
    { arbitrary: mappingGenes, weight: 1 },
  ),
});

export const expressionGenes: fc.Arbitrary<Genes> = fc.record({
  model: seed,
  records: fc.tuple(seeds(1, 40), fc.constant([]), fc.constant([])),
  main: fc.record({ frame: seed, steps: fc.constant([]), columns: seeds(1, 24) }),
  upstream: fc.constant(null),
  expressions: fc.constant(true),
});

let latest: { yaml: string; compilation: Compilation } | undefined;

/** A case is compiled to be mended, interpreted and run, so the latest one is kept. */
export function compiled(yaml: string): Compilation {
  if (latest?.yaml !== yaml) latest = { yaml, compilation: compile(loadProject({ 'cdme_config.yaml': yaml })) };
  return latest.compilation;
}

type Document = Record<string, unknown>;

/** The generator does not know what determines what. It takes the compiler's word, and the interpreter checks that. */
function mend(documents: Document[], { code, at }: Diagnostic): boolean {
  const mapping = documents[at?.document ?? -1]?.mapping as MappingDocument | undefined;
  const [section, index, , position] = (at?.path ?? []) as [string, number, string, number];
  if (!mapping || (code !== 'FAN_OUT' && code !== 'GRAIN_VIOLATION')) return false;
  const step = mapping.morphisms?.[index];
  const fields = section === 'projections' ? mapping.projections : step && 'fields' in step ? step.fields : [];
  const field = fields[section === 'projections' ? index : position] as ProjectionDocument | undefined;
  if (section === 'target') mapping.target.grain?.key.splice(0);
  else if (!field) return false;
  else if (field.aggregation || 'function' in field) field.per = 'ROW';
  else field.aggregation = 'MIN';
  return true;
}

function print(documents: Document[]): string {
  const write = () => documents.map((document) => JSON.stringify(document)).join('\n---\n');
  for (let round = 0; round < 4; round++) {
    const { diagnostics } = compiled(write());
    if (!diagnostics.map((diagnostic) => mend(documents, diagnostic)).includes(true)) break;
  }
  return write();
}

export function caseOf({ model: modelSeed, records, main, upstream, expressions }: Genes): Case {
  const dice = diceOf(modelSeed);
  const weather = {
    dirt: dice.pick([0, 0, 0.005, 0.03]),
    extremes: dice.pick(expressions ? [0, 0.15, 0.5] : [0, 0, 0.05, 0.25]),
  };
  const field = dice.chance(0.15) ? 'part' : 'day';
  const epoch = dice.pick(EPOCHS[field]);
  const bound = makeEntities(dice, NAMES, field);
  const model = [...bound];
  const documents: Document[] = [];
  const add = (name: string, genes: MappingGenes, from: Made) => {
    const made = makeMapping(name, genes, from, model, weather);
    documents.push({ mapping: made.mapping }, ...(made.declared ? [{ entity: made.target.entity }] : []));
    return made;
  };

  let source = must(bound[0], 'entity');
  if (upstream) {
    const { mapping, target, declared } = add('up', upstream, dice.pick(bound));
    model.push(target);
    if (declared && dice.chance(0.5)) {
      const second = { name: 'even', type: 'FILTER', predicate: 'n % 2 = 0' };
      const twin = structuredClone(mapping);
      documents.push({ mapping: { ...twin, name: 'twin', morphisms: [second, ...(twin.morphisms ?? [])] } });
    }
    const joinable = target.entity.attributes.find(({ type }) => type === 'Integer');
    if (joinable && dice.chance(0.4)) {
      const cardinality = dice.pick(['N:1', '1:N'] as const);
      const link = { target: target.entity.name, cardinality, join_key: 'part', target_key: joinable.name };
      source.entity.relationships?.push({ name: 'made', ...link }, { name: 'made_too', ...link });
    } else source = target;
  }
  if (expressions) documents.push({ mapping: makeTable(main, source, weather) });
  else add('main', main, source);

  const fixed = [
    { cdme: { execution: { error_threshold: 1 } } },
    { type: NAMED_TYPE },
    ...AGGREGATORS.map((aggregator) => ({ aggregator })),
  ];
  const files = bound.map((made, index) => {
    const lines = (records[index] ?? []).map((each, position) => makeLine(diceOf(each), made, position, weather));
    return [
      `${made.entity.name}.csv`,
      [made.entity.attributes.map(({ name }) => name).join(','), ...lines, ''].join('\n'),
    ];
  });
  const yaml = print([...fixed, ...bound.flatMap(({ entity, binding }) => [{ entity }, { binding }]), ...documents]);
  return { yaml, data: Object.fromEntries(files), epoch };
}
