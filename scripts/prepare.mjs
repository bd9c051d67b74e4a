// npm runs `prepare` after every `npm ci` in a checkout, and also when another project installs this one from a git
// URL. Only the second needs a build, and there npm's own project is not this one.
import { existsSync, realpathSync } from 'node:fs';
import path from 'node:path';

const project = process.env.npm_config_local_prefix;
const root = path.resolve(import.meta.dirname, '..');
// A global install names a project folder that need not exist.
const isCheckout = !project || (existsSync(project) && realpathSync(project) === realpathSync(root));
if (!isCheckout) await import('./ready.mjs');
