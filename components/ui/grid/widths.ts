import type { Page } from '@/lib/run/result';
import { shortText } from '../format';

const PADDING = 24;
const WIDEST = 340;
/** The widest text of a column is nearly always among its longest few. */
const MEASURED = 12;
export const SORT_ARROW = 14;

let pen: OffscreenCanvasRenderingContext2D | null | undefined;

function widthOf(text: string): number {
  pen ??= new OffscreenCanvas(1, 1).getContext('2d');
  if (!pen) return WIDEST;
  pen.font = '500 12px "Inter Variable"';
  // A canvas has no tabular figures, in which digits and dashes are all about as wide as a 4.
  return pen.measureText(text.slice(0, 100).replace(/[\d:.-]/g, '4')).width * 1.03;
}

/** A width for each column that fits its name and the values of one page. */
export function fitWidths({ columns, rows }: Page): number[] {
  return columns.map(({ name }, at) => {
    const texts = rows.map(({ values }) => shortText(values[at] ?? null)).sort((a, b) => b.length - a.length);
    return Math.ceil(Math.min(WIDEST, Math.max(...[name, '0000', ...texts.slice(0, MEASURED)].map(widthOf)) + PADDING));
  });
}
