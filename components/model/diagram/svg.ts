import { boundsOf, boxesOf, CARD, rowMiddle, type Box, type Positions, type Size } from './geometry';
import { routeLink, wayLabel } from './route';
import type { Card, Diagram, EntityCard, Link } from './types';

/** An exported picture goes into documents and slides, so it is always drawn for a white page. */
const INK = {
  text: '#1b2030',
  muted: '#646c80',
  line: '#8b93a7',
  border: '#ccd1dc',
  head: '#f4f5f9',
  accent: '#4f46e5',
};
const MARGIN = 48;

function escaped(text: string): string {
  const allowed = text.toWellFormed().replace(/[\p{Cc}\ufffe\uffff]/gu, ' ');
  return allowed.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

const clipped = (text: string, length: number): string =>
  [...text].length > length ? `${[...text].slice(0, length - 1).join('')}…` : text;

const text = (x: number, y: number, content: string, style: string): string =>
  `<text x="${x}" y="${y}" dominant-baseline="central" ${style}>${escaped(content)}</text>`;

const SMALL = `font-size="10" fill="${INK.muted}"`;

function entityBody(card: EntityCard): string[] {
  const { width } = card;
  const rows = card.rows.flatMap((row, index) => {
    const type = clipped(row.type, 14);
    const y = rowMiddle(index);
    return [
      row.key ? text(10, y, 'PK', `font-size="8" font-weight="700" fill="${INK.accent}"`) : '',
      text(
        28,
        y,
        clipped(row.name, Math.floor(30 - type.length * 0.85)),
        `font-size="12" font-weight="${row.key ? 600 : 400}"`,
      ),
      text(width - 10, y, type, `${SMALL} text-anchor="end"`),
    ];
  });
  const about = [card.level, card.at ? card.origin?.label : 'inferred'].filter(Boolean).join(' · ');
  return [
    `<path d="M1 ${CARD.header}V8a7 7 0 0 1 7-7H${width - 8}a7 7 0 0 1 7 7V${CARD.header}z" fill="${INK.head}"/>`,
    text(12, 17, clipped(card.name, 27), 'font-size="13" font-weight="600"'),
    text(12, 35, clipped(about, 40), SMALL),
    ...rows,
    card.folded > 0 ? text(28, rowMiddle(card.rows.length), `${card.folded} more`, SMALL) : '',
  ];
}

function drawCard(card: Card, box: Box): string {
  const made = card.kind === 'mapping' || !card.at;
  const outline = `stroke="${made ? INK.accent : INK.border}"${card.at ? '' : ' stroke-dasharray="4 3"'}`;
  const body =
    card.kind === 'entity'
      ? entityBody(card)
      : [
          text(
            box.width / 2,
            box.height / 2,
            clipped(card.name, 24),
            `font-size="12" text-anchor="middle" fill="${INK.accent}"`,
          ),
        ];
  const frame = `<rect width="${box.width}" height="${box.height}" rx="${card.kind === 'entity' ? 8 : box.height / 2}" fill="#fff" ${outline}/>`;
  return `<g transform="translate(${box.x} ${box.y})"><title>${escaped(card.name)}</title>${frame}${body.join('')}</g>`;
}

function drawLink(link: Link, from: Box, to: Box): { drawing: string; extent: Box } {
  const { line, marks, label, rightwards } = routeLink(link, from, to);
  const stroke = `fill="none" stroke-width="1.25" stroke="${link.kind === 'relationship' ? INK.line : INK.accent}"`;
  const names = link.ways.map((way, index) =>
    text(
      label.x,
      label.y + (index - (link.ways.length - 1) / 2) * 13,
      wayLabel(clipped(way.name, 22), index, rightwards),
      `${SMALL} text-anchor="middle" stroke="#fff" stroke-width="5" stroke-linejoin="round" paint-order="stroke"`,
    ),
  );
  const dashes = link.kind === 'relationship' ? '' : ' stroke-dasharray="4 4"';
  return {
    drawing: `<path d="${line}" ${stroke}${dashes}/><path d="${marks}" ${stroke}/>${names.join('')}`,
    extent: { x: label.x - 40, y: label.y - 12, width: 80, height: 24 },
  };
}

/** The diagram as a picture of plain shapes and text, which any SVG reader can show. */
export function diagramToSvg(diagram: Diagram, positions: Positions): Size & { svg: string } {
  const boxes = boxesOf(diagram.cards, positions);
  const links = diagram.links.flatMap((link) => {
    const [from, to] = [boxes.get(link.from.card), boxes.get(link.to.card)];
    return from && to ? [drawLink(link, from, to)] : [];
  });
  const cards = diagram.cards.flatMap((card) => {
    const box = boxes.get(card.id);
    return box ? [drawCard(card, box)] : [];
  });
  const bounds = boundsOf([...boxes.values(), ...links.map((link) => link.extent)]);
  const [x, y] = [Math.floor(bounds.x - MARGIN), Math.floor(bounds.y - MARGIN)];
  const [width, height] = [Math.ceil(bounds.width + 2 * MARGIN), Math.ceil(bounds.height + 2 * MARGIN)];
  const svg = [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="${x} ${y} ${width} ${height}" font-family="Inter, 'Helvetica Neue', Arial, sans-serif" fill="${INK.text}">`,
    `<rect x="${x}" y="${y}" width="${width}" height="${height}" fill="#fff"/>`,
    ...links.map((link) => link.drawing),
    ...cards,
    '</svg>\n',
  ].join('\n');
  return { svg, width, height };
}
