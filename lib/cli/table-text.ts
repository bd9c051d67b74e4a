import type { Value } from '../engine/engine';

const MOST_WIDTH = 60;

export const count = (number: number): string => number.toLocaleString('en');

export function cellText(value: Value | undefined): string {
  const text =
    value === null || value === undefined ? 'NULL' : typeof value === 'object' ? JSON.stringify(value) : String(value);
  return text.replace(/\s/g, ' ');
}

/** Rows as aligned columns under their names. A column of numbers stands to the right. */
export function tableText(names: string[], rows: (Value | undefined)[][]): string {
  const cut = (text: string): string => (text.length > MOST_WIDTH ? `${text.slice(0, MOST_WIDTH - 1)}…` : text);
  const cells = rows.map((row) => row.map((value) => cut(cellText(value))));
  const widths = names.map((name, index) =>
    cells.reduce((most, row) => Math.max(most, row[index]?.length ?? 0), name.length),
  );
  const numeric = names.map((_, index) => cells.every((row) => /^(-?[\d,]+(\.\d+)?|NULL|)$/.test(row[index] ?? '')));
  const line = (row: string[]): string =>
    row
      .map((text, index) => (numeric[index] ? text.padStart(widths[index] ?? 0) : text.padEnd(widths[index] ?? 0)))
      .join('  ')
      .trimEnd();
  return [names, widths.map((width) => '-'.repeat(width)), ...cells].map(line).join('\n');
}
