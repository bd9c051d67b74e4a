/** All that a page must do to have DuckDB-WASM answer one query. */
import { openBrowserEngine } from '../../lib/engine/wasm-browser';

postMessage(await (await openBrowserEngine('engine/')).query('SELECT 1'));
