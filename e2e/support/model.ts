// Gestures on the model canvas, by mouse and keyboard as a user makes them.
import { expect, type Page } from '@playwright/test';
import { named } from './names';

export const card = (page: Page, entity: string) => page.getByRole('group', { name: `Entity ${entity}`, exact: true });

/** `path` is `Entity.attribute`. */
export const attribute = (page: Page, path: string) => page.getByRole('button', named(path));

export const relationship = (page: Page, path: string) =>
  page.getByRole('button', { name: `Relationship ${path}`, exact: true });

/** Opens an item of the navigator: an entity, a mapping or a data file. */
export async function openItem(page: Page, name: string) {
  await page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name, exact: true }).click();
}

export async function fitModel(page: Page) {
  await page.getByRole('button', { name: 'Fit in view' }).click();
}

/** Each attribute is `name` or `name: Type`. The first becomes the key if it is named like an id. */
export async function createEntity(page: Page, name: string, attributes: string[]) {
  await page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name: 'New entity' }).click();
  await expect(page.getByRole('textbox', { name: 'Name of the new entity' })).toBeFocused();
  await page.keyboard.insertText(name);
  await page.keyboard.press('Enter');
  const input = page.getByRole('textbox', { name: `New attribute of ${name}` });
  await expect(input).toBeFocused();
  for (const text of attributes) {
    await input.fill(text);
    await input.press('Enter');
  }
  await input.press('Escape');
  await expect(card(page, name).getByRole('listitem')).toHaveCount(attributes.length);
}

/** Drags from one `Entity.attribute` to another, and gives the dialog that opens. */
export async function dragAttribute(page: Page, from: string, to: string) {
  await fitModel(page);
  await attribute(page, from).dragTo(attribute(page, to), { steps: 4 });
  return page.getByRole('dialog', { name: /^New relationship/ });
}

export async function relate(page: Page, from: string, to: string, names: { name?: string; reverse?: string } = {}) {
  const dialog = await dragAttribute(page, from, to);
  const name = dialog.getByRole('textbox', { name: 'Name', exact: true });
  if (names.name) await name.fill(names.name);
  if (names.reverse) await dialog.getByRole('textbox', { name: 'Name of the reverse' }).fill(names.reverse);
  const path = `${from.split('.')[0]}.${await name.inputValue()}`;
  await dialog.getByRole('button', { name: 'Add relationship' }).click();
  await expect(relationship(page, path)).toBeVisible();
}

/** Opens an entity's form. */
export async function inspect(page: Page, entity: string) {
  await openItem(page, entity);
  await page.getByRole('tab', { name: 'Inspector' }).click();
  await expect(page.getByRole('heading', { name: entity, exact: true })).toBeVisible();
}

/** Gives an entity that has no data a CSV file whose columns are its attributes. */
export async function uploadData(page: Page, entity: string, name: string, csv: string) {
  await inspect(page, entity);
  await page
    .getByLabel(`Data file for ${entity}`)
    .setInputFiles({ name, mimeType: 'text/csv', buffer: Buffer.from(csv) });
  await expect(page.getByRole('combobox', { name: 'Data file' })).toContainText(name);
}

/** The new mapping is `<entity>_summary`, with one column, `records`. */
export async function newMappingFrom(page: Page, entity: string) {
  await openItem(page, entity);
  await card(page, entity)
    .getByRole('button', { name: `New mapping from ${entity}` })
    .click();
}
