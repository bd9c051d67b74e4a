// Gestures in the mapping builder, by mouse and keyboard as a user makes them.
import { expect, type Locator, type Page } from '@playwright/test';
import { named } from './names';
import { poll } from './poll';

const exactly = (name: string) => ({ name, exact: true });

export function builder(page: Page) {
  const chain = page.getByRole('group', exactly('Steps'));
  const form = page.getByRole('tabpanel', { name: 'Inspector' });
  const names = (buttons: Locator, prefix: string) =>
    buttons.evaluateAll((all, cut) => all.map((each) => each.ariaLabel?.slice(cut).split(': ')[0]), prefix.length);
  return {
    form,
    step: (name: string) => chain.getByRole('button', exactly(`Step ${name}`)),
    /** A step with its counts and its side branches. */
    card: (name: string) => chain.getByRole('group', exactly(name)),
    gapAfter: (name: string) => chain.getByRole('button', exactly(`Add a step after ${name}`)),
    tool: (label: string) => page.getByRole('button', exactly(`Add ${label} step`)),
    field: (path: string) => page.getByRole('treeitem', named(path)),
    column: (name: string) => page.getByRole('button', named(`Column ${name}`)),
    zone: (name: 'Key' | 'Details' | 'Measures') => page.getByRole('group', exactly(name)),
    input: (label: string) => form.getByRole('textbox', exactly(label)),
    show: (mode: 'Steps' | 'Columns') => page.getByRole('radio', exactly(mode)).click(),
    /** The steps between the source and the output. */
    hasSteps: (...steps: string[]) =>
      poll(() => names(chain.getByRole('button', { name: /^Step / }), 'Step ')).toEqual(['read', ...steps, 'output']),
    hasColumns: (...columns: string[]) =>
      poll(() => names(page.getByRole('button', { name: /^Column / }), 'Column ')).toEqual(columns),
    async addAfter(name: string, choice: string) {
      await this.gapAfter(name).click();
      await page.getByRole('menuitem', { name: new RegExp(`^${choice}`) }).click();
    },
    /** Picks from a list of the inspector. The option may have a hint after its name. */
    async choose(label: string, option: string) {
      await form.getByRole('combobox', exactly(label)).click();
      await page
        .getByRole('option')
        .filter({ has: page.getByText(option, { exact: true }) })
        .click();
      await expect(page.getByRole('option')).toHaveCount(0);
    },
    /** Leaving the input closes its list of completions. */
    async write(label: string, expression: string) {
      await this.input(label).fill(expression);
      await this.input(label).blur();
    },
    async commit(label: string, text: string) {
      await this.input(label).fill(text);
      await this.input(label).press('Enter');
    },
    async drag(from: Locator, to: Locator) {
      await from.hover({ position: { x: 30, y: 12 } });
      await page.mouse.down();
      const box = (await to.boundingBox())!;
      await page.mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 5 });
      await page.mouse.move(box.x + box.width / 2 + 1, box.y + box.height / 2);
      await page.mouse.up();
      // The drag library swallows clicks until a timer of 50 ms has fired, and the page's timers fire in order.
      await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 50)));
    },
  };
}

/** The cells that a grid shows, row by row. */
export const cellsOf = (grid: Locator) =>
  grid
    .getByRole('row')
    .evaluateAll((rows) =>
      rows.slice(1).map((row) => [...row.querySelectorAll('[role=gridcell]')].map((cell) => cell.textContent)),
    );
