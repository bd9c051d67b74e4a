import path from 'node:path';
import { summaryProject } from '../data';
import type { Figure } from '../measure';
import { launch, serveBench } from '../site';
import type { Times } from './worker';

export async function* inBrowser(): AsyncIterable<Figure> {
  const folders = [await summaryProject(100_000, 'CSV'), await summaryProject(1_000_000, 'CSV')];
  const [site, browser] = await Promise.all([serveBench(), launch()]);
  const times: Times[] = [];
  for (const folder of folders) {
    const page = await browser.newPage();
    await page.goto(site.url);
    const result = await page.evaluate(
      (name) =>
        new Promise<Times & { error?: string }>((resolve) => {
          const worker = new Worker('worker.js', { type: 'module' });
          worker.onmessage = ({ data }) => resolve(data);
          worker.postMessage(`data/${name}`);
        }),
      path.basename(folder),
    );
    if (result.error) throw new Error(result.error);
    times.push(result);
    await page.close();
  }
  await browser.close();
  site.close();
  const [small, large] = times;
  yield { what: 'Loading and checking 1M orders of CSV', ms: large.load, against: large.plainLoad };
  yield {
    what: 'Order summary, 1M rows: errors, lineage, verified ledger',
    ms: large.ours,
    against: large.plain,
    target: '≤ 1.1×',
  };
  yield {
    what: 'Click to first traced rows, against the run',
    ms: large.trace,
    against: large.ours,
    target: '≤ 0.25×, about 100 ms',
  };
  yield { what: 'Ten times the rows: the run', ms: large.ours, against: small.ours, target: '≤ 12×' };
  yield { what: 'Ten times the rows: loading and checking', ms: large.load, against: small.load, target: '≤ 12×' };
}
