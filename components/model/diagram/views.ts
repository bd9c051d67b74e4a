import { endAt } from './build';
import { entityId, type Card, type Diagram, type Link } from './types';

function only(diagram: Diagram, keep: (card: Card) => boolean): Diagram {
  const cards = diagram.cards.filter(keep);
  const shown = new Set(cards.map((card) => card.id));
  return { cards, links: diagram.links.filter(({ from, to }) => shown.has(from.card) && shown.has(to.card)) };
}

/** The declared entities alone. */
export const withoutMappings = (diagram: Diagram): Diagram =>
  only(diagram, (card) => card.kind === 'entity' && card.at !== undefined);

/** One card and what is a line away from it. A mapping is only the way to the entity at its other end. */
export function aroundCard(diagram: Diagram, id: string): Diagram {
  const touching = (ids: Set<string>) =>
    diagram.links
      .filter(({ from, to }) => ids.has(from.card) || ids.has(to.card))
      .flatMap(({ from, to }) => [from.card, to.card]);
  const near = new Set([id, ...touching(new Set([id]))]);
  const mappings = diagram.cards.filter((card) => card.kind === 'mapping' && near.has(card.id)).map((card) => card.id);
  const shown = new Set([...near, ...touching(new Set(mappings))]);
  return only(diagram, (card) => shown.has(card.id));
}

/** What a traced cell was made from. */
export interface Lineage {
  target: { entity: string; columns: string[] };
  /** Every entity whose records took part, with the attributes whose values went into the cell. */
  sources: ReadonlyMap<string, string[]>;
  mappings: string[];
}

/** A line from each attribute that fed the traced column to that column. */
export function lineageLinks({ cards }: Diagram, { target, sources }: Lineage): Link[] {
  const cardOf = (entity: string) => cards.find((card) => card.id === entityId(entity));
  const end = cardOf(target.entity);
  if (!end || target.columns.length === 0) return [];
  const to = endAt(end, target.columns, 'arrow');
  return [...sources].flatMap(([entity, attributes]) => {
    const card = cardOf(entity);
    if (!card || card === end) return [];
    return attributes.map((name): Link => {
      const id = `lineage:${JSON.stringify([entity, name])}`;
      return { id, kind: 'lineage', from: endAt(card, [name], 'none'), to, ways: [], lane: 0 };
    });
  });
}
