import { expect, type Page } from '@playwright/test';
import { yamlEditor } from './editor';

export const saveState = (page: Page) => page.getByRole('status', { name: 'Save state', includeHidden: true });
export const projectButton = (page: Page) => page.getByRole('button', { name: /^Project: / });
export const output = (page: Page) => page.getByRole('grid', { name: 'Output' });

export async function chooseInProjectMenu(page: Page, name: string | RegExp) {
  await projectButton(page).click();
  await page.getByRole('menuitem', { name }).click();
}

/** Types a comment as a new first line of the order summary, which must be on show, without waiting for it to be saved. */
export async function typeComment(page: Page, comment: string) {
  await expect(yamlEditor(page).file).toContainText('order_summary');
  await page.getByRole('textbox', { name: 'YAML', exact: true }).focus();
  await page.keyboard.press('ControlOrMeta+Home');
  await yamlEditor(page).shows('name: order_summary');
  await page.keyboard.insertText(`# ${comment}\n`);
}

export async function openZip(page: Page, file: string | { name: string; mimeType: string; buffer: Buffer }) {
  const choosing = page.waitForEvent('filechooser');
  await chooseInProjectMenu(page, 'Open a zip…');
  await (await choosing).setFiles(file);
}

/** Gives the path of the file that `ask` makes the page download. */
export async function downloaded(page: Page, ask: () => Promise<void>) {
  const [download] = await Promise.all([page.waitForEvent('download'), ask()]);
  return download.path();
}

export const exported = (page: Page, name: RegExp) =>
  downloaded(page, async () => {
    await page.getByRole('button', { name: 'Export', exact: true }).click();
    await page.getByRole('menuitem', { name }).click();
  });
