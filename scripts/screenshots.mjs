// Takes the pictures in docs/images from the built studio, by following the tutorial.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { findBrowser } from '../e2e/support/browser.mjs';
import { serveSite } from '../e2e/support/site.mjs';

const root = path.resolve(import.meta.dirname, '..');
const cli = path.join(root, 'dist/cdme.js');
const scratch = mkdtempSync(path.join(os.tmpdir(), 'cdme-pictures-'));
execFileSync(process.execPath, [cli, 'init', 'shop'], { cwd: scratch });
const server = spawn(process.execPath, [cli, 'studio', 'shop', '--port', '0', '--no-open'], { cwd: scratch });
const [greeting] = await once(server.stdout, 'data');
const site = await serveSite();
const browser = await chromium.launch(await findBrowser());
const page = await browser.newPage({ viewport: { width: 1440, height: 800 }, deviceScaleFactor: 1.25 });
const output = page.getByRole('grid', { name: 'Output' });
const button = (name) => page.getByRole('button', { name, exact: true });
const view = (name) => page.getByRole('navigation', { name: 'Views' }).getByRole('button', { name }).click();

async function take(name) {
  await page.mouse.move(0, 0);
  await page.waitForTimeout(600);
  await page.screenshot({ path: path.join(root, `docs/images/${name}.png`), animations: 'disabled' });
}

async function inExample() {
  await page.goto(site.url);
  await output.getByRole('row').filter({ hasText: 'C003' }).getByRole('gridcell').nth(4).click();
  await page.getByText('It matches').waitFor();
  await page.getByRole('grid', { name: 'Customer source rows' }).waitFor();
  await take('studio');

  const data = path.join(root, 'public/examples/orders/data');
  await view('Data');
  await page
    .locator('input[type=file]')
    .first()
    .setInputFiles(readdirSync(data).map((name) => path.join(data, name)));
  await page.getByRole('dialog').getByRole('button', { name: 'Relationships' }).click();
  await take('import');
}

async function inStarter() {
  await page.goto(/http\S+/.exec(greeting)[0]);
  await output.waitFor();
  await view('Model');
  await button('Order').click();
  await page.getByRole('tab', { name: 'Inspector' }).click();
  await button('Show mappings and their targets').click();
  await button('Fit in view').click();
  await take('model');

  await view('Mapping');
  await page.getByRole('tab', { name: 'Ledger' }).click();
  await page.getByText('Balanced:').waitFor();
  await take('ledger');

  await page.getByRole('tab', { name: 'Output' }).click();
  await page.getByRole('radio', { name: 'Columns' }).click();
  await page.getByRole('treeitem', { name: 'customer.credit_limit' }).press('m');
  const fix = page
    .getByRole('group', { name: 'First problem' })
    .getByRole('button', { name: 'Count each Customer once' });
  await fix.waitFor();
  await take('fan-out');
}

try {
  await inExample();
  await inStarter();
} finally {
  await browser.close();
  site.close();
  server.kill();
  rmSync(scratch, { recursive: true, force: true });
}
