import dagre from '@dagrejs/dagre';
import { boundsOf, boxesOf, overlaps, type Box, type Point, type Positions, type Size } from './geometry';
import type { Card, Diagram, Link } from './types';

/**
 * Dagre takes over a second for 400 cards, and stacks them in a strip six times as tall as it is wide. So a larger
 * model than this is cut into small trees, which take no time to lay out, and those are tiled.
 */
const DAGRE_UP_TO = 40;
const TREE_SIZE = 20;
const GAP = { x: 150, y: 40 };

interface Tree {
  card: Card;
  size: number;
  branches: Tree[];
}

function neighboursOf({ cards, links }: Diagram): Map<string, string[]> {
  const neighbours = new Map(cards.map((card) => [card.id, [] as string[]]));
  for (const { from, to } of links) {
    neighbours.get(from.card)?.push(to.card);
    neighbours.get(to.card)?.push(from.card);
  }
  return neighbours;
}

/** Trees that span the diagram. A branch is cut off wherever a tree would have more than `limit` cards. */
function spanningTrees(diagram: Diagram, limit: number): Tree[] {
  const neighbours = neighboursOf(diagram);
  const unreached = new Map(diagram.cards.map((card): [string, Tree] => [card.id, { card, size: 1, branches: [] }]));
  const trees: Tree[] = [];
  for (const [id, root] of unreached) {
    unreached.delete(id);
    const reached: { tree: Tree; parent?: Tree }[] = [{ tree: root }];
    for (const { tree: parent } of reached) {
      for (const next of neighbours.get(parent.card.id) ?? []) {
        const tree = unreached.get(next);
        if (tree && unreached.delete(next)) reached.push({ tree, parent });
      }
    }
    for (const { tree, parent } of reached.reverse()) {
      if (parent && parent.size + tree.size <= limit) {
        parent.size += tree.size;
        parent.branches.unshift(tree);
      } else trees.push(tree);
    }
  }
  return trees;
}

const cardsOf = ({ card, branches }: Tree): Card[] => [card, ...branches.flatMap(cardsOf)];

/** Branches one below another, right of their root, which stands level with their middle. */
function layOutTree({ card: { id, width, height }, branches }: Tree, x = 0, y = 0): Map<string, Box> {
  const boxes = new Map<string, Box>();
  let bottom = y - GAP.y;
  for (const branch of branches) {
    for (const [below, box] of layOutTree(branch, x + width + GAP.x, bottom + GAP.y)) {
      boxes.set(below, box);
      bottom = Math.max(bottom, box.y + box.height);
    }
  }
  return boxes.set(id, { x, y: Math.max(y, (y + bottom - height) / 2), width, height });
}

/** Parents stand left of their children, and a mapping between its source and its target. */
function layOutGroup(cards: Card[], links: Link[]): Map<string, Box> {
  const graph = new dagre.graphlib.Graph();
  graph.setGraph({ rankdir: 'LR', ranksep: GAP.x, nodesep: GAP.y });
  for (const { id, width, height } of cards) graph.setNode(id, { width, height });
  for (const { from, to } of links) {
    if (from.card === to.card || !graph.hasNode(from.card) || !graph.hasNode(to.card)) continue;
    if (from.mark === 'many') graph.setEdge(to.card, from.card, {});
    else graph.setEdge(from.card, to.card, {});
  }
  dagre.layout(graph);
  return new Map(
    cards.map(({ id, width, height }) => {
      const { x = 0, y = 0 } = graph.node(id) as Partial<Point>;
      return [id, { x: x - width / 2, y: y - height / 2, width, height }];
    }),
  );
}

/** Gives every card a position, in a whole that is about as wide as a screen is. */
export function layOut(diagram: Diagram): Map<string, Point> {
  const small = diagram.cards.length <= DAGRE_UP_TO;
  const tiles = spanningTrees(diagram, small ? Infinity : TREE_SIZE)
    .map((tree) => (small ? layOutGroup(cardsOf(tree), diagram.links) : layOutTree(tree)))
    .map((boxes) => ({ boxes, bounds: boundsOf([...boxes.values()]) }))
    .sort((a, b) => b.bounds.height - a.bounds.height);
  const area = tiles.reduce((sum, { bounds }) => sum + (bounds.width + GAP.x) * (bounds.height + 2 * GAP.y), 0);
  const width = Math.max(1100, Math.sqrt(area * 2), ...tiles.map(({ bounds }) => bounds.width));
  const positions = new Map<string, Point>();
  const shelf = { x: 0, y: 0, height: 0 };
  for (const { boxes, bounds } of tiles) {
    if (shelf.x + bounds.width > width)
      Object.assign(shelf, { x: 0, y: shelf.y + shelf.height + 2 * GAP.y, height: 0 });
    for (const [id, box] of boxes) {
      positions.set(id, { x: Math.round(shelf.x + box.x - bounds.x), y: Math.round(shelf.y + box.y - bounds.y) });
    }
    shelf.x += bounds.width + GAP.x;
    shelf.height = Math.max(shelf.height, bounds.height);
  }
  return positions;
}

/** The nearest place to `wanted` at which a card covers no other. Beside is preferred to below, where cards grow. */
export function freeSpot(wanted: Point, size: Size, taken: Box[]): Point {
  const step = { x: (size.width + GAP.x) / 3, y: 60 };
  const at = (column: number, row: number) => ({
    x: Math.round(wanted.x + column * step.x),
    y: Math.round(wanted.y + row * step.y),
  });
  for (let distance = 0; ; distance += 1) {
    for (let column = distance; column >= -distance; column -= 1) {
      const row = (distance - Math.abs(column)) * 0.6;
      for (const spot of [at(column, row), at(column, -row)]) {
        const room = { x: spot.x - GAP.x / 2, y: spot.y, width: size.width + GAP.x, height: size.height };
        if (!taken.some((box) => overlaps(room, box, GAP.y))) return spot;
      }
    }
  }
}

/** Keeps the cards that have a position where they are, and finds room for the others. */
export function placeCards(diagram: Diagram, kept: Positions): Map<string, Point> {
  const boxes = boxesOf(diagram.cards, kept);
  const missing = diagram.cards.filter((card) => !boxes.has(card.id));
  if (boxes.size === 0) return layOut(diagram);
  const bounds = boundsOf([...boxes.values()]);
  const right = { x: bounds.x + bounds.width + GAP.x, y: bounds.y };
  const positions = new Map([...boxes].map(([id, { x, y }]) => [id, { x, y }]));
  if (missing.length > 4) {
    for (const [id, at] of layOut({ cards: missing, links: diagram.links })) {
      positions.set(id, { x: right.x + at.x, y: right.y + at.y });
    }
    return positions;
  }
  const neighbours = neighboursOf(diagram);
  const placedNeighbour = (card: Card) => neighbours.get(card.id)?.flatMap((id) => boxes.get(id) ?? [])[0];
  while (missing.length > 0) {
    // A new mapping goes beside its source first, so that its target can go beside it.
    const [card] = missing.splice(Math.max(0, missing.findIndex(placedNeighbour)), 1) as [Card];
    const beside = placedNeighbour(card);
    const spot = freeSpot(beside ? { x: beside.x + beside.width + GAP.x, y: beside.y } : right, card, [
      ...boxes.values(),
    ]);
    boxes.set(card.id, { ...spot, width: card.width, height: card.height });
    positions.set(card.id, spot);
  }
  return positions;
}

/** Pushes down each card that another would cover, as when the one above has gained attributes. */
export function uncover(cards: Card[], positions: Positions): Map<string, Point> {
  const boxes = [...boxesOf(cards, positions)].sort(([, a], [, b]) => a.y - b.y);
  let above: Box[] = [];
  for (const [, box] of boxes) {
    // A card that ends above this one covers none of those to come.
    above = above.filter((other) => other.y + other.height > box.y);
    const covering = () => above.find((other) => overlaps(box, other));
    for (let other = covering(); other; other = covering()) box.y = other.y + other.height + GAP.y / 2;
    above.push(box);
  }
  return new Map(boxes.map(([id, { x, y }]) => [id, { x, y }]));
}
