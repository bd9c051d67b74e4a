import { readFileSync } from 'node:fs';
import path from 'node:path';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from './fixtures';
import { yamlEditor } from './support/editor';
import { unzipTo } from './support/files';
import { downloaded, exported } from './support/projects';
import { cellOf, exampleCsv, grid, parseCsv, rowsIn, showTab, sumOf, tracePanel } from './support/results';
import { cdme } from './support/studio-server';

const EPOCH = '2024-12-15';

// The example's answer, worked out from its files without any of the product's code.
const orders = exampleCsv('orders', 'orders.csv');
const customers = new Map(exampleCsv('orders', 'customers.csv').map((each) => [each.customer_id, each]));
const isValid = (order) =>
  order.customer_id !== '' &&
  /^\d+\.\d\d$/.test(order.total_amount) &&
  ['PENDING', 'CONFIRMED', 'SHIPPED', 'DELIVERED', 'CANCELLED'].includes(order.status) &&
  orders.filter(({ order_id }) => order_id === order.order_id).length === 1;
const input = orders.filter(({ order_date }) => order_date === EPOCH);
const cancelled = input.filter((order) => isValid(order) && order.status === 'CANCELLED');
const counted = input.filter(
  (order) => isValid(order) && order.status !== 'CANCELLED' && customers.has(order.customer_id),
);
const failed = input.filter((order) => !counted.includes(order) && !cancelled.includes(order));
const ordersOf = (customer: string) => counted.filter(({ customer_id }) => customer_id === customer);
const totalOf = (some) => sumOf(some.map((order) => order.total_amount));
const totals = [...customers.keys()].filter((id) => ordersOf(id).length).map((id) => [id, totalOf(ordersOf(id))]);
const totalsIn = (rows) => rows.map((row) => [row.customer_id, row.total_amount]);

test('from the example to a traced number and an export that runs alike', async ({ page }, { outputDir }) => {
  const [output, trace, editor] = [grid(page, 'Output'), tracePanel(page), yamlEditor(page)];
  const sourceKeys = async () => (await rowsIn(grid(trace, 'Order source rows'))).map(({ key }) => key);
  await page.goto('./');

  await test.step('it opens on the example, already run', async () => {
    await expect(
      page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name: 'Customer', exact: true }),
    ).toBeVisible();
    expect(totalsIn(await rowsIn(output))).toEqual(totals);
    await expect(page.getByText('Click any number')).toBeVisible();
  });

  await test.step('a broken path has a diagnostic, and the last preview stays, marked', async () => {
    await editor.select('customer.name');
    await page.keyboard.insertText('customer.nmae');
    await expect(page.getByText('This is the last preview that ran')).toBeVisible();
    await expect(await cellOf(output, 'C001', 'customer_name')).toHaveText('Alder Logistics');
    await showTab(page, 'Problems');
    await expect(page.getByRole('list', { name: 'Problems' })).toContainText(
      /nmae.*UNKNOWN_PATH · mappings\/order_summary.yaml:\d+:\d+/,
    );
  });

  await test.step('its fix mends it, and the preview follows', async () => {
    await page
      .getByRole('list', { name: 'Problems' })
      .getByRole('button', { name: /^Change to/ })
      .click();
    await editor.shows('source: customer.name');
    await showTab(page, 'Output');
    await expect(page.getByRole('status', { name: 'Preview' })).toContainText('ledger balanced');
    await expect(page.getByText('This is the last preview that ran')).toBeHidden();
  });

  await test.step('an aggregate traces to its source rows, and is recomputed from them', async () => {
    await (await cellOf(output, 'C002', 'total_amount')).click();
    const mine = ordersOf('C002');
    await expect(trace).toContainText(
      `Recomputed from ${mine.length} Order rows, 1 Customer row: ${totalOf(mine)}. It matches.`,
    );
    expect(await rowsIn(grid(trace, 'Order source rows'))).toMatchObject(
      mine.map((order) => ({
        ...order,
        key: order.order_id,
        file: 'data/orders.csv',
        contribution: order.total_amount,
      })),
    );
    expect(await rowsIn(grid(trace, 'Customer source rows'))).toMatchObject([customers.get('C002')]);
    await expect(page.getByRole('group', { name: 'filter_active' })).toContainText(`${mine.length} of `);
  });

  await test.step('a `where` narrows the trace, and cells add up', async () => {
    const web = (...ids) => counted.filter((order) => ids.includes(order.customer_id) && order.channel === 'WEB');
    await page.keyboard.press('ArrowRight');
    await page.keyboard.press('Enter');
    await expect(trace).toContainText(`${totalOf(web('C002'))}. It matches.`);
    await (await cellOf(output, 'C003', 'web_amount')).click({ modifiers: ['Shift'] });
    await expect(trace).toContainText(`${totalOf(web('C002', 'C003'))}. It matches.`);
    expect(await sourceKeys()).toEqual(web('C002', 'C003').map((order) => order.order_id));
  });

  await test.step('the trace follows its cells into another run', async () => {
    await (await cellOf(output, 'C002', 'total_amount')).click();
    await showTab(page, 'YAML');
    await editor.after("'CANCELLED'");
    await page.keyboard.insertText(" AND channel = 'EDI'");
    await showTab(page, 'Trace');
    await expect(trace).toContainText(
      `${totalOf(ordersOf('C002').filter(({ channel }) => channel === 'EDI'))}. It matches.`,
    );
    await page.keyboard.press('ControlOrMeta+z');
    await expect(trace).toContainText(`${totalOf(ordersOf('C002'))}. It matches.`);
  });

  await test.step("a column's total has every counted order, to sort and download", async () => {
    await page.getByRole('button', { name: 'Trace a total' }).click();
    await page.getByRole('menuitem', { name: 'total_amount' }).click();
    await expect(trace).toContainText(`${totalOf(counted)}. It matches.`);
    const sources = grid(trace, 'Order source rows');
    await sources.getByRole('columnheader', { name: 'contribution' }).dblclick();
    const largest = counted.toSorted((a, b) => Number(b.total_amount) - Number(a.total_amount))[0];
    await expect(sources.getByRole('gridcell').nth(1)).toHaveText(largest.total_amount);
    await trace.getByRole('button', { name: 'Download the Order source rows' }).click();
    const file = await downloaded(page, () => page.getByRole('menuitem', { name: 'CSV' }).click());
    expect(parseCsv(readFileSync(file, 'utf8')).map((row) => row.order_id)).toEqual(
      counted.map((order) => order.order_id),
    );
  });

  await test.step('errors, filtered records and the ledger account for the rest', async () => {
    await showTab(page, 'Errors');
    expect((await rowsIn(grid(page, 'Errors'))).map((error) => error.source_key)).toEqual(
      failed.map((order) => order.order_id),
    );
    await page.getByRole('button', { name: 'Download these rows' }).click();
    const file = await downloaded(page, () => page.getByRole('menuitem', { name: 'CSV' }).click());
    expect(readFileSync(file, 'utf8')).toContain('""total_amount"":""TBC""');
    await showTab(page, 'Filtered');
    expect((await rowsIn(grid(page, 'Filtered'))).map(({ key }) => key)).toEqual(
      cancelled.map((order) => order.order_id),
    );
    await showTab(page, 'Ledger');
    await expect(page.getByText('Balanced:').locator('..')).toContainText(
      `${input.length} records = ${counted.length} aggregated + ${cancelled.length} filtered + ${failed.length} failed`,
    );
  });

  await test.step('another epoch gives its own rows', async () => {
    await showTab(page, 'Output');
    await page.getByRole('combobox', { name: 'Epoch' }).click();
    await page.getByRole('option', { name: '2024-12-10' }).click();
    await expect(await cellOf(output, 'C001', 'order_date')).toHaveText('2024-12-10');
  });

  await test.step('the command line runs the export to the same rows', async () => {
    const [project, run] = [path.join(outputDir, 'project'), path.join(outputDir, 'run')];
    unzipTo(project, await exported(page, /YAML and data/));
    expect(cdme('run', 'order_summary', '--project', project, '--epoch', EPOCH, '--out', run).status).toBe('SUCCESS');
    expect(totalsIn(cdme('show', run, 'output'))).toEqual(totals);
  });

  await test.step('the open mapping exports as a Spark job', async () => {
    const [download, zip] = await Promise.all([page.waitForEvent('download'), exported(page, /^Spark job/)]);
    const files = unzipSync(readFileSync(zip));
    expect(Object.keys(files).sort()).toEqual(['README.md', 'job.json', 'job.py']);
    const job = JSON.parse(strFromU8(files['job.json']));
    expect(download.suggestedFilename()).toBe(`${job.mapping}-spark-job.zip`);
    expect(job).toMatchObject({ needs_epoch: true, needs_root: true });
    expect(JSON.stringify(job.runs[0].steps)).toContain('INSERT OVERWRITE DIRECTORY');
  });
});
