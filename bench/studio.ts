/** The built studio, as a user has it: times are taken in the page, from a key or the navigation to what is on screen. */
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Browser, Page } from '@playwright/test';
import { yamlEditor } from '../e2e/support/editor';
import { serveSite } from '../e2e/support/site.mjs';
import { serveFolder } from '../e2e/support/studio-server';
import { CACHE, summaryProject } from './data';
import { median, percentile, race, timed, type Figure } from './measure';
import { launch, serveBench } from './site';
import { EPOCH, summaryYaml } from './summary/project';

const CELL = '[role=grid][aria-label=Output] [role=gridcell]';
const PATIENCE = { timeout: 600_000 };

/** A fresh profile each time, so that neither side has anything cached. */
async function timeToDone(browser: Browser, url: string): Promise<number> {
  const page = await browser.newPage();
  await page.addInitScript((cell) => {
    new MutationObserver(
      () => document.querySelector(cell)?.textContent && (window['doneAt'] ??= performance.now()),
    ).observe(document, { childList: true, subtree: true });
  }, CELL);
  await page.goto(url);
  const ms = await (await page.waitForFunction(() => window['doneAt'], undefined, { polling: 200 })).jsonValue();
  await page.close();
  return ms;
}

/** From pressing a key until the text of the elements that `selector` finds has changed. */
async function keyToChange(page: Page, key: string, selector: string): Promise<number> {
  await page.evaluate((wanted) => {
    const text = () => [...document.querySelectorAll(wanted)].map((each) => each.textContent).join('');
    const before = text();
    window['changed'] = new Promise((resolve) => {
      let start = 0;
      addEventListener('keydown', (event) => (start = event.timeStamp), { once: true, capture: true });
      const observer = new MutationObserver(() => {
        if (!text() || text() === before) return;
        observer.disconnect();
        resolve(performance.now() - start);
      });
      observer.observe(document, { childList: true, subtree: true, characterData: true });
    });
  }, selector);
  await page.keyboard.press(key);
  return page.evaluate(() => window['changed']);
}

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

/** Types a character and takes it back, in turn. Each key changes what `selector` shows. */
async function typing(page: Page, character: string, selector: string, keys: number, pause: number): Promise<number[]> {
  const times: number[] = [];
  for (let count = 0; count < keys; count += 1) {
    times.push(await keyToChange(page, count % 2 === 0 ? character : 'Backspace', selector));
    await page.waitForTimeout(pause);
  }
  return times.slice(2);
}

function largeProject(entities: number, mappings: number): string {
  const folder = path.join(CACHE, 'data', 'large-model');
  rmSync(folder, { recursive: true, force: true });
  const attributes = ['name', 'region', 'status', 'channel']
    .map((name) => `    - { name: ${name}, type: String }`)
    .join('\n');
  const entity = (n: number): string => `entity:
  name: Table${n}
  grain: { level: ATOMIC, key: [id] }
  attributes:
    - { name: id, type: Integer }
    - { name: parent_id, type: Integer }
    - { name: day, type: Date }
    - { name: amount, type: "Decimal(18,2)", refinement: value >= 0 }
${attributes}
  relationships:
    - { name: parent, target: Table${(n + 1) % entities}, cardinality: "N:1", join_key: parent_id }
`;
  const mapping = (n: number): string => `mapping:
  name: mapping${n}
  source: { entity: Table${n} }
  target: { entity: Result${n}, grain: { level: DAILY, key: [region, day] } }
  morphisms:
    - { name: large, type: FILTER, predicate: amount > 10 AND status != 'CLOSED' }
    - { name: to_parent, type: TRAVERSE, path: parent }
  projections:
    - { name: region, source: parent.region }
    - { name: day, source: day }
    - { name: records, aggregation: COUNT }
    - { name: total, source: amount, aggregation: SUM }
`;
  const files = [
    ['cdme_config.yaml', 'cdme: { version: "1.0" }\n'],
    ...Array.from({ length: entities }, (_, n) => [`ldm/table${n}.yaml`, entity(n)]),
    ...Array.from({ length: mappings }, (_, n) => [`mappings/mapping${n}.yaml`, mapping(n)]),
  ];
  for (const [name, text] of files) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return folder;
}

/** The whole of a source in the preview, and the page's own heap afterwards. */
async function previewAll(browser: Browser, rows: number): Promise<{ ms: number; heap: number }> {
  return inFolder(browser, await previewProject(rows), async (page) => {
    const { ms } = await timed(async () => {
      await page.locator(CELL).first().waitFor(PATIENCE);
      await page.getByRole('button', { name: 'Use all records' }).click();
      await page.getByText(`Each edit runs over all ${rows.toLocaleString('en')}`).waitFor(PATIENCE);
      await page.getByRole('status', { name: 'Preview' }).getByText('ledger balanced').waitFor(PATIENCE);
    });
    const session = await page.context().newCDPSession(page);
    await session.send('HeapProfiler.collectGarbage');
    return { ms, heap: (await session.send('Runtime.getHeapUsage')).usedSize };
  });
}

/** The order summary with its epoch written in, so that the preview takes every order and not one day's. */
async function previewProject(rows: number): Promise<string> {
  const folder = await summaryProject(rows, 'CSV');
  writeFileSync(path.join(folder, 'cdme_config.yaml'), summaryYaml('CSV').replace('${epoch}', EPOCH));
  return folder;
}

export async function* inStudio(): AsyncIterable<Figure> {
  const browser = await launch();
  const [studio, bench] = await Promise.all([serveSite(), serveBench()]);
  const opening = await race(
    { ours: () => timeToDone(browser, studio.url), bare: () => timeToDone(browser, `${bench.url}bare.html`) },
    5,
  );
  studio.close();
  bench.close();
  yield {
    what: "Opening to the example's first result, against a bare page",
    ms: opening.ours,
    against: opening.bare,
    target: '≤ 1.5×',
  };

  const edits = await inFolder(browser, await previewProject(100_000), async (page) => {
    await page.locator(CELL).first().waitFor(PATIENCE);
    await page.getByRole('tab', { name: 'YAML' }).click();
    await yamlEditor(page).after("!= 'CANCELLED");
    return typing(page, 'X', CELL, 16, 600);
  });
  yield { what: 'Edit to fresh preview, 100,000 rows', ms: median(edits), target: 'about 300 ms' };

  const keys = await inFolder(browser, largeProject(400, 200), async (page) => {
    await page
      .getByRole('navigation', { name: 'Project' })
      .getByRole('button', { name: 'mapping0', exact: true })
      .click();
    await page.getByRole('tab', { name: 'YAML' }).click();
    await yamlEditor(page).after('amount > 10');
    return typing(page, '_', '[role=tab]', 62, 200);
  });
  yield { what: 'Keystroke to diagnostics, 400 entities, 200 mappings', ms: median(keys) };
  yield { what: '  at the 95th percentile', ms: percentile(keys, 0.95), target: 'about 50 ms' };

  const [small, large] = [await previewAll(browser, 500_000), await previewAll(browser, 5_000_000)];
  yield { what: 'Opening and running 5M rows, against 500,000', ms: large.ms, against: small.ms, target: '≤ 12×' };
  yield {
    what: "  the page's heap, with 500,000 and with 5M",
    text: `${Math.round(small.heap / 1e6)}, ${Math.round(large.heap / 1e6)} MB`,
    target: 'flat',
  };
  await browser.close();
}
