// The studio's own figures, in Chromium: `npm run build && npm run bench:studio`.
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { build } from 'esbuild';
import { expect, test } from '../../e2e/fixtures';
import { yamlEditor } from '../../e2e/support/editor';
import { grid } from '../../e2e/support/results';
import { serveSite } from '../../e2e/support/site.mjs';
import { serveFolder } from '../../e2e/support/studio-server';
import { largeProject } from '../../lib/studio/testing/large-project';
import { figureText, median, percentile, race, type Figure } from '../measure';
import { EPOCH, summaryTables, summaryYaml } from '../summary/project';
import { pageHeap, timeToChange, timeToFirst } from './stopwatch';

const ROOT = path.resolve(import.meta.dirname, '../..');
const OUTPUT_ROW = '[aria-label=Output] [aria-rowindex="2"]';
const SOURCE_ROW = '[aria-label="Order source rows"] [aria-rowindex="2"]';
const PATIENT = { timeout: 800_000 };

const report = (figure: Figure) => console.log(figureText(figure));

function writeFolder(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}

test('opening', async ({ browser, site }, { outputDir }) => {
  const start = 'new Worker("bare.js", { type: "module" }).onmessage = () => (document.body.className = "ready")';
  const contents = `import { openBrowserEngine } from './lib/engine/wasm-browser';
    postMessage(await (await openBrowserEngine('engine')).query('SELECT 1'));`;
  writeFolder(outputDir, { 'index.html': `<body><script>${start}</script>` });
  symlinkSync(path.join(ROOT, 'out/engine'), path.join(outputDir, 'engine'));
  await build({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    outfile: path.join(outputDir, 'bare.js'),
  });
  const bareSite = await serveSite(outputDir);
  const visit = (url: string, selector: string) => async () => {
    const page = await browser.newPage();
    return timeToFirst(page, url, selector).finally(() => page.close());
  };
  const { studio, bare } = await race({ studio: visit(site, OUTPUT_ROW), bare: visit(bareSite.url, '.ready') }, 5, 0);
  bareSite.close();
  report({
    what: "Opening to the example's first result, against DuckDB alone",
    ms: studio,
    against: bare,
    target: '≤ 1.5×',
  });
});

test('typing', async ({ page }, { outputDir }) => {
  writeFolder(outputDir, {
    ...largeProject(400, 200),
    'data/e.csv': 'id,parent_id,label,status,day,amount\n1,1,a,OPEN,2024-01-01,1\n',
  });
  const server = await serveFolder(outputDir);
  await page.goto(server.url);
  await grid(page, 'Output').waitFor();
  await yamlEditor(page).after('source: amount');
  const times = [];
  for (let round = 0; round < 40; round += 1) {
    times.push(await timeToChange(page, 'footer button', () => page.keyboard.press(round % 2 ? 'Backspace' : 'x')));
    await page.waitForTimeout(200);
  }
  await server.stop();
  report({ what: 'Keystroke to diagnostics, 400 entities, 200 mappings: median', ms: median(times) });
  report({ what: '  95th percentile', ms: percentile(times, 0.95), target: 'about 50 ms' });
});

for (const rows of [100_000, 1_000_000, 5_000_000]) {
  test(`${rows} rows`, async ({ page }, { outputDir }) => {
    const yaml = summaryYaml('CSV')
      .replace('${epoch}', EPOCH)
      .replace("'CANCELLED'\"", "'CANCELLED' AND total_amount > 100\"");
    writeFolder(outputDir, { 'cdme_config.yaml': yaml, 'data/orders.csv': '' });
    const database = await (await DuckDBInstance.create()).connect();
    for (const [name, query] of Object.entries(summaryTables(rows)))
      await database.run(`COPY (${query}) TO '${outputDir}/data/${name}.csv'`);
    const server = await serveFolder(outputDir);
    const label = `${rows.toLocaleString('en')} rows`;
    const caption = page.getByText(`from ${rows.toLocaleString('en')} records`);

    const opened = Date.now();
    await page.goto(server.url);
    await grid(page, 'Output').waitFor(PATIENT);
    report({ what: `${label}: opening and loading, to the first preview`, ms: Date.now() - opened });
    if (!(await caption.isVisible())) await page.getByRole('button', { name: 'Use all records' }).click();
    await expect(caption).toBeVisible(PATIENT);

    // Each key replaces the first digit of the least amount, which changes the count of output rows.
    await yamlEditor(page).after('total_amount > ');
    const edits = [];
    for (const digit of rows > 1e6 ? '9' : '92837') {
      await page.keyboard.press('Shift+ArrowRight');
      edits.push(await timeToChange(page, '[role=tab] span', () => page.keyboard.press(digit)));
      await expect(grid(page, 'Output')).toHaveAttribute('aria-busy', 'false', PATIENT);
      await page.keyboard.press('ArrowLeft');
    }
    report({
      what: `${label}: edit to fresh preview, unsampled`,
      ms: median(edits),
      target: rows === 1e5 ? 'about 300 ms' : undefined,
    });

    const clicks = [];
    for (let row = 1; row <= 5; row += 1) {
      const cell = grid(page, 'Output').getByRole('row').nth(row).getByRole('gridcell').nth(4);
      clicks.push(await timeToChange(page, SOURCE_ROW, () => cell.click()));
      await page.getByText('It matches').waitFor(PATIENT);
    }
    report({
      what: `${label}: click to first traced rows, against the edit`,
      ms: median(clicks),
      against: median(edits),
      target: rows === 1e6 ? '≤ 0.25×' : undefined,
    });
    report({ what: `${label}: the page's heap`, text: `${await pageHeap(page)} MB`, target: 'flat' });
    await server.stop();
  });
}
