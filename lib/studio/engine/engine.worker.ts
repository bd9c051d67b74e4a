import { expose } from 'comlink';
import { openBrowserEngine } from '../../engine/wasm-browser';
import { CALLS } from './calls';
import { createHost } from './host';

expose(createHost(openBrowserEngine(new URL('..', location.href).href), CALLS));
