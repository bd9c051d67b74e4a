import { expect, test } from './fixtures';
import { expectAccessible } from './support/axe';
import { dropFiles } from './support/data';
import { attribute, card, openItem } from './support/model';
import { output, projectButton } from './support/projects';

const SHOPS = ['Café Nord', 'Hafenladen', 'Südmarkt'];
const sales = Array.from({ length: 24 }, (_, index) => ({
  id: index + 1,
  shop: (index % 3) + 1,
  article: `0${(index % 4) + 10}`,
  day: (index % 12) + 1,
  cents: 1000 + index * 137,
}));
const csv = (...lines) => `${lines.flat().join('\n')}\n`;
const FILES = {
  'shops.csv': Buffer.from(
    csv(
      'Shop ID;Name',
      SHOPS.map((name, index) => `${index + 1};${name}`),
    ),
    'latin1',
  ),
  'articles.json': JSON.stringify(['010', '011', '012', '013'].map((article_code) => ({ article_code, grams: 250 }))),
  'sales.csv': csv(
    'sale_id,shop_id,article_code,sale_date,amount',
    sales.map(
      ({ id, shop, article, day, cents }) =>
        `${id},${shop},${article},${String(day).padStart(2, '0')}/03/2025,${(cents / 100).toFixed(2)}`,
    ),
  ),
};

test('three dropped files become a model and a traced total', async ({ page }) => {
  await page.goto('./');
  await expect(output(page)).toBeVisible();
  const dialog = page.getByRole('dialog');

  await test.step('files that hold no data are named, and change nothing', async () => {
    await dropFiles(page, { 'empty.csv': '', 'notes.docx': 'PK' });
    await expect(dialog.getByRole('alert')).toContainText('data/empty.csv is empty');
    await expect(dialog).toContainText('notes.docx');
    await expect(dialog.getByRole('button', { name: 'Import', exact: true })).toBeDisabled();
    await dialog.getByRole('button', { name: 'Cancel' }).click();
  });

  await test.step('the review asks about the dates, and shows its evidence', async () => {
    await dropFiles(page, FILES);
    await dialog.getByRole('textbox', { name: 'Name of amount' }).fill('revenue');
    await dialog.getByRole('button', { name: /^Day first/ }).click();
    await expect(dialog.getByRole('row', { name: /sale_date/ })).toContainText('2025-03-01 – 2025-03-12');
    await dialog.getByRole('combobox', { name: 'Type of amount' }).click();
    await page.getByRole('option', { name: 'Integer' }).click();
    await expect(dialog).toContainText('23 records cannot be read this way');
    await dialog.getByRole('combobox', { name: 'Type of amount' }).click();
    await page
      .getByRole('option', { name: /^Decimal/ })
      .first()
      .click();
    await expectAccessible(page);
    await dialog.getByRole('button', { name: 'Relationships' }).click();
    await expect(dialog.getByRole('row', { name: /Sale.shop_id/ })).toContainText('24 of 24 sales match a shop');
    await expect(dialog.getByRole('row', { name: /Sale.article_code/ })).toContainText(
      '24 of 24 sales match an article',
    );
    await dialog.getByRole('button', { name: 'Import', exact: true }).click();
    await expect(projectButton(page)).toContainText('My data');
  });

  const own = sales.filter(({ shop }) => shop === 1);
  const total = (own.reduce((sum, { cents }) => sum + cents, 0) / 100).toFixed(2);
  await test.step('a total shows its source rows', async () => {
    await output(page)
      .getByRole('row', { name: /Café Nord/ })
      .getByRole('gridcell', { name: total })
      .click();
    const rows = page.getByRole('region', { name: 'Trace' }).getByRole('grid', { name: 'Sale source rows' });
    await expect(rows).toHaveAttribute('aria-rowcount', String(own.length + 1));
    await expect(rows).toContainText((own.at(-1).cents / 100).toFixed(2));
  });

  await test.step('the Data view profiles each column', async () => {
    await openItem(page, 'sales.csv');
    const row = page.getByRole('table', { name: 'Columns' }).getByRole('row', { name: /^article_code/ });
    await expect(row.getByRole('cell')).toContainText(['0', '4', '010 – 013']);
    await page.getByRole('tab', { name: /^Records/ }).click();
    await expect(page.getByRole('grid', { name: 'Records' })).toContainText('2025-03-02');
  });

  await test.step('a newer file dropped on an entity shows its drift, and replaces no file', async () => {
    await openItem(page, 'Sale');
    const newer = csv(
      'sale_id,shop_id,article_code,sale_date,amounts,till',
      '1,1,010,13/03/2025,7.25,A',
      '2,1,011,14/03/2025,1.50,B',
    );
    await dropFiles(page, { 'sales.csv': newer }, attribute(page, 'Sale.sale_id'));
    await expect(dialog.getByRole('combobox', { name: 'What to do about revenue' })).toHaveText('Read it from amounts');
    await dialog.getByRole('checkbox', { name: 'Add till' }).check();
    await dialog.getByRole('button', { name: 'Use this data' }).click();
    await expect(card(page, 'Sale')).toContainText('till');
    await page.keyboard.press('Alt+2');
    await expect(output(page).getByRole('gridcell', { name: '8.75' })).toBeVisible();
    await page.keyboard.press('ControlOrMeta+z');
    await expect(output(page).getByRole('gridcell', { name: total })).toBeVisible();
  });
});
