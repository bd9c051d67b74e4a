import { quoteName, quotePath } from '../../expression/tokens';
import { isNumeric, isTemporal } from '../../expression/types';
import type { MappingDocument, MorphismDocument, ProjectionDocument } from '../../project/schema/mapping';
import type { AttributeProposal, EntityProposal, Proposal } from './proposal';
import { isMoney } from './types';
import { freeName, has, namingsOf, pascalCase, spoken, wordsOf } from './words';

const ADDITIVE = /^(total|quantity|qty|units|sales|cents|count|hours|minutes|weight|volume|value|net|gross)$/;
const PER_UNIT = /^(unit|rate|avg|average|percent|pct|limit|list|retail\w*|per|min|max)$/;

const snake = (name: string): string => wordsOf(name).join('_') || 'value';

/** The attribute that is most worth adding up, and how much. */
function measureOf({ attributes, key }: EntityProposal): { attribute?: AttributeProposal; worth: number } {
  const namings = namingsOf(attributes.map(({ name }) => name));
  const ranked = attributes.map((attribute, index) => {
    const naming = namings[index]!;
    const adds =
      isNumeric(attribute.type) && !naming.identifies && !key.includes(attribute.name) && !has(naming, PER_UNIT);
    const isAmount = isMoney(naming) || (has(naming, ADDITIVE) && attribute.type.kind === 'Decimal');
    const worth = (isAmount ? 3 : has(naming, ADDITIVE) ? 2 : 0) - (naming.words.join() === 'price' ? 2 : 0);
    return { attribute, worth: adds ? worth : 0 };
  });
  return ranked.filter(({ worth }) => worth > 0).sort((a, b) => b.worth - a.worth)[0] ?? { worth: 0 };
}

function labelOf({ attributes, key }: EntityProposal): AttributeProposal | undefined {
  const texts = attributes.filter(({ name, type }) => type.kind === 'String' && !key.includes(name));
  return texts.find(({ name }) => /name|title|label|description/i.test(name));
}

interface Grouping {
  by: string;
  morphisms?: MorphismDocument[];
  keys: ProjectionDocument[];
  labels: ProjectionDocument[];
}

function groupingOf(source: EntityProposal, { entities, relationships }: Proposal): Grouping | undefined {
  const lookups = relationships.flatMap((link) => {
    const target = entities.find(({ name }) => name === link.to);
    const isSound = link.from === source.name && link.to !== link.from && link.cardinality === 'N:1' && link.total > 0;
    return target && isSound && link.matched >= link.total * 0.98 ? [{ link, target, label: labelOf(target) }] : [];
  });
  const [lookup] = lookups.sort((a, b) => Number(!a.label) - Number(!b.label));
  if (lookup) {
    const { link, target, label } = lookup;
    const field = (name: string) => {
      const own = snake(name).replace(/^[a-z]{1,2}_/, '');
      return {
        name: own.startsWith(snake(link.name)) ? own : `${snake(link.name)}_${own}`,
        source: quotePath([link.name, name]),
      };
    };
    const step = {
      name: `find_${snake(link.name)}`,
      type: 'TRAVERSE',
      path: quoteName(link.name),
      cardinality: 'N:1',
    } as const;
    const morphisms = [{ ...step, ...(target.epoch && { temporal: 'ALL' as const }) }];
    return { by: link.name, morphisms, keys: link.targetKey.map(field), labels: label ? [field(label.name)] : [] };
  }
  const category = source.attributes.find(
    ({ type, profile }) =>
      ['String', 'Boolean'].includes(type.kind) &&
      profile.distinct > 1 &&
      profile.distinct <= Math.min(50, profile.records * 0.7),
  );
  if (category)
    return { by: category.name, keys: [{ name: snake(category.name), source: quoteName(category.name) }], labels: [] };
  const date = source.attributes.find(({ type }) => isTemporal(type));
  return (
    date && {
      by: 'month',
      keys: [{ name: 'month', source: `DATE_TRUNC('month', ${quoteName(date.name)})` }],
      labels: [],
    }
  );
}

/** A first mapping: the most promising entity, counted and summed by something that it looks up or by a category. */
export function starterMapping(proposal: Proposal, takenNames: string[] = []): MappingDocument | undefined {
  const lookups = (entity: EntityProposal) => proposal.relationships.filter(({ from }) => from === entity.name).length;
  const promise = (entity: EntityProposal) => measureOf(entity).worth * 2 + (lookups(entity) > 0 ? 3 : 0);
  const [source] = proposal.entities.toSorted(
    (a, b) => promise(b) - promise(a) || lookups(b) - lookups(a) || b.records - a.records,
  );
  if (!source) return undefined;
  const grouping = groupingOf(source, proposal);
  const { attribute } = measureOf(source);
  const things = spoken(source.name, 2);

  const projections: ProjectionDocument[] = [];
  const total = attribute && {
    name: `total_${snake(attribute.name).replace(/^([a-z]{1,2}|total)_/, '')}`.replace('total_total', 'total'),
    source: quoteName(attribute.name),
    aggregation: 'SUM',
  };
  for (const projection of [
    ...(grouping?.keys ?? []),
    ...(grouping?.labels ?? []),
    { name: `${snake(source.name)}_count`, aggregation: 'COUNT' },
    ...(total ? [total] : []),
  ]) {
    projections.push({
      ...projection,
      name: freeName(
        projection.name,
        projections.map(({ name }) => name),
      ),
    });
  }
  const name = freeName(
    grouping ? `${snake(things)}_by_${snake(grouping.by)}` : `${snake(source.name)}_totals`,
    takenNames,
  );
  return {
    name,
    description: `Counts ${things}${attribute ? ` and sums their ${attribute.name}` : ''}${grouping ? `, by ${spoken(grouping.by)}` : ''}.`,
    source: { entity: source.name },
    target: {
      entity: freeName(
        pascalCase(wordsOf(name)),
        [...takenNames, ...proposal.entities.map((entity) => entity.name)],
        '',
      ),
      grain: { key: projections.slice(0, grouping?.keys.length ?? 0).map((projection) => projection.name) },
    },
    ...(grouping?.morphisms && { morphisms: grouping.morphisms }),
    projections,
  };
}
