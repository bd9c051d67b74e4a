import { describe, expect, it } from 'vitest';
import { largeModel } from '../testing/large-model';
import { modelOf, SHOP } from '../testing/models';
import { arrange } from './arrange';
import { buildDiagram } from './build';
import { boundsOf, boxesOf, overlaps } from './geometry';
import { layOut, uncover } from './layout';
import { readLayout, writeLayout } from './layout-file';

const diagramOf = (text) => buildDiagram(modelOf(text));
const shop = diagramOf(SHOP);

function covered({ cards }, positions) {
  const boxes = [...boxesOf(cards, positions).values()];
  expect(boxes).toHaveLength(cards.length);
  return boxes.filter((box) => boxes.some((other) => other !== box && overlaps(box, other))).length;
}

describe('layout', () => {
  it('puts parents left of their children, and a target right of its mapping', () => {
    const xs = (...ids) => ids.map((id) => layOut(shop).get(id).x);
    for (const row of [
      xs('entity:Customer', 'entity:Order', 'entity:Line'),
      xs('entity:Order', 'mapping:totals', 'entity:Totals'),
    ]) {
      expect(row[0] < row[1] && row[1] < row[2]).toBe(true);
    }
  });

  it('gives 400 entities room of their own, in the shape of a screen', () => {
    const large = diagramOf(largeModel(400, 500).join('---\n'));
    const positions = layOut(large);
    const { width, height } = boundsOf([...boxesOf(large.cards, positions).values()]);
    expect(large.links).toHaveLength(500);
    expect(covered(large, positions)).toBe(0);
    expect(width / height).toBeGreaterThan(1);
    expect(width / height).toBeLessThan(2.5);
  });

  it('moves nothing for a new entity, and finds it room', () => {
    const before = arrange(shop, new Map());
    const grown = diagramOf(`${SHOP}---\nentity: { name: Depot, attributes: [] }`);
    const after = arrange(grown, new Map(), before);
    for (const [id, at] of before.positions) expect(after.positions.get(id)).toEqual(at);
    expect(covered(grown, after.positions)).toBe(0);
  });

  it('keeps the place of an entity that is renamed in the text', () => {
    const stored = new Map([['entity:Line', { x: 5000, y: 70 }]]);
    const after = arrange(diagramOf(SHOP.replaceAll('Line', 'Item')), stored, arrange(shop, stored));
    expect(after.positions.get('entity:Item')).toEqual({ x: 5000, y: 70 });
  });

  it('goes back to where a card was when its first move is undone', () => {
    const start = arrange(shop, new Map());
    const moved = arrange(shop, new Map([...start.positions, ['entity:Line', { x: 9, y: 9 }]]), start);
    expect(arrange(shop, new Map(), moved).positions).toEqual(start.positions);
    const renamed = arrange(diagramOf(SHOP.replaceAll('Line', 'Item')), moved.positions, moved);
    expect(arrange(shop, new Map(), arrange(shop, moved.positions, renamed)).positions).toEqual(start.positions);
  });

  it('pushes down cards that would be covered', () => {
    const heap = new Map(shop.cards.map(({ id }, index) => [id, { x: index, y: index }]));
    expect(covered(shop, uncover(shop.cards, heap))).toBe(0);
  });
});

describe('the layout file', () => {
  it('reads what it wrote', () => {
    const positions = new Map([
      ['entity:"A"', { x: -3, y: 4 }],
      ['mapping:b', { x: 0, y: 0 }],
    ]);
    expect(readLayout(writeLayout(positions))).toEqual({ positions });
  });

  it('is left alone when a newer studio wrote it', () => {
    expect(readLayout('{"version": 2, "boards": []}')).toMatchObject({
      readOnly: true,
      problem: expect.stringContaining('newer'),
    });
  });

  it.each(['', '[1', 'null', '{"version":1,"positions":{"a":[1e99,0]}}'])('says that %j cannot be read', (text) => {
    expect(readLayout(text)).toEqual({ positions: new Map(), problem: expect.stringContaining('could not be read') });
  });
});
