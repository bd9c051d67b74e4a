import { afterAll, beforeAll } from 'vitest';
import type { LocalEngine } from '../engine';
import { openNativeEngine } from '../native';
import { openWasmEngine } from '../wasm-node';

export const ENGINES = ['duckdb', 'wasm'] as const;

/** Both builds of DuckDB, open for the tests of the file that calls it. */
export function useEngines() {
  const engines = {} as Record<(typeof ENGINES)[number], LocalEngine>;
  beforeAll(async () => {
    engines.duckdb = await openNativeEngine();
    engines.wasm = await openWasmEngine();
  });
  afterAll(() => Promise.all(Object.values(engines).map((engine) => engine.close())));
  return engines;
}
