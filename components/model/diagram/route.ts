import type { Box, Point } from './geometry';
import type { Link, LinkEnd } from './types';

/** The straight piece at each end, on which the cardinality mark stands. */
const STUB = 20;
const BRACKET = 7;
const LANE = 26;
/** How far left of its card a self-reference and its label reach. */
export const LOOP_ROOM = 140;

export interface Route {
  /** SVG path data of the line, and of the marks at its ends, which are never dashed. */
  line: string;
  marks: string;
  label: Point;
  /** Whether the line runs left to right; undefined for a loop. */
  rightwards?: boolean;
}

interface Port extends Point {
  /** 1 on a card's right side, -1 on its left. */
  side: 1 | -1;
  bracket: string;
}

/** A composite key's rows are gathered by a bracket, so that one line leaves them. */
function portOf(box: Box, { offsets }: LinkEnd, side: 1 | -1): Port {
  const edge = side === 1 ? box.x + box.width : box.x;
  const ys = offsets.map((offset) => box.y + offset);
  const [top, bottom] = [Math.min(...ys), Math.max(...ys)];
  if (top === bottom) return { x: edge, y: top, side, bracket: '' };
  const x = edge + side * BRACKET;
  return {
    x,
    y: (top + bottom) / 2,
    side,
    bracket: `${ys.map((y) => `M${edge} ${y}H${x}`).join('')}M${x} ${top}V${bottom}`,
  };
}

function markOf({ x, y, side }: Port, mark: LinkEnd['mark']): string {
  switch (mark) {
    case 'one':
      return `M${x + side * 9} ${y - 5}v10`;
    case 'many':
      return `M${x} ${y - 6}L${x + side * 12} ${y}L${x} ${y + 6}`;
    case 'arrow':
      return `M${x + side * 8} ${y - 4}L${x + side} ${y}L${x + side * 8} ${y + 4}`;
    case 'none':
      return '';
  }
}

function sidesOf(from: Box, to: Box): [1 | -1, 1 | -1] {
  if (from.x + from.width + 2 * STUB <= to.x) return [1, -1];
  if (to.x + to.width + 2 * STUB <= from.x) return [-1, 1];
  return [1, 1];
}

/** Leaves each card by the side that faces the other. Cards in one column, and a card and itself, get a loop. */
export function routeLink(link: Pick<Link, 'from' | 'to' | 'lane'>, from: Box, to: Box): Route {
  // A self-reference loops on the left, clear of the lines that leave its key for other cards.
  const toItself = link.from.card === link.to.card;
  const [fromSide, toSide] = toItself ? ([-1, -1] as const) : sidesOf(from, to);
  const [a, b] = [portOf(from, link.from, fromSide), portOf(to, link.to, toSide)];
  const [ax, bx] = [a.x + a.side * STUB, b.x + b.side * STUB];
  const loop = fromSide === toSide;
  const reach = loop ? 24 + link.lane * LANE : Math.min(160, Math.abs(bx - ax) / 2);
  const outermost = toItself ? Math.min(ax, bx) - reach : Math.max(ax, bx) + reach;
  const [c1, c2] = loop ? [outermost, outermost] : [ax + a.side * reach, bx + b.side * reach];
  // Lanes alternate below and above the first line.
  const bow = loop ? 0 : Math.ceil(link.lane / 2) * (link.lane % 2 ? 1 : -1) * LANE * 1.6;
  const spread = loop && a.y === b.y ? LANE : 0;
  const [y1, y2] = [a.y + bow - spread, b.y + bow + spread];
  return {
    line: `M${a.x} ${a.y}H${ax}C${c1} ${y1} ${c2} ${y2} ${bx} ${b.y}H${b.x}`,
    marks: a.bracket + markOf(a, link.from.mark) + b.bracket + markOf(b, link.to.mark),
    label: { x: (ax + 3 * c1 + 3 * c2 + bx) / 8 - (toItself ? 38 : 0), y: (a.y + 3 * y1 + 3 * y2 + b.y) / 8 },
    rightwards: loop ? undefined : fromSide === 1,
  };
}

/** A relationship's name, with an arrow towards the entity that it leads to. `index` 1 is the line's reverse. */
export function wayLabel(name: string, index: number, rightwards: boolean | undefined): string {
  if (rightwards === undefined) return name;
  return rightwards === (index === 0) ? `${name} ›` : `‹ ${name}`;
}
