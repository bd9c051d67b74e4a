import type { Value } from '@/lib/engine/engine';

const COUNT = new Intl.NumberFormat('en-US');

export const formatCount = (count: number): string => COUNT.format(count);

/** Such as "1 row" or "2,048 rows". */
export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

export function formatBytes(bytes: number): string {
  // The unit is that of the rounded size: 999,999 bytes are 1.0 MB.
  const power = [999.5, 999.5e3, 999.5e6].filter((from) => bytes >= from).length;
  const size = bytes / 1000 ** power;
  return `${power && size < 10 ? size.toFixed(1) : Math.round(size)} ${['B', 'kB', 'MB', 'GB'][power]}`;
}

export const formatDuration = (ms: number): string =>
  ms < 1000 ? `${Math.round(ms)} ms` : `${(ms / 1000).toFixed(1)} s`;

/** A value's exact text. */
export const valueText = (value: Value): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));

/** A value's text for a cell, in which a Double is cut to ten digits, or to its whole part if that is longer. */
export function shortText(value: Value): string {
  if (typeof value !== 'number' || Number.isInteger(value)) return valueText(value);
  return Math.abs(value) >= 1e8 ? value.toFixed(2) : String(Number(value.toPrecision(10)));
}
