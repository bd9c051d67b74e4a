import { readFileSync } from 'node:fs';
import path from 'node:path';
import type { Locator, Page } from '@playwright/test';

export const grid = (within: Page | Locator, name: string) => within.getByRole('grid', { name, exact: true });
export const tracePanel = (page: Page) => page.getByRole('region', { name: 'Trace' });
export const showTab = (page: Page, name: string) => page.getByRole('tab', { name }).click();

/** The cell in a column of the first row that has a cell of just this text. */
export async function cellOf(table: Locator, rowText: string, column: string) {
  await table.getByRole('columnheader', { name: column, exact: true }).waitFor();
  const index = (await table.getByRole('columnheader').allTextContents()).indexOf(column);
  const has = table.page().getByRole('gridcell', { name: rowText, exact: true });
  return table.getByRole('row').filter({ has }).first().getByRole('gridcell').nth(index);
}

/** Every row of a grid by its columns' names. It scrolls through them, as only those in view are drawn. */
export const rowsIn = (table: Locator): Promise<Record<string, string>[]> =>
  table.evaluate(async (element) => {
    const texts = (within: Element, role: string) =>
      [...within.querySelectorAll(`[role=${role}]`)].map((each) => each.textContent);
    const [rows, scrolled] = [[], element.scrollTop];
    element.scrollTop = 0;
    while (rows.length < Number(element.ariaRowCount) - 1) {
      const row = element.querySelector(`[aria-rowindex="${rows.length + 2}"]`);
      if (!row?.textContent || element.ariaBusy === 'true') {
        await new Promise(requestAnimationFrame);
        continue;
      }
      const cells = texts(row, 'gridcell');
      rows.push(Object.fromEntries(texts(element, 'columnheader').map((name, at) => [name, cells[at]])));
      element.scrollTop = (rows.length - 1) * row.getBoundingClientRect().height;
    }
    element.scrollTop = scrolled;
    // The rows that were in view are drawn again only once the grid has heard of the scroll.
    while (scrolled === 0 && rows.length > 0 && !element.querySelector('[aria-rowindex="2"]'))
      await new Promise(requestAnimationFrame);
    return rows;
  });

/** The records of a CSV text that has no quotes, each with its `record` number. */
export function parseCsv(text: string): Record<string, string>[] {
  const [names, ...lines] = text
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  return lines.map((cells, at) => ({
    record: String(at + 1),
    ...Object.fromEntries(names.map((name, index) => [name, cells[index]])),
  }));
}

export const exampleCsv = (example: string, file: string) =>
  parseCsv(readFileSync(path.resolve(import.meta.dirname, '../../public/examples', example, 'data', file), 'utf8'));

/** An amount's digits as a whole number, so that sums are exact. */
export const digits = (amount: string) => BigInt(amount.replace('.', ''));
export const money = (cents: bigint) => `${cents / 100n}.${String(cents % 100n).padStart(2, '0')}`;
export const sumOf = (amounts: string[]) => money(amounts.reduce((sum, amount) => sum + digits(amount), 0n));
