export const ROW_HEIGHT = 26;
export const HEADER_HEIGHT = 28;
/** Browsers cut an element off at 17 to 33 million pixels, so a taller grid scrolls more than a pixel per pixel. */
const MAX_HEIGHT = 8_000_000;
const OVERSCAN = 6;

/** The scrolling height of `total` rows, and how many pixels of rows pass for each pixel scrolled. */
export function scrollScale(total: number, viewport: number): { height: number; ratio: number } {
  const full = total * ROW_HEIGHT;
  if (full <= MAX_HEIGHT) return { height: full, ratio: 1 };
  return { height: MAX_HEIGHT, ratio: (full - viewport) / (MAX_HEIGHT - viewport) };
}

/** The rows to draw, from `first` up to but not including `end`, and how far down the body the first one stands. */
export function visibleRows(total: number, viewport: number, scrollTop: number) {
  const { height, ratio } = scrollScale(total, viewport);
  const scrolled = Math.min(scrollTop, Math.max(0, height - viewport));
  const top = scrolled * ratio;
  const first = Math.max(0, Math.floor(top / ROW_HEIGHT) - OVERSCAN);
  const end = Math.min(total, Math.ceil((top + viewport) / ROW_HEIGHT) + OVERSCAN);
  return { first, end, offset: scrolled + first * ROW_HEIGHT - top };
}

/** The nearest scroll position at which a row is in view. */
export function scrollToShow(row: number, total: number, viewport: number, scrollTop: number): number {
  const { ratio } = scrollScale(total, viewport);
  const lowest = Math.ceil(((row + 1) * ROW_HEIGHT - viewport) / ratio);
  return Math.min(Math.max(scrollTop, lowest), Math.floor((row * ROW_HEIGHT) / ratio));
}
