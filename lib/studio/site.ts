import { PRODUCT_VERSION } from '../project/version';

/** The URL of one of the site's own files, wherever the site is served from. */
export const siteUrl = (path: string): string => new URL(path, document.baseURI).href;

/** Fetches from the studio's own server, and says what was wanted when that fails. */
export async function fetchOk(url: string, what: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => undefined);
  if (response?.ok) return response;
  const why = response ? `the server answered ${response.status}` : 'the server cannot be reached';
  throw new Error(`Could not read ${what}: ${why}.`);
}

/** Starts `<name>.worker.ts`, as `scripts/build-workers.mjs` bundled it. */
export const startWorker = (name: string): Worker =>
  new Worker(siteUrl(`engine/workers/${name}.js?v=${PRODUCT_VERSION}`), { type: 'module', name });

/** Rejects when a worker fails to load or throws outside any call: calls to it would otherwise wait for ever. */
export function whenDead(worker: Worker): Promise<never> {
  return new Promise((_, reject) => {
    worker.addEventListener('error', (event) =>
      reject(new Error(event.message || 'A part of the studio did not load.')),
    );
  });
}
