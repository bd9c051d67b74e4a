import { randomBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { expect, test } from './fixtures';
import { dropFiles } from './support/data';
import { yamlEditor } from './support/editor';
import { writeFiles } from './support/files';
import { chooseInProjectMenu, downloaded, exported, openZip, output, projectButton } from './support/projects';
import { saveState, typeComment } from './support/projects';
import { cdme } from './support/studio-server';

const MAPPING = 'mappings/order_summary.yaml';
const zipFile = (name: string, bytes: Uint8Array) => ({
  name,
  mimeType: 'application/zip',
  buffer: Buffer.from(bytes),
});

test('an export runs on the command line, and neither it nor an example overwrites a project', async ({
  page,
}, info) => {
  await test.step('a file that is dropped while the example is on its way waits for it', async () => {
    let arrive;
    const slow = new Promise((resolve) => (arrive = resolve));
    await page.route('**/examples/orders/cdme_config.yaml', (route) => slow.then(() => route.continue()));
    await page.goto('./');
    await dropFiles(page, { 'early.csv': 'id,amount\n1,5\n' }, page.locator('main'));
    arrive();
    await expect(page).toHaveTitle(/^Orders/);
    await expect(page.getByRole('dialog')).toContainText('amount');
    await page.keyboard.press('Escape');
    await page.unrouteAll();
  });
  await expect(output(page)).toContainText('2024-12-15');
  await typeComment(page, 'exported');
  const zip = readFileSync(await exported(page, /^YAML and data/));
  const bare = unzipSync(readFileSync(await exported(page, /^YAML only/)));
  expect(Object.keys(bare).filter((file) => !/\.yaml$|^\.cdme\//.test(file))).toEqual([]);

  writeFiles(info.outputPath('project'), unzipSync(zip));
  const run = info.outputPath('run');
  cdme('run', 'order_summary', '--project', info.outputPath('project'), '--epoch', '2024-12-15', '--out', run);
  const rows = cdme('show', run, 'output');
  await expect(output(page)).toHaveAttribute('aria-rowcount', String(rows.length + 1));
  await expect(output(page).getByRole('row').filter({ hasText: rows[0].customer_id })).toContainText(
    rows[0].total_amount,
  );

  await typeComment(page, 'mine alone');
  await openZip(page, zipFile('Orders.zip', zip));
  await expect(projectButton(page)).toHaveText('Orders 2');
  await page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name: 'order_summary' }).click();
  await yamlEditor(page).shows('exported');
  await yamlEditor(page).lacks('mine alone');

  await openZip(page, zipFile('bad.zip', zipSync({ '../a.yaml': strToU8('a') })));
  await expect(
    page.getByText('bad.zip was not opened: the path "../a.yaml" leads out of its folder.').first(),
  ).toBeVisible();

  await chooseInProjectMenu(page, 'Orders example');
  await expect(projectButton(page)).toHaveText('Orders 3');
  await yamlEditor(page).shows('order_summary');
  await yamlEditor(page).lacks('exported');

  await chooseInProjectMenu(page, 'Rename project…');
  await page.getByRole('dialog').getByLabel('Name').fill('Spare');
  await page.keyboard.press('Enter');
  await expect(projectButton(page)).toHaveText('Spare');
  await chooseInProjectMenu(page, 'Duplicate project');
  await expect(projectButton(page)).toHaveText('Spare copy');
  await chooseInProjectMenu(page, 'Delete project…');
  await page.getByRole('button', { name: 'Delete', exact: true }).click();
  await expect(projectButton(page)).toHaveText('Spare');

  await chooseInProjectMenu(page, 'All projects…');
  await expect(page.getByRole('dialog').getByRole('listitem')).toHaveText([/^Spare/, /^Orders 2/, /^Orders/]);
  await page.getByRole('dialog').getByRole('button', { name: 'Orders', exact: true }).click();
  await yamlEditor(page).shows('mine alone');
});

/** Keeps every tab from writing, as a slow disk would, until the function that it gives is called. */
async function holdDatabase(context, site) {
  const holder = await context.newPage();
  await holder.goto(`${site}icon.svg`);
  await holder.evaluate(async () => {
    const opening = indexedDB.open('cdme-studio');
    await new Promise((resolve) => (opening.onsuccess = resolve));
    const entries = opening.result.transaction('entries', 'readwrite').objectStore('entries');
    const spin = () => (entries.count().onsuccess = spin);
    await new Promise((resolve) => (entries.count().onsuccess = () => resolve(spin() && true)));
  });
  return () => holder.close();
}

test('work survives a reload in mid-edit, a second tab, and a crash', async ({ page, context, site, guard }) => {
  // The page that holds the database is a bare image, for which the browser asks an icon.
  guard.allow(/favicon\.ico/);
  await page.goto('./');
  await typeComment(page, 'first');
  await expect(saveState(page)).toHaveText('Saved');

  await test.step('a reload before the edit could be written', async () => {
    const release = await holdDatabase(context, site);
    await typeComment(page, 'in mid-edit');
    await expect(saveState(page)).toHaveText('Saving…');
    await page.reload();
    await release();
    await yamlEditor(page).shows('# in mid-edit # first');
    await expect(saveState(page)).toHaveText('Saved');
  });

  const second = await context.newPage();
  await test.step('a second tab follows, and asks when both have changed one file', async () => {
    await second.goto('./');
    await typeComment(second, 'from the second');
    await yamlEditor(page).shows('from the second');

    const release = await holdDatabase(context, site);
    await typeComment(second, 'theirs');
    await second.keyboard.press('ControlOrMeta+s');
    await typeComment(page, 'ours');
    await release();
    const question = page.getByRole('dialog', { name: `${MAPPING} was changed here and in another tab` });
    await expect(question).toContainText(/theirs.*ours/);
    await question.getByRole('button', { name: 'Keep mine' }).click();
    await yamlEditor(second).shows('# ours');
  });

  await test.step('a project that the other tab deletes can be kept', async () => {
    await chooseInProjectMenu(second, 'Delete project…');
    await second.getByRole('button', { name: 'Delete', exact: true }).click();
    await yamlEditor(second).lacks('# ours');
    await second.close();
    await page.getByRole('button', { name: 'Save failed' }).click();
    await page.getByRole('button', { name: 'Save as a new project' }).click();
    await expect(saveState(page)).toHaveText('Saved');
  });

  await test.step('the engine dies, and then the whole tab', async () => {
    guard.allow(/the engine is broken/);
    await page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name: 'order_summary' }).click();
    await expect(output(page)).toContainText('customer_name');
    const engine = page.workers().find((worker) => worker.url().includes('/engine.js'))!;
    await engine.evaluate(
      () =>
        void setTimeout(() => {
          throw new Error('the engine is broken');
        }),
    );
    await yamlEditor(page).select('customer_name');
    await page.keyboard.insertText('buyer');
    await expect(page.getByRole('alert').filter({ hasText: 'The engine stopped unexpectedly' })).toBeVisible();
    await page.getByRole('button', { name: 'Try again' }).click();
    await expect(output(page)).toContainText('buyer');
    await typeComment(page, 'after the engine');
    await expect(saveState(page)).toHaveText('Saved');

    const crashed = page.waitForEvent('crash');
    void (await context.newCDPSession(page)).send('Page.crash').catch(() => undefined);
    await crashed;
    const next = await context.newPage();
    await next.goto('./');
    await yamlEditor(next).shows('# after the engine # ours');
    await expect(output(next)).toContainText('buyer');
  });
});

test('a full quota is shown, loses nothing, and has a way out', async ({ page, context, site }) => {
  const browser = await context.newCDPSession(page);
  const setQuota = (quotaSize?: number) =>
    browser.send('Storage.overrideQuotaForOrigin', { origin: new URL(site).origin, quotaSize });
  const failed = page.getByRole('button', { name: 'Save failed' });
  await setQuota(1);
  await page.goto('./');
  await typeComment(page, 'no room');
  await failed.click();
  await expect(page.getByText("The browser's storage is full.")).toBeVisible();
  const rescue = await downloaded(page, () => page.getByRole('button', { name: 'Download a zip' }).click());
  const files = unzipSync(readFileSync(rescue));
  expect(strFromU8(files[MAPPING])).toContain('# no room');

  const warnings: string[] = [];
  page.on('dialog', (dialog) => void (warnings.push(dialog.type()), dialog.accept()));
  await page.reload();
  expect(warnings).toEqual(['beforeunload']);
  await yamlEditor(page).shows('no room');
  await expect(output(page)).toContainText('customer_name');
  await expect(failed).toBeVisible();

  await setQuota(3_000_000);
  await expect(saveState(page)).toHaveText('Saved');

  await openZip(
    page,
    zipFile('Large.zip', zipSync({ ...files, 'data/large.bin': randomBytes(8_000_000) }, { level: 0 })),
  );
  await expect(projectButton(page)).toHaveText('Large');
  await expect(failed).toBeVisible();
  await chooseInProjectMenu(page, 'Airline revenue example');
  await expect(page.getByText('Large has changes that are not saved.').first()).toBeVisible();
  await page.getByRole('button', { name: 'Open anyway' }).click();
  await expect(projectButton(page)).toHaveText('Airline revenue');
  await chooseInProjectMenu(page, /^Large/);
  await expect(page.getByText('Some data files were not saved').first()).toBeVisible();
});
