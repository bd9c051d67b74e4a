import { readFileSync } from 'node:fs';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from './fixtures';
import { grid } from './support/results';

test('the open mapping exports as a Spark job', async ({ page }) => {
  await page.goto('./');
  await expect(grid(page, 'Output').getByRole('gridcell').first()).toBeVisible();
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const downloading = page.waitForEvent('download');
  await page.getByRole('menuitem', { name: 'Spark job' }).click();
  const zip = await downloading;
  const files = unzipSync(readFileSync(await zip.path()));

  expect(Object.keys(files).sort()).toEqual(['README.md', 'job.json', 'job.py']);
  const job = JSON.parse(strFromU8(files['job.json']));
  expect(zip.suggestedFilename()).toBe(`${job.mapping}-spark-job.zip`);
  expect(job).toMatchObject({ needs_epoch: true, needs_root: true });
  expect(JSON.stringify(job.runs[0].steps)).toContain('INSERT OVERWRITE DIRECTORY');
});
