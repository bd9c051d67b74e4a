import type { Entity } from '@/lib/compiler/model';
import { formatType } from '@/lib/expression/types';
import type { Diagnostic } from '@/lib/project/diagnostic';
import type { Located } from '@/lib/project/documents';
import { addressOf } from '@/lib/project/places';
import { CARD, cardHeight, MAPPING_CARD, rowMiddle } from './geometry';
import { joinsOf, type Join } from './joins';
import { problemsByDocument, problemsOfItem } from './problems';
import { entityId, mappingId, memberId } from './types';
import type { Card, Diagram, EntityCard, Link, LinkEnd, MappingCard, Model, Row } from './types';

/** A card with more attributes than this shows its keys, its joined attributes and the first of the rest. */
const FOLD_ABOVE = 16;
const FOLDED_ROWS = 12;

function fold(rows: Row[]): Row[] {
  const pinned = (row: Row) => row.key || row.joined || row.epoch || row.problems.length > 0;
  let room = FOLDED_ROWS - rows.filter(pinned).length;
  return rows.filter((row) => pinned(row) || room-- > 0);
}

function originOf({ binding, producers }: Entity): EntityCard['origin'] {
  if (binding) return { kind: 'file', label: binding.physical.location.split('/').findLast(Boolean) ?? '' };
  return producers.length > 0 ? { kind: 'mapping', label: producers.join(', ') } : undefined;
}

interface CardFacts {
  document?: Located<'entity'>;
  problems: Diagnostic[];
  /** Those of its binding, and of other entities with its name. */
  otherProblems: Diagnostic[];
  joined: Set<string>;
  expanded: boolean;
}

function entityCard(entity: Entity, { document, problems, otherProblems, joined, expanded }: CardFacts): EntityCard {
  const key = new Set(entity.key.map((index) => entity.attributes[index]?.name));
  const epoch = entity.attributes[entity.epochField ?? -1]?.name;
  const attributes =
    document?.value.attributes ??
    entity.attributes.map(({ name, type, nullable }) => ({ name, nullable, type: formatType(type) }));
  const all = attributes.map(({ name, type, nullable }, index) => ({
    index,
    name,
    type,
    key: key.has(name),
    required: key.has(name) || nullable === false,
    joined: joined.has(memberId(entity.name, name)),
    epoch: name === epoch,
    problems: problemsOfItem(problems, 'attributes', index),
  }));
  const foldable = all.length > FOLD_ABOVE && fold(all).length < all.length;
  const rows = foldable && !expanded ? fold(all) : all;
  const onRows = new Set(all.flatMap((row) => row.problems));
  return {
    kind: 'entity',
    id: entityId(entity.name),
    name: entity.name,
    at: document && addressOf(document),
    level: entity.level,
    origin: originOf(entity),
    rows,
    folded: all.length - rows.length,
    foldable,
    problems: [...problems.filter((problem) => !onRows.has(problem)), ...otherProblems],
    width: CARD.width,
    height: cardHeight(rows.length + (foldable ? 1 : 0), document !== undefined),
  };
}

/** Where a line meets a card: at the rows of `attributes`, or at its head if it shows none of them. */
export function endAt(card: Card, attributes: string[], mark: LinkEnd['mark']): LinkEnd {
  if (card.kind === 'mapping') return { card: card.id, offsets: [card.height / 2], mark };
  const offsets = card.rows.flatMap((row, index) => (attributes.includes(row.name) ? [rowMiddle(index)] : []));
  return { card: card.id, offsets: offsets.length > 0 ? offsets : [CARD.header / 2], mark };
}

function relationshipLinks(joins: Join[], cards: Map<string, Card>): Link[] {
  const lanes = new Map<string, number>();
  return joins.flatMap(({ from, to, pairs, cardinality, ways }): Link[] => {
    const [source, target] = [cards.get(entityId(from)), cards.get(entityId(to))];
    if (!source || !target) return [];
    const between = JSON.stringify([from, to].sort());
    const lane = lanes.get(between) ?? 0;
    lanes.set(between, lane + 1);
    return [
      {
        id: `relationship:${between}:${lane}`,
        kind: 'relationship',
        from: endAt(
          source,
          pairs.map(([own]) => own),
          cardinality === 'N:1' ? 'many' : 'one',
        ),
        to: endAt(
          target,
          pairs.map(([, other]) => other),
          cardinality === '1:N' ? 'many' : 'one',
        ),
        ways,
        lane,
      },
    ];
  });
}

function flowLink(from: Card | undefined, to: Card | undefined): Link[] {
  if (!from || !to) return [];
  const id = `flow:${memberId(from.id, to.id)}`;
  return [{ id, kind: 'flow', from: endAt(from, [], 'none'), to: endAt(to, [], 'arrow'), ways: [], lane: 0 }];
}

/** Documents by name. Only the first of a name gets a card. */
function byName<T>(documents: T[], nameOf: (document: T) => string): Map<string, T[]> {
  const named = new Map<string, T[]>();
  for (const document of documents) named.set(nameOf(document), [...(named.get(nameOf(document)) ?? []), document]);
  return named;
}

/** The model as cards and lines. `expanded` names the entities whose long lists of attributes are not folded. */
export function buildDiagram(compilation: Model, expanded: ReadonlySet<string> = new Set()): Diagram {
  const { documents } = compilation.project;
  const problemsOf = problemsByDocument(compilation.diagnostics);
  const joins = joinsOf(compilation, problemsOf);
  const onLines = new Set(joins.flatMap((join) => join.ways.flatMap((way) => way.problems)));
  const joined = new Set(
    joins.flatMap(({ from, to, pairs }) => pairs.flatMap(([own, other]) => [memberId(from, own), memberId(to, other)])),
  );
  const declared = byName(documents.entity, ({ value }) => value.name);
  const bindings = byName(documents.binding, ({ value }) => value.entity);
  const entityCards = [...compilation.entities.values()].map((entity) => {
    const [document, ...doubles] = declared.get(entity.name) ?? [];
    return entityCard(entity, {
      document,
      problems: problemsOf(document).filter((problem) => !onLines.has(problem)),
      otherProblems: [...doubles, ...(bindings.get(entity.name) ?? [])].flatMap(problemsOf),
      joined,
      expanded: expanded.has(entity.name),
    });
  });
  const mappings = [...byName(documents.mapping, ({ value }) => value.name).values()].flatMap(([first]) => first ?? []);
  const mappingCards = mappings.map((document): MappingCard => ({
    kind: 'mapping',
    id: mappingId(document.value.name),
    name: document.value.name,
    at: addressOf(document),
    steps: document.value.morphisms?.length ?? 0,
    problems: problemsOf(document),
    ...MAPPING_CARD,
  }));
  const cards = new Map<string, Card>([...entityCards, ...mappingCards].map((card) => [card.id, card]));
  const flows = mappings.flatMap(({ value: { name, source, target } }) => [
    ...flowLink(cards.get(entityId(source.entity)), cards.get(mappingId(name))),
    ...flowLink(cards.get(mappingId(name)), cards.get(entityId(target.entity))),
  ]);
  return { cards: [...cards.values()], links: [...relationshipLinks(joins, cards), ...flows] };
}
