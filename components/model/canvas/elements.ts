import { Position, type Edge, type Node } from '@xyflow/react';
import { CARD, type Point, type Positions } from '../diagram/geometry';
import type { Card, Diagram, EntityCard, Link, MappingCard } from '../diagram/types';

export type EntityNode = Node<{ card: EntityCard }, 'entity'>;
export type MappingNode = Node<{ card: MappingCard }, 'mapping'>;
export type CanvasNode = Node<{ card?: Card }>;
export type LinkEdge = Edge<{ link: Link }, 'link'>;

/** React Flow finds a handle by a CSS selector that holds its node's id, so an id may have no quote or backslash. */
const nodeIdOf = (cardId: string): string => encodeURIComponent(cardId.toWellFormed());

/** Lines find their rows by geometry, so a card needs just one handle, and React Flow need not measure it first. */
const HANDLES = [{ type: 'source' as const, position: Position.Right, x: 0, y: 0 }];

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Nodes for the cards. A card that is as it was keeps its node, so that an edit redraws only what it changed. */
export function nodesOf({ cards }: Diagram, positions: Positions, previous: CanvasNode[]): CanvasNode[] {
  const before = new Map(previous.map((node) => [node.id, node]));
  return cards.map((card) => {
    const id = nodeIdOf(card.id);
    const old = before.get(id);
    const position = (old?.dragging ? old.position : positions.get(card.id)) ?? { x: 0, y: 0 };
    const data = old && same(old.data.card, card) ? old.data : { card };
    if (old?.data === data && same(old.position, position)) return old;
    const { kind, name, width, height } = card;
    const ariaLabel = `${kind === 'entity' ? 'Entity' : 'Mapping'} ${name}`;
    return {
      ...old,
      id,
      type: kind,
      position,
      data,
      width,
      height,
      measured: { width, height },
      handles: HANDLES,
      ariaLabel,
    };
  });
}

export function edgesOf(links: Link[], previous: LinkEdge[]): LinkEdge[] {
  const before = new Map(previous.map((edge) => [edge.id, edge]));
  return links.map((link) => {
    const old = before.get(link.id);
    if (old && same(old.data?.link, link)) return old;
    const [source, target] = [nodeIdOf(link.from.card), nodeIdOf(link.to.card)];
    // Each relationship's label is a button that names it; the line itself adds nothing for a screen reader.
    return { id: link.id, type: 'link', source, target, data: { link }, domAttributes: { 'aria-hidden': true } };
  });
}

export function draftNode(position: Point): CanvasNode {
  const size = { width: CARD.width, height: CARD.header };
  return {
    id: 'draft',
    type: 'draft',
    position,
    data: {},
    ...size,
    measured: size,
    zIndex: 2000,
    ariaLabel: 'New entity',
    selectable: false,
    draggable: false,
    focusable: false,
    style: { pointerEvents: 'all' },
  };
}
