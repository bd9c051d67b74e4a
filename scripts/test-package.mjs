// Installs the package in an empty folder, from its tarball and from a git URL, and does the main job with each.
// It needs the npm registry. `npm run test:package -- tarball` (or `git`) tries one of the two.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { chromium, expect } from '@playwright/test';
import { findBrowser } from '../e2e/support/browser.mjs';

const root = path.resolve(import.meta.dirname, '..');
const scratch = mkdtempSync(path.join(os.tmpdir(), 'cdme-package-'));
// `npm run` describes this checkout in the environment, which a user's shell would not.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(package|lifecycle|config_local_prefix)/.test(name)),
);
const run = (cwd, program, ...words) =>
  execFileSync(program, words, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

const SOURCES = {
  tarball() {
    const [{ filename, files, size }] = JSON.parse(run(root, 'npm', 'pack', '--json', '--pack-destination', scratch));
    const strays = files.map((file) => file.path).filter((file) => !/^(dist|out|docs)\/|^[^/]+$/.test(file));
    assert.deepEqual(strays, []);
    console.log(`The tarball has ${files.length} files in ${(size / 1e6).toFixed(1)} MB.`);
    return path.join(scratch, filename);
  },
  // A repository of the working tree, so that what is not yet committed is tested too.
  git() {
    const repository = path.join(scratch, 'repository');
    for (const file of run(root, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0')) {
      if (file && existsSync(path.join(root, file))) cpSync(path.join(root, file), path.join(repository, file));
    }
    run(repository, 'git', 'init', '--quiet');
    run(repository, 'git', 'add', '--all');
    run(
      repository,
      'git',
      '-c',
      'user.name=test',
      '-c',
      'user.email=test@localhost',
      'commit',
      '--quiet',
      '-m',
      'test',
    );
    return `git+${pathToFileURL(repository)}`;
  },
};

function tryCommandLine(folder) {
  const cdme = (...words) => JSON.parse(run(folder, 'npx', '--no', '--', 'cdme', ...words, '--json'));
  cdme('init', 'sales');
  for (const engine of ['duckdb', 'wasm']) {
    assert.equal(cdme('run', 'order_summary', '-p', 'sales', '--engine', engine, '--out', engine).status, 'SUCCESS');
    const revenues = cdme('show', engine, 'output').map(({ revenue }) => revenue);
    assert.deepEqual(revenues, ['250.00', '550.00', '100.00']);
    const orders = cdme('trace', engine, '--where', 'customer_id=C2').sources.Order.map(({ key }) => key);
    assert.deepEqual(orders, ['O3', 'O5', 'O10']);
  }
}

/** Checks the example of docs/api.md against the package's types, and runs it. */
function tryApi(folder) {
  const [, example] = /```js\n([^]*?)```/.exec(readFileSync(path.join(root, 'docs/api.md'), 'utf8'));
  writeFileSync(path.join(folder, 'example.mjs'), example);
  const flags = '--noEmit --strict --allowJs --checkJs --module nodenext --target es2022'.split(' ');
  run(folder, process.execPath, path.join(root, 'node_modules/typescript/bin/tsc'), ...flags, 'example.mjs');
  const promised = [...example.matchAll(/^\s*console\.log.*\/\/ (.*)/gm)].map(([, line]) => line);
  assert.deepEqual(run(folder, process.execPath, 'example.mjs').trim().split('\n'), promised);
}

async function tryStudio(folder) {
  const browser = await chromium.launch(await findBrowser());
  // In a group of its own, so that one signal reaches npx and the server below it.
  const server = spawn('npx', ['--no', '--', 'cdme', 'studio', 'sales', '--port', '0', '--no-open'], {
    cwd: folder,
    env,
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  try {
    const [line] = await once(createInterface(server.stdout), 'line', { signal: AbortSignal.timeout(60_000) });
    const page = await browser.newPage();
    await page.goto(/http\S+/.exec(line)[0]);
    await page.getByRole('grid', { name: 'Output' }).getByText('550.00').click({ timeout: 60_000 });
    await expect(page.getByRole('region', { name: 'Trace' })).toContainText('O10', { timeout: 60_000 });
  } finally {
    await browser.close();
    if (server.exitCode === null) process.kill(-server.pid, 'SIGTERM');
  }
}

try {
  for (const source of process.argv[2] ? [process.argv[2]] : Object.keys(SOURCES)) {
    const folder = path.join(scratch, source);
    mkdirSync(folder);
    writeFileSync(path.join(folder, 'package.json'), '{}');
    run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', SOURCES[source]());
    for (const name of ['next', 'react', 'esbuild', 'typescript']) {
      assert(!existsSync(path.join(folder, 'node_modules', name)), `${name} is needed only to build`);
    }
    tryCommandLine(folder);
    tryApi(folder);
    await tryStudio(folder);
    console.log(`From ${source}: the command line, the API and the studio work.`);
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
