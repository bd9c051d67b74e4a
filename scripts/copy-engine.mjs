// Puts DuckDB-WASM and parquet-wasm in public/engine/, so that the studio loads them from its own origin.
import { copyFile, mkdir } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const { resolve } = createRequire(import.meta.url);
const target = fileURLToPath(new URL('../public/engine', import.meta.url));
const duckdb = resolve('@duckdb/duckdb-wasm/dist/duckdb-eh.wasm');
const parquet = resolve('parquet-wasm/esm/parquet_wasm_bg.wasm');

await mkdir(target, { recursive: true });
await Promise.all([
  copyFile(duckdb, join(target, 'duckdb-eh.wasm')),
  copyFile(parquet, join(target, 'parquet.wasm')),
  // DuckDB's package does not export its blocking build for browsers, which also has a bare import to resolve.
  build({
    entryPoints: {
      duckdb: join(dirname(duckdb), 'duckdb-browser-blocking.mjs'),
      parquet: join(dirname(parquet), 'parquet_wasm.js'),
    },
    outdir: target,
    bundle: true,
    minify: true,
    format: 'esm',
    logLevel: 'error',
  }),
]);
