// Takes docs/images/studio.png from the built site.
import path from 'node:path';
import { chromium } from '@playwright/test';
import { findBrowser } from '../e2e/support/browser.mjs';
import { serveSite } from '../e2e/support/site.mjs';

const site = await serveSite();
const browser = await chromium.launch(await findBrowser());
try {
  const page = await browser.newPage({ viewport: { width: 1500, height: 820 }, deviceScaleFactor: 1.5 });
  await page.goto(site.url);
  const row = page.getByRole('grid', { name: 'Output' }).getByRole('row').filter({ hasText: 'C003' });
  await row.getByRole('gridcell').nth(4).click();
  await page.getByText('It matches').waitFor();
  await page.getByRole('grid', { name: 'Customer source rows' }).waitFor();
  await page.mouse.move(0, 0);
  await page.screenshot({
    path: path.resolve(import.meta.dirname, '../docs/images/studio.png'),
    animations: 'disabled',
  });
} finally {
  await browser.close();
  site.close();
}
