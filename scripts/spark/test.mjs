// `npm run test:spark [-- FILTER]`: starts a Spark Connect server, runs the tests that need it, and stops it.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { installSpark } from './install.mjs';
import { exitOnSignals, startConnectServer, TINY_DATA } from './server.mjs';

const root = path.resolve(import.meta.dirname, '../..');

exitOnSignals();
const env = installSpark();
// The temporary folder under a URI too, as a file system that only Spark can reach.
const remoteFiles = { 'spark.hadoop.fs.viewfs.mounttable.remote.link./tmp': `file://${os.tmpdir()}` };
const server = await startConnectServer(env, { settings: { ...TINY_DATA, ...remoteFiles } });

async function passes(script, ...args) {
  const options = { cwd: root, stdio: 'inherit', env: { ...env, SPARK_REMOTE: server.remote } };
  const [status] = await once(spawn(process.execPath, [script, ...args], options), 'exit');
  return status === 0;
}

const filters = process.argv.slice(2);
const config = path.join(import.meta.dirname, 'vitest.config.js');
const results = [await passes('node_modules/vitest/vitest.mjs', 'run', '--config', config, ...filters)];

// A case takes Spark many seconds, so this is a part of them, two at a time. The runner takes `--engine spark` for all.
const CASES = ['core-seed-example', 'lang-fold'];
const conformance = path.join(root, '../shared/conformance/run.mjs');
if (filters.length === 0 && existsSync(conformance)) {
  results.push(await passes('scripts/build-cli.mjs'));
  results.push(...(await Promise.all(CASES.map((name) => passes(conformance, name, '--engine', 'spark')))));
}
process.exit(results.every(Boolean) ? 0 : 1);
