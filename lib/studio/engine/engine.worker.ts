import { expose } from 'comlink';
import { openBrowserEngine } from '../../engine/wasm-browser';
import type { Host } from './host';

// DuckDB takes longest, so it starts to load before the rest of the worker's code does.
const opening = openBrowserEngine(new URL('..', location.href).href);
const host = Promise.all([import('./host'), import('./calls')]).then(([{ createHost }, { CALLS }]) =>
  createHost(opening, CALLS),
);

expose({
  start: async (onProgress) => (await host).start(onProgress),
  call: async (...call) => (await host).call(...call),
  abort: async () => (await host).abort(),
} satisfies Host);
