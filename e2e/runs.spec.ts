import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import type { Page } from '@playwright/test';
import { unzipSync, zipSync } from 'fflate';
import { test, expect } from './fixtures';
import { expectAccessible } from './support/axe';
import { yamlEditor } from './support/editor';
import { writeFiles } from './support/files';
import { cellOf, exampleCsv, grid, rowsIn, showTab, sumOf, tracePanel } from './support/results';
import { cdme } from './support/studio-server';

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const runs = (page: Page) => page.getByRole('region', { name: 'Runs' });
const showRuns = (page: Page) => page.keyboard.press('Alt+5');

async function downloaded(page: Page, item: string): Promise<Buffer> {
  await button(page, 'Download the run').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: item }).click(),
  ]);
  return readFileSync(await download.path());
}

async function replaceInYaml(page: Page, file: string, from: string, to: string) {
  await yamlEditor(page).open(file);
  await yamlEditor(page).select(from);
  await page.keyboard.insertText(to);
}

test('a row is saved as a test, an edit breaks it, and two runs show why a number changed', async ({ page }) => {
  const orders = exampleCsv('orders', 'orders.csv').filter(({ order_date: day }) => day === '2024-12-15');
  const tests = page.getByRole('region', { name: 'Tests' });
  await page.goto('./');
  const [{ customer_id: customer }] = (await rowsIn(grid(page, 'Output'))).filter(
    ({ customer_id: id }) =>
      orders.find((order) => order.customer_id === id && order.status !== 'CANCELLED')?.status === 'PENDING',
  );
  const pending = orders.filter((order) => order.customer_id === customer && order.status === 'PENDING');

  await test.step('a saved test passes', async () => {
    await button(page, 'Run').click();
    await expect(page.getByText('The run of order_summary is recorded').first()).toBeVisible();
    await (await cellOf(grid(page, 'Output'), customer, 'total_amount')).click();
    await button(page, 'Save as test').click();
    await expect(tests.getByRole('status')).toHaveText('3 passed');
    await expect(tests.getByRole('table', { name: 'Expected and actual output' })).toContainText(customer);
  });

  await test.step('an edit fails it, until its result is expected', async () => {
    await replaceInYaml(
      page,
      'mappings/order_summary.yaml',
      "status != 'CANCELLED'",
      "status != 'CANCELLED' AND status != 'PENDING'",
    );
    await page.keyboard.press('Alt+4');
    await expect(tests.getByRole('status')).toContainText('2 failed');
    await expect(page.getByRole('navigation', { name: 'Project' }).getByTitle(/ fails$/)).toHaveCount(2);
    await tests.getByRole('button', { name: 'cancelled_and_unknown_customers' }).click();
    await expect(tests.getByRole('table', { name: 'Expected and actual output' })).toContainText(
      'got 10.50expected 14.75',
    );
    await expectAccessible(page);
    await button(page, 'Expect this result').click();
    await expect(tests.getByRole('status')).toContainText('1 failed');
  });

  await test.step('the diff names the records that left, and they add up', async () => {
    await showRuns(page);
    await button(page, 'Run').click();
    await showTab(page, 'Compare');
    await (await cellOf(grid(page, 'Changed rows'), customer, 'total_amount')).click();
    const why = page.getByRole('region', { name: 'Why it changed' });
    await expect(why.getByRole('list', { name: 'Waterfall' })).toContainText(
      `${pending.length} left-${sumOf(pending.map((order) => order.total_amount))}`,
    );
    for (const { order_id: id, total_amount: amount } of pending)
      await expect(why.getByRole('row', { name: id })).toContainText(`left-${amount}Now: filtered at filter_active`);
    await expect(why.getByRole('figure')).toContainText(
      "+      predicate: status != 'CANCELLED' AND status != 'PENDING'",
    );
    await expectAccessible(page);
  });

  await test.step('the history outlasts the page, and the command line verifies a run from it', async () => {
    await page.reload();
    await grid(page, 'Output').or(runs(page)).first().waitFor();
    await showRuns(page);
    await expect(runs(page).getByRole('heading')).toHaveText('2 runs');
    await runs(page).getByRole('button', { name: 'order_summary' }).first().click();
    const folder = writeFiles(test.info().outputPath('run'), unzipSync(await downloaded(page, 'zip')));
    expect(cdme('verify', folder)).toMatchObject({ balanced: true });
  });
});

test('a run of the command line is opened, traced and verified, and a damaged copy is not', async ({
  page,
  serve,
}, info) => {
  const project = info.outputPath('orders');
  cpSync(path.resolve(import.meta.dirname, '../public/examples/orders'), project, { recursive: true });
  const { folder, input_records: records } = cdme('run', 'order_summary', '-p', project, '-e', '2024-12-15');
  const [first] = cdme('show', folder, 'output');
  await page.goto((await serve(project)).url);
  await grid(page, 'Output').waitFor();
  await showRuns(page);
  await runs(page).getByRole('button', { name: 'order_summary' }).click();
  await (await cellOf(grid(page, 'Output'), first.customer_id, 'total_amount')).click();
  await expect(tracePanel(page)).toContainText(`${first.total_amount}. It matches.`);
  await showTab(page, 'Ledger');
  await expect(page.getByRole('group', { name: 'Where the records went' })).toBeVisible();
  await button(page, 'Verify').click();
  await expect(runs(page)).toContainText(`Verified. ${records} records =`);
  expect(String(await downloaded(page, 'Report'))).toContain(first.customer_name);

  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const copy = Object.fromEntries(
    files.map(({ parentPath, name }) => [
      path.relative(project, path.join(parentPath, name)),
      readFileSync(path.join(parentPath, name)),
    ]),
  );
  const named = (end: string) => Object.keys(copy).find((name) => name.endsWith(end));
  copy[named('errors.parquet')] = copy[named('errors.parquet')].subarray(9);
  await button(page, 'All runs').click();
  await page
    .getByLabel("A run's zip")
    .setInputFiles({ name: 'run.zip', mimeType: 'application/zip', buffer: Buffer.from(zipSync(copy)) });
  await expect(runs(page)).toContainText('This run cannot be opened');
  await button(page, 'Verify').click();
  await expect(runs(page).getByRole('alert')).toContainText('errors/errors.parquet was changed.');
});
