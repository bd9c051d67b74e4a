import { describe, expect, it } from 'vitest';
import { modelOf, SHOP } from '../testing/models';
import { buildDiagram } from './build';
import { boxesOf, rowMiddle } from './geometry';
import { layOut } from './layout';
import { routeLink } from './route';
import { diagramToSvg } from './svg';
import { aroundCard, lineageLinks, withoutMappings } from './views';

const shop = buildDiagram(modelOf(SHOP));
const card = (diagram, name) => diagram.cards.find((each) => each.name === name);
const line = (diagram, name) => diagram.links.find((link) => link.ways.some((way) => way.name === name));
const names = (diagram) => diagram.cards.map(({ name }) => name).sort();
const codes = (problems) => problems.map(({ code }) => code);

describe('the diagram', () => {
  it('draws a relationship and its reverse as one line, from attribute to attribute', () => {
    expect(line(shop, 'customer')).toMatchObject({
      ways: [{ name: 'orders' }, { name: 'customer' }],
      from: { card: 'entity:Customer', offsets: [rowMiddle(0)], mark: 'one' },
      to: { card: 'entity:Order', offsets: [rowMiddle(2)], mark: 'many' },
    });
    expect(shop.links.filter(({ kind }) => kind === 'relationship')).toHaveLength(4);
  });

  it('draws a composite key as one line', () => {
    expect(line(shop, 'lines').from.offsets).toEqual([rowMiddle(0), rowMiddle(1)]);
    expect(line(shop, 'lines').to.offsets).toEqual([rowMiddle(1), rowMiddle(2)]);
  });

  it('keeps the labels of parallel lines apart, and a self-reference outside its card', () => {
    const boxes = boxesOf(shop.cards, layOut(shop));
    const label = (name) => {
      const link = line(shop, name);
      return routeLink(link, boxes.get(link.from.card), boxes.get(link.to.card)).label;
    };
    expect(Math.abs(label('payer').y - label('customer').y)).toBeGreaterThan(24);
    const customer = boxes.get('entity:Customer');
    expect(label('referrer').x).toBeLessThan(customer.x - 50);
  });

  it('shows an inferred target behind the mapping that makes it', () => {
    expect(card(shop, 'Totals')).toMatchObject({
      at: undefined,
      rows: [{ name: 'region', key: true }, { name: 'total' }],
    });
    const flows = shop.links.filter(({ kind }) => kind === 'flow').map(({ from, to }) => [from.card, to.card]);
    expect(flows).toEqual([
      ['entity:Order', 'mapping:totals'],
      ['mapping:totals', 'entity:Totals'],
    ]);
    expect(names(withoutMappings(shop))).toEqual(['Customer', 'Line', 'Order']);
  });

  it('marks the hop that repeats a summed value, and no other', () => {
    const repeating = shop.links.flatMap(({ ways }) => ways).filter(({ repeats }) => repeats.length > 0);
    expect(repeating.map(({ name, repeats }) => [name, codes(repeats)])).toEqual([['lines', ['FAN_OUT']]]);
  });

  it('puts each problem on the row, line or card at fault', () => {
    const text = SHOP.replace('position, type: Integer', 'position, type: Intger')
      .replace('join_key: payer_id', 'join_key: payer_idd')
      .replace('referrer, target: Customer', 'referrer, target: Custmer');
    const broken = buildDiagram(modelOf(text));
    expect(codes(card(broken, 'Line').rows[0].problems)).toEqual(['UNKNOWN_TYPE']);
    expect(line(broken, 'payer').ways[0].problems).toHaveLength(1);
    expect(codes(card(broken, 'Customer').problems)).toEqual(['UNKNOWN_ENTITY']);
    expect([...card(broken, 'Line').problems, ...card(broken, 'Order').problems]).toEqual([]);
  });

  it('folds a wide entity, but never its key', () => {
    const attributes = Array.from({ length: 40 }, (_, index) => `{ name: a${index}, type: String }`);
    const model = modelOf(`entity: { name: Wide, grain: { key: [a39] }, attributes: [${attributes}] }`);
    const [folded] = buildDiagram(model).cards;
    expect([folded.rows.length, folded.folded, folded.rows.at(-1).name]).toEqual([12, 28, 'a39']);
    expect(buildDiagram(model, new Set(['Wide'])).cards[0].rows).toHaveLength(40);
  });

  it('focuses on neighbours, through mappings too', () => {
    expect(names(aroundCard(shop, 'entity:Line'))).toEqual(['Line', 'Order']);
    expect(names(aroundCard(shop, 'entity:Totals'))).toEqual(['Order', 'Totals', 'totals']);
  });

  it('joins the attributes behind a traced cell to its column', () => {
    const sources = new Map([
      ['Order', ['total']],
      ['Line', []],
    ]);
    expect(
      lineageLinks(shop, { target: { entity: 'Totals', columns: ['total'] }, sources, mappings: ['totals'] }),
    ).toMatchObject([
      {
        from: { card: 'entity:Order', offsets: [rowMiddle(4)] },
        to: { card: 'entity:Totals', offsets: [rowMiddle(1)] },
      },
    ]);
  });

  it("keeps a user's text as text in an exported picture", () => {
    const odd = buildDiagram(modelOf('entity: { name: "<b>&\\x01", attributes: [{ name: "</text>", type: String }] }'));
    const { svg } = diagramToSvg(odd, layOut(odd));
    expect(svg).toContain('>&#60;b&#62;&#38; </text>');
    expect(svg).toContain('>&#60;/text&#62;</text>');
  });
});
