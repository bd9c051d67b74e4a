export interface Point {
  x: number;
  y: number;
}

export interface Size {
  width: number;
  height: number;
}

export type Box = Point & Size;
export type Positions = ReadonlyMap<string, Point>;

/** Cards have fixed measures, so that layout, edges and export need no browser to find a row. */
export const CARD = { width: 240, header: 48, row: 22, padding: 4, footer: 26 };
export const MAPPING_CARD: Size = { width: 220, height: 44 };

export const cardHeight = (rows: number, footer: boolean): number =>
  CARD.header + rows * CARD.row + 2 * CARD.padding + (footer ? CARD.footer : 0);

/** How far below the top of its card the middle of a row is. */
export const rowMiddle = (row: number): number => CARD.header + CARD.padding + (row + 0.5) * CARD.row;

export const overlaps = (a: Box, b: Box, margin = 0): boolean =>
  a.x < b.x + b.width + margin &&
  b.x < a.x + a.width + margin &&
  a.y < b.y + b.height + margin &&
  b.y < a.y + a.height + margin;

export function boundsOf(boxes: Box[]): Box {
  if (boxes.length === 0) return { x: 0, y: 0, width: 0, height: 0 };
  const x = Math.min(...boxes.map((box) => box.x));
  const y = Math.min(...boxes.map((box) => box.y));
  const right = Math.max(...boxes.map((box) => box.x + box.width));
  const bottom = Math.max(...boxes.map((box) => box.y + box.height));
  return { x, y, width: right - x, height: bottom - y };
}

export function boxesOf(cards: (Size & { id: string })[], positions: Positions): Map<string, Box> {
  return new Map(
    cards.flatMap(({ id, width, height }) => {
      const at = positions.get(id);
      return at ? [[id, { x: at.x, y: at.y, width, height }]] : [];
    }),
  );
}
