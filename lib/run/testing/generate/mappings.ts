import { decimal, formatType, isNested } from '../../../expression/types';
import type { MappingDocument, ProjectionDocument } from '../../../project/schema/mapping';
import type { Weather } from './cells';
import { diceOf, type Dice } from './dice';
import { typeNamed, withRule, type Made } from './entities';
import { writer, written } from './expressions';
import { addField, AGGREGATORS, describe } from './measures';
import { makeGrouping, makeStep, reach, type Draft } from './steps';

/** One number for each step and each column, so that fast-check shrinks a mapping by leaving some out. */
export interface MappingGenes {
  frame: number;
  steps: number[];
  columns: number[];
}

function startDraft(source: Made, model: Made[], weather: Weather): Draft {
  const draft: Draft = {
    fields: new Map(),
    reached: new Map(),
    inexact: new Set(),
    root: source.entity.name,
    aggregators: AGGREGATORS,
    namedType: typeNamed,
    model,
    weather,
  };
  reach(draft, '', source);
  return draft;
}

function makeColumns(dice: Dice, draft: Draft, genes: MappingGenes): { key: string[]; fields: ProjectionDocument[] } {
  if (dice.chance(0.5)) return makeGrouping(dice, draft, 'c', genes.columns.map(diceOf));
  const added = [...draft.fields.keys()].filter((name) => /step\d+_/.test(name));
  const computed = genes.columns
    .map(diceOf)
    .map((each) => (each.chance(0.2) ? written(each.pick([...draft.fields.keys()])) : writer(each, draft).value()));
  const identifying = [...draft.reached].flatMap(([path, { entity }]) =>
    (entity.grain?.key ?? []).map((name) => (path ? `${path}.${name}` : name)),
  );
  const keys = dice.pick([[], [], identifying, identifying, identifying, [writer(dice, draft).value()]]).slice(0, 6);
  const fields = [...keys, ...added, ...computed].map((source, index) => ({ name: `c_${index}`, source }));
  return { key: fields.slice(0, keys.length).map(({ name }) => name), fields };
}

/** A mapping, and its target as an entity. `declared` says whether the project should have that as a contract. */
export function makeMapping(name: string, genes: MappingGenes, source: Made, model: Made[], weather: Weather) {
  const dice = diceOf(genes.frame);
  const draft = startDraft(source, model, weather);
  const morphisms = genes.steps.flatMap(
    (seed, index) => makeStep(diceOf(seed), draft, `${name === 'main' ? '' : name}step${index}`) ?? [],
  );
  const { key, fields } = makeColumns(dice, draft, genes);

  const columns = fields.map((field) => describe(field, draft));
  const declared = dice.chance(0.25);
  const attributes = columns.map(({ name, type, inexact }) => {
    const widened = declared && type.kind === 'Integer' && dice.chance(0.2) ? decimal(22, 2) : type;
    const attribute = { name, type: formatType(widened) };
    return declared && !inexact ? withRule(dice, attribute, 0.15) : attribute;
  });
  const output = { ...draft, fields: new Map(), inexact: new Set<string>() };
  for (const [index, column] of columns.entries())
    addField(output, { ...column, type: typeNamed(attributes[index]?.type ?? '') });

  const grain = { level: 'GROUP', key };
  const mapping: MappingDocument = {
    name,
    source: { entity: source.entity.name, epoch: source.binding?.boundaries && dice.maybe(0.6, () => '${epoch}') },
    target: { entity: `${name}_result`, grain },
    morphisms,
    projections: fields,
    validations: dice.times(0, dice.pick([0, 0, 2]), (index) => ({
      name: `rule${index}`,
      expression: writer(dice, output).lenient(),
      severity: dice.pick(['ERROR', 'WARNING'] as const),
    })),
  };
  const inexact = columns.filter((column) => column.inexact).map((column) => column.name);
  const target: Made = { entity: { name: mapping.target.entity, grain, attributes }, inexact };
  // The precision of an array's elements is not known here, and a contract must match it.
  return {
    mapping,
    target,
    declared: declared && !columns.some(({ type }) => isNested(type) && formatType(type).includes('Decimal')),
  };
}

/** Tries many expressions in one run. Each has a row of its own for each record, so one's fault hides no other's value. */
export function makeTable({ columns }: MappingGenes, source: Made, weather: Weather): MappingDocument {
  const draft = startDraft(source, [], weather);
  const turns = columns.map((_, index) => index).join();
  const tried = columns.map(diceOf).map((dice, index) => ({
    name: `c_${index}`,
    source: `CASE WHEN turn = '${index}' THEN ${writer(dice, draft).computed()} END`,
  }));
  return {
    name: 'main',
    source: { entity: source.entity.name },
    target: { entity: 'main_result', grain: { key: [] } },
    morphisms: [{ name: 'turns', type: 'EXPLODE', path: `SPLIT('${turns}', ',')`, as: 'turn' }],
    projections: [{ name: 'turn', source: 'turn' }, ...tried],
  };
}
