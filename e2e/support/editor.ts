import { expect, type Page } from '@playwright/test';
import { poll } from './poll';

const squashed = (text: string) => text.replace(/\s+/g, '');

/** Drives the YAML editor by keyboard, as Monaco draws only the lines in view and wraps them. */
export function yamlEditor(page: Page) {
  const input = page.getByRole('textbox', { name: 'YAML', exact: true });
  const shown = () =>
    page
      .locator('.view-lines')
      .first()
      .locator('.view-line')
      .evaluateAll((lines: HTMLElement[]) =>
        lines
          .sort((a, b) => a.offsetTop - b.offsetTop)
          .map((line) => line.textContent)
          .join(''),
      );
  const text = async () => squashed(await shown());
  return {
    file: page.getByRole('combobox', { name: 'File', exact: true }),
    suggestion: (label: string) =>
      page.locator('.suggest-widget.visible .label-name').getByText(label, { exact: true }),
    shows: (part: string) => poll(text).toContain(squashed(part)),
    lacks: (part: string) => poll(text).not.toContain(squashed(part)),
    async open(file: string) {
      await page.getByRole('tab', { name: 'YAML' }).click();
      await this.file.click();
      await page.getByRole('option', { name: file }).click();
      await expect(input).toBeFocused();
    },
    /** Selects the first occurrence of a text in the file. */
    async select(part: string) {
      await input.focus();
      await page.keyboard.press('ControlOrMeta+Home');
      await page.keyboard.press('ControlOrMeta+f');
      await page.getByRole('textbox', { name: 'Find', exact: true }).fill(part);
      await expect(page.locator('.find-widget .matchesCount')).toHaveText(/^1 of/);
      await page.keyboard.press('Escape');
      await expect(input).toBeFocused();
    },
    /** Puts the cursor after the first occurrence of a text. */
    async after(part: string) {
      await this.select(part);
      await page.keyboard.press('ArrowRight');
    },
  };
}
