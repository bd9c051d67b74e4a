/** The built studio, as a user has it: times are taken in the page, from a key, a click or the navigation to what is on screen. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { yamlEditor } from '../e2e/support/editor';
import { grid } from '../e2e/support/results';
import { serveSite } from '../e2e/support/site.mjs';
import { serveFolder } from '../e2e/support/studio-server';
import { largeProject } from '../lib/studio/testing/large-project';
import { CACHE, summaryProject } from './data';
import { median, percentile, race, timed, type Figure } from './measure';
import { launch, serveBench } from './site';
import { pageHeap, timeToChange, timeToFirst } from './stopwatch';
import { EPOCH, summaryYaml } from './summary/project';

const OUTPUT_ROW = '[aria-label=Output] [aria-rowindex="2"]:has([role=gridcell])';
const SOURCE_ROW = '[aria-label="Order source rows"] [aria-rowindex="2"]';
const PROBLEM_COUNT = 'footer button';
const PATIENCE = { timeout: 600_000 };

async function inFolder<T>(browser: Browser, folder: string, work: (page: Page) => Promise<T>): Promise<T> {
  const [server, page] = await Promise.all([serveFolder(folder), browser.newPage()]);
  try {
    await page.goto(server.url);
    return await work(page);
  } finally {
    await page.close();
    await server.stop();
  }
}

/** Types a letter and takes it back, in turn. Each key changes what `selector` shows. */
async function typing(page: Page, selector: string, keys: number, pause: number): Promise<number[]> {
  const times: number[] = [];
  for (let count = 0; count < keys; count += 1) {
    times.push(await timeToChange(page, selector, () => page.keyboard.press(count % 2 === 0 ? 'X' : 'Backspace')));
    await page.waitForTimeout(pause);
  }
  return times.slice(2);
}

/** The order summary with its epoch written in, so that the preview takes every order and not one day's. */
async function previewProject(rows: number): Promise<string> {
  const folder = await summaryProject(rows, 'CSV');
  writeFileSync(path.join(folder, 'cdme_config.yaml'), summaryYaml('CSV').replace('${epoch}', EPOCH));
  return folder;
}

async function* opening(browser: Browser): AsyncIterable<Figure> {
  const [studio, bench] = await Promise.all([serveSite(), serveBench()]);
  // Each page has a fresh profile, so that neither side has anything cached.
  const visit = (url: string, selector: string) => async () => {
    const page = await browser.newPage();
    return timeToFirst(page, url, selector).finally(() => page.close());
  };
  const { ours, bare } = await race(
    { ours: visit(studio.url, OUTPUT_ROW), bare: visit(`${bench.url}bare.html`, '.ready') },
    5,
  );
  studio.close();
  bench.close();
  yield {
    what: "Opening to the example's first result, against a bare page",
    ms: ours,
    against: bare,
    target: '≤ 1.5×',
  };
}

async function* editing(browser: Browser): AsyncIterable<Figure> {
  const edits = await inFolder(browser, await previewProject(100_000), async (page) => {
    await page.locator(OUTPUT_ROW).waitFor(PATIENCE);
    await yamlEditor(page).after("!= 'CANCELLED");
    return typing(page, '[aria-label=Output]', 16, 600);
  });
  yield { what: 'Edit to fresh preview, 100,000 rows', ms: median(edits), target: 'about 300 ms' };
}

async function* checking(browser: Browser): AsyncIterable<Figure> {
  const folder = path.join(CACHE, 'data', 'large-model');
  rmSync(folder, { recursive: true, force: true });
  const files = {
    ...largeProject(400, 200),
    'data/e.csv': 'id,parent_id,label,status,day,amount\n1,1,a,OPEN,2024-01-01,1\n',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  for (const [kind, name, place] of [
    ['a mapping', 'm100', 'source: amount'],
    ['an entity', 'E100', 'type: Date'],
  ]) {
    const keys = await inFolder(browser, folder, async (page) => {
      await page.locator(OUTPUT_ROW).waitFor(PATIENCE);
      await page.getByRole('navigation', { name: 'Project' }).getByRole('button', { name, exact: true }).click();
      await page.getByRole('tab', { name: 'YAML' }).click();
      await yamlEditor(page).shows(`name: ${name}`);
      await yamlEditor(page).after(place);
      return typing(page, PROBLEM_COUNT, 62, 200);
    });
    yield { what: `Keystroke to diagnostics in ${kind}, of 400 and 200`, ms: median(keys) };
    yield { what: '  at the 95th percentile', ms: percentile(keys, 0.95), target: 'about 50 ms' };
  }
}

/** The whole of a source in the preview, then clicks on its totals, and the page's own heap afterwards. */
async function previewAll(browser: Browser, rows: number): Promise<{ ms: number; click: number; heap: number }> {
  return inFolder(browser, await previewProject(rows), async (page) => {
    const { ms } = await timed(async () => {
      await page.locator(OUTPUT_ROW).waitFor(PATIENCE);
      await page.getByRole('button', { name: 'Use all records' }).click();
      await page.getByText(`Each edit runs over all ${rows.toLocaleString('en')}`).waitFor(PATIENCE);
      await page.getByRole('status', { name: 'Preview' }).getByText('ledger balanced').waitFor(PATIENCE);
    });
    const clicks: number[] = [];
    for (let row = 1; row <= 7; row += 1) {
      const cell = grid(page, 'Output').getByRole('row').nth(row).getByRole('gridcell').nth(4);
      clicks.push(await timeToChange(page, SOURCE_ROW, () => cell.click()));
      await page.getByText('It matches').waitFor(PATIENCE);
    }
    return { ms, click: median(clicks), heap: await pageHeap(page) };
  });
}

async function* growing(browser: Browser): AsyncIterable<Figure> {
  const { click } = await previewAll(browser, 1_000_000);
  yield { what: 'Click to first traced rows on screen, 1M rows', ms: click, target: 'about 100 ms' };
  const [small, large] = [await previewAll(browser, 500_000), await previewAll(browser, 5_000_000)];
  yield { what: 'Opening and running 5M rows, against 500,000', ms: large.ms, against: small.ms, target: '≤ 12×' };
  yield {
    what: "  the page's heap, with 500,000 and with 5M",
    text: `${small.heap}, ${large.heap} MB`,
    target: 'flat',
  };
}

const inBrowser = (measure: (browser: Browser) => AsyncIterable<Figure>) =>
  async function* (): AsyncIterable<Figure> {
    const browser = await launch();
    yield* measure(browser);
    await browser.close();
  };

export const STUDIO_SECTIONS = {
  'studio-opening': inBrowser(opening),
  'studio-preview': inBrowser(editing),
  'studio-diagnostics': inBrowser(checking),
  'studio-rows': inBrowser(growing),
};
