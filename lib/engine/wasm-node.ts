import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as Blocking from '@duckdb/duckdb-wasm/blocking';
import type { LocalEngine } from './engine';
import { wasmEngine } from './wasm';
import type { ParquetCodec } from './wasm-parquet';

/** The browser's engine, under Node. */
export async function openWasmEngine(): Promise<LocalEngine> {
  const load = createRequire(import.meta.url);
  const duckdb = load('@duckdb/duckdb-wasm/blocking') as typeof Blocking;
  const bundle = { mainModule: load.resolve('@duckdb/duckdb-wasm/dist/duckdb-eh.wasm'), mainWorker: '' };
  const database = await duckdb.createDuckDB({ mvp: bundle, eh: bundle }, new duckdb.VoidLogger(), duckdb.NODE_RUNTIME);
  await database.instantiate(() => {});
  return wasmEngine({
    database,
    extensionRepository: dirname(bundle.mainModule),
    loadParquetCodec: async () => load('parquet-wasm/node') as ParquetCodec,
    readFile,
  });
}
