import type * as Blocking from '@duckdb/duckdb-wasm/blocking';
import type * as ParquetWasm from 'parquet-wasm/esm';
import type { LocalEngine } from './engine';
import { wasmEngine } from './wasm';

type BrowserBuild = typeof Blocking & { BROWSER_RUNTIME: Blocking.DuckDBRuntime };

/** These modules are served as they are, beside their wasm files: see `scripts/copy-engine.mjs`. */
const importUrl = <T>(url: string): Promise<T> => import(/* webpackIgnore: true */ /* turbopackIgnore: true */ url);

/**
 * Call it inside a worker: every statement blocks until it is done, and terminating the worker is how to cancel one.
 * `engineBaseUrl` is the URL at which `public/engine/` is served.
 */
export async function openBrowserEngine(engineBaseUrl: string): Promise<LocalEngine> {
  const base = new URL(engineBaseUrl.replace(/\/?$/, '/'), location.href);
  const url = (file: string) => new URL(file, base).href;

  // The library never settles when its own fetch or compilation fails, so it is handed a compiled module.
  const wasm = url('duckdb-eh.wasm');
  const [duckdb, module] = await Promise.all([importUrl<BrowserBuild>(url('duckdb.js')), fetch(wasm).then(compile)]);
  const bundle = { mainModule: wasm, mainWorker: '' };
  const database = await duckdb.createDuckDB(
    { mvp: bundle, eh: bundle },
    new duckdb.VoidLogger(),
    duckdb.BROWSER_RUNTIME,
  );
  await new Promise((resolve, reject) => {
    Object.assign(database, {
      instantiateWasm(
        imports: WebAssembly.Imports,
        done: (made: WebAssembly.Instance, of: WebAssembly.Module) => void,
      ) {
        Object.assign(globalThis, { DUCKDB_RUNTIME: duckdb.BROWSER_RUNTIME });
        WebAssembly.instantiate(module, imports).then((instance) => done(instance, module), reject);
        return [];
      },
    });
    database.instantiate(() => {}).then(resolve, reject);
  });

  return wasmEngine({
    database,
    extensionRepository: url('extensions'),
    async loadParquetCodec() {
      const codec = await importUrl<typeof ParquetWasm>(url('parquet.js'));
      await codec.default({ module_or_path: url('parquet.wasm') });
      return codec;
    },
  });
}

/** Compiling while it downloads is faster, and browsers cache the result, but it needs the right content type. */
async function compile(response: Response): Promise<WebAssembly.Module> {
  if (!response.ok) throw new Error(`The engine could not be loaded: ${response.url} gave status ${response.status}.`);
  if (response.headers.get('content-type') === 'application/wasm') return WebAssembly.compileStreaming(response);
  return WebAssembly.compile(await response.arrayBuffer());
}
