import { expect, test } from './fixtures';
import { yamlEditor } from './support/editor';

const SUMMARY = 'mappings/order_summary.yaml';

test.use({ viewport: { width: 1920, height: 1080 } });

test('the editor completes, explains, mends, follows and renames', async ({ page }) => {
  const { keyboard } = page;
  const editor = yamlEditor(page);
  const project = page.getByRole('navigation', { name: 'Project' });
  await page.goto('./');
  await editor.open(SUMMARY);

  await test.step('completion of a field and its allowed values', async () => {
    await editor.after("'CANCELLED'");
    await keyboard.type(' AND chan');
    await expect(editor.suggestion('channel')).toBeVisible();
    await keyboard.press('Tab');
    await keyboard.type(" != 'P");
    await editor.suggestion("'PHONE'").click();
    await editor.shows("AND channel != 'PHONE' # An order");
  });

  await test.step('a marker as you type, and its quick fix as one undo step', async () => {
    await keyboard.insertText(' AND total_amuont > 1');
    await expect(page.locator('.squiggly-error')).toHaveCount(1);
    await keyboard.press('ControlOrMeta+.');
    await expect(page.getByText('Change to "total_amount"').first()).toBeVisible();
    await keyboard.press('Enter');
    await editor.shows('AND total_amount > 1');
    await expect(page.locator('.squiggly-error')).toHaveCount(0);
    // The cursor stayed where it was while the text before it changed.
    await keyboard.type('0');
    await editor.shows('total_amount > 10');
    await keyboard.press('ControlOrMeta+z');
    await keyboard.press('ControlOrMeta+z');
    await editor.shows('total_amuont > 1 #');
    await keyboard.press('ControlOrMeta+Shift+z');
    await editor.shows('total_amount > 1 #');
  });

  await test.step('a whole step from a snippet', async () => {
    await editor.after('cardinality: "N:1"');
    await keyboard.press('Enter');
    await keyboard.press('Shift+Tab');
    await keyboard.type('VALI');
    await editor.suggestion('VALIDATE').click();
    await keyboard.type('named');
    await keyboard.press('Tab');
    await keyboard.type('customer.');
    await editor.suggestion('name').click();
    await keyboard.insertText(' IS NOT NULL');
    await editor.shows('- name: named type: VALIDATE expression: customer.name IS NOT NULL projections:');
    await expect(page.getByText('No problems').first()).toBeVisible();
  });

  await test.step('hover, and a definition in another file', async () => {
    await page
      .locator('.view-line')
      .getByText('channel', { exact: false })
      .last()
      .hover({ position: { x: 20, y: 8 } });
    const hover = page.locator('.monaco-hover').filter({ hasText: 'Order.channel: String' });
    await expect(hover).toContainText('Grain: one value for each Order');
    await editor.after('source: customer.na');
    await keyboard.press('F12');
    await expect(editor.file).toHaveText('ldm/customer.yaml');
    await expect(project.getByRole('button', { name: 'Customer', exact: true })).toHaveAttribute(
      'aria-current',
      /true|page/,
    );
  });

  await test.step('a rename reaches every file, and one undo takes it back', async () => {
    await keyboard.press('F2');
    await page.getByRole('textbox', { name: /^Rename input/ }).fill('Legal Name');
    await keyboard.press('Enter');
    await editor.shows('name: Legal Name');
    await editor.open('pdm/customer.yaml');
    await editor.shows('columns: Legal Name: name');
    await project.getByRole('button', { name: 'order_summary', exact: true }).click();
    await editor.open(SUMMARY);
    await editor.shows('source: customer."Legal Name"');
    await expect(page.getByText('No problems').first()).toBeVisible();
    await keyboard.press('ControlOrMeta+z');
    await editor.shows('source: customer.name');
    await editor.open('pdm/customer.yaml');
    await editor.lacks('Legal Name');
  });

  await test.step('the text follows what is picked elsewhere', async () => {
    await project.getByRole('button', { name: 'top_customers', exact: true }).click();
    await expect(editor.file).toHaveText('mappings/top_customers.yaml');
  });

  await test.step('files are made, renamed and deleted', async () => {
    await page.getByRole('button', { name: 'New file' }).click();
    const path = page.getByRole('textbox', { name: 'Path' });
    await path.fill('data/notes');
    await expect(page.getByText('A file there would not be read.')).toBeVisible();
    await path.fill('types/code');
    await keyboard.press('Enter');
    await expect(page.getByRole('textbox', { name: 'YAML', exact: true })).toBeFocused();
    await keyboard.type('ty');
    await editor.suggestion('type').click();
    await editor.shows('type: name: base:');
    await page.getByRole('button', { name: 'File actions' }).click();
    await page.getByRole('menuitem', { name: 'Rename file' }).click();
    await path.fill('types/codes.yaml');
    await keyboard.press('Enter');
    await expect(editor.file).toHaveText('types/codes.yaml');
    await editor.shows('type: name: base:');

    await editor.open('ldm/product.yaml');
    await page.getByRole('button', { name: 'File actions' }).click();
    await page.getByRole('menuitem', { name: 'Delete file' }).click();
    const dialog = page.getByRole('dialog', { name: 'Delete ldm/product.yaml?' });
    await expect(dialog).toContainText('revenue_by_category');
    await dialog.getByRole('button', { name: 'Delete' }).click();
    await expect(project.getByRole('button', { name: 'Product', exact: true })).toHaveCount(0);
  });
});

test('the canvas, a form and the text share one selection and one undo history', async ({ page }) => {
  const { keyboard } = page;
  const editor = yamlEditor(page);
  const tab = (name: string) => page.getByRole('tab', { name, exact: true }).click();
  const step = (name: string) => page.getByRole('button', { name: `Step ${name}`, exact: true });
  const condition = page.getByRole('textbox', { name: 'Keep the rows where' });
  await page.goto('./');
  await editor.open(SUMMARY);
  await editor.after('path: customer');
  await expect(step('enrich_customer')).toHaveAttribute('aria-pressed', 'true');
  await step('filter_active').click();
  await tab('YAML');
  await expect(page.locator('.active-line-number')).toHaveText('15');
  await expect(page.locator('.picked-lines').first()).toHaveCSS('background-color', /\/ 0\.08\)$/);

  await tab('Inspector');
  await condition.click();
  await keyboard.press('End');
  await keyboard.type(' AND leng');
  await page.getByRole('option', { name: /^LENGTH/ }).click();
  await keyboard.type('chanel');
  await keyboard.press('End');
  await keyboard.type(' > 2');
  await expect(condition).toHaveAttribute('aria-invalid', 'true');
  await page.getByRole('button', { name: 'Change to "channel"' }).last().click();
  await expect(condition).toHaveValue("status != 'CANCELLED' AND LENGTH(channel) > 2");

  await tab('YAML');
  await editor.shows("predicate: status != 'CANCELLED' AND LENGTH(channel) > 2 # An order");
  await editor.after('(channel) > 2');
  await keyboard.type('0');
  await tab('Inspector');
  await expect(condition).toHaveValue(/> 20$/);

  // The form takes back what was typed as text, and the text what was done in the form.
  await condition.press('ControlOrMeta+z');
  await expect(condition).toHaveValue(/> 2$/);
  await tab('YAML');
  await editor.after('name: order_summary');
  await keyboard.press('ControlOrMeta+z');
  await editor.shows('LENGTH(chanel) > 2 #');

  // A command of the editor works from a tab that hides it.
  await tab('Inspector');
  await keyboard.press('ControlOrMeta+k');
  await page.getByRole('dialog').getByRole('combobox').fill('Find in this file');
  await keyboard.press('Enter');
  await expect(page.getByRole('textbox', { name: 'Find', exact: true })).toBeFocused();
});
