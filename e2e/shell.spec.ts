import { expect, test } from './fixtures';
import { expectAccessible } from './support/axe';
import { writeFiles } from './support/files';
import { cellOf, grid, showTab, tracePanel } from './support/results';

const ROWS = 400_000;
const PROJECT = `
cdme: { version: "1.0" }
---
entity: { name: Note, grain: { level: ATOMIC, key: [id] }, attributes: [{ name: id, type: Integer }, { name: text, type: String }] }
---
binding: { entity: Note, physical: { type: CSV, location: notes.csv } }
---
mapping:
  name: notes
  source: { entity: Note }
  target: { entity: Copy, grain: { key: [id] } }
  projections: [{ name: id, source: id }, { name: text, source: text }]
`;

test('the studio works by keyboard, and has no serious accessibility fault in either theme', async ({ page }) => {
  const { keyboard } = page;
  async function command(text: string) {
    await keyboard.press('ControlOrMeta+k');
    await page.getByRole('dialog').getByRole('combobox').fill(text);
    await keyboard.press('Enter');
    await expect(page.getByRole('dialog', { name: 'Search and commands' })).toBeHidden();
  }

  await page.goto('./');
  await grid(page, 'Output').waitFor();

  await command('revenue_by');
  await grid(page, 'Output').getByRole('columnheader', { name: 'category' }).waitFor();
  await grid(page, 'Output').focus();
  for (const key of ['ArrowDown', 'End', 'Enter']) await keyboard.press(key);
  await expect(tracePanel(page)).toContainText('= SUM(line_amount)');
  await expect(tracePanel(page)).toContainText('It matches.');
  await expectAccessible(page);

  await page.getByRole('group', { name: 'price_line' }).getByRole('button').first().press('Enter');
  await expect(grid(page, 'Rows after price_line').getByRole('columnheader', { name: 'line_amount' })).toBeAttached();

  await command('light and dark');
  await expect(page.locator('html')).toHaveAttribute('data-theme', 'dark');
  await command('show the plan');
  await expect(page.getByRole('table', { name: 'Plan' }).getByRole('row', { name: /each_line/ })).toContainText(
    /1:N.*embedding[\d,]+/,
  );
  await command('show the sql');
  await expect(page.getByRole('region', { name: 'SQL' })).toContainText('GROUP BY');
  await command('show the ledger');
  await page.getByRole('button', { name: /split record/ }).waitFor();
  await expectAccessible(page);

  await keyboard.press('ControlOrMeta+b');
  await expect(page.getByRole('navigation', { name: 'Project' })).toBeHidden();
  await keyboard.press('?');
  await expect(page.getByRole('dialog', { name: 'Keyboard shortcuts' })).toContainText('Toggle the navigator');
});

test('bad files are named, and a large one is sampled, or shown whole to its last row', async ({ page, serve }, {
  outputDir,
}) => {
  const write = (name: string, content: string | Uint8Array) => writeFiles(outputDir, { [name]: content });
  const [output, results] = [grid(page, 'Output'), page.getByRole('tabpanel', { name: 'Output' })];

  write('cdme_config.yaml', PROJECT);
  await page.goto((await serve(outputDir)).url);
  await expect(results.getByRole('alert')).toContainText(/notes\.csv.*FILE_NOT_FOUND/);
  write('notes.csv', '');
  await expect(results.getByRole('alert')).toContainText(/notes\.csv.*empty/);
  write(
    'notes.csv',
    new Uint8Array(4096).map((_, at) => at % 7),
  );
  await expect(results.getByRole('alert')).toContainText(/notes\.csv.*binary/);

  write('notes.csv', `id,text\n${Array.from({ length: ROWS }, (_, id) => `${id},<b>${id}</b>`).join('\n')}\n`);
  await expect(results).toContainText(/Sample: 2[45]\d,\d+ of 400,000 Note records/, { timeout: 90_000 });
  await page.getByRole('button', { name: 'Use all records' }).click();
  await expect(output).toHaveAttribute('aria-rowcount', String(ROWS + 1));
  await output.press('ControlOrMeta+End');
  await expect(await cellOf(output, '399999', 'text')).toBeInViewport({ ratio: 0.9 });
  await output.press('Enter');
  await expect(tracePanel(page)).toContainText('1 Note row: <b>399999</b>. It matches.');

  write('cdme_config.yaml', PROJECT.replace('projections: [', 'projections: [['));
  await expect(results).toContainText('This is the last preview that ran');
  await showTab(page, 'Problems');
  await expect(page.getByRole('list', { name: 'Problems' })).toContainText('YAML_SYNTAX · cdme_config.yaml');
});
