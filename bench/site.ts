import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { chromium, type Browser } from '@playwright/test';
import { findBrowser } from '../e2e/support/browser.mjs';
import { serveSite } from '../e2e/support/site.mjs';
import { CACHE } from './data';

export const launch = async (): Promise<Browser> => chromium.launch(await findBrowser());

/** Serves an empty page beside the benchmark's workers, the engine and the generated data. `bare.html` only starts the engine. */
export function serveBench(): Promise<{ url: string; close(): void }> {
  const site = path.join(CACHE, 'site');
  writeFileSync(path.join(site, 'index.html'), '<!doctype html><title>Benchmark</title>');
  writeFileSync(
    path.join(site, 'bare.html'),
    `<!doctype html><body><script>new Worker('bare.js', { type: 'module' }).onmessage = () => (document.body.className = 'ready');</script>`,
  );
  for (const [name, target] of [
    ['engine', path.resolve('out/engine')],
    ['data', path.join(CACHE, 'data')],
  ]) {
    if (!existsSync(path.join(site, name))) symlinkSync(target, path.join(site, name), 'junction');
  }
  return serveSite(site);
}
