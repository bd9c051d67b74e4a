// Finds a Chromium to drive, and unpacks one from node_modules on a machine that has none.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from '@playwright/test';

const ARGS = ['--disable-background-networking', '--disable-component-update', '--disable-sync'];
const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const INSTALLED = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];
const modules = path.resolve(import.meta.dirname, '../../node_modules');

/** A file may be there and still not start: Ubuntu's stub for a snap, or a browser without its libraries. */
const starts = (file) =>
  existsSync(file) &&
  (process.platform !== 'linux' || spawnSync(file, ['--version'], { timeout: 20_000 }).status === 0);

async function unpack(folder) {
  // The package unpacks its system libraries only on AWS, so its pinned, inner unpacker is called instead.
  const { inflate } = await import(pathToFileURL(path.join(modules, '@sparticuz/chromium/build/esm/lambdafs.js')).href);
  const partial = `${folder}.${process.pid}`;
  mkdirSync(partial, { recursive: true });
  // The package unpacks into the temporary folder, and trusts whatever it finds there.
  const { TMPDIR } = process.env;
  process.env.TMPDIR = partial;
  for (const archive of ['chromium.br', 'al2023.tar.br', 'fonts.tar.br', 'swiftshader.tar.br']) {
    await inflate(path.join(modules, '@sparticuz/chromium/bin', archive));
  }
  if (TMPDIR === undefined) delete process.env.TMPDIR;
  else process.env.TMPDIR = TMPDIR;
  // Chromium crashes when it finds no font at all.
  const fonts = `<fontconfig><dir prefix="relative">.</dir><cachedir>${path.join(folder, 'font-cache')}</cachedir></fontconfig>`;
  writeFileSync(path.join(partial, 'fonts/fonts.conf'), fonts);
  if (existsSync(folder)) rmSync(partial, { recursive: true });
  else renameSync(partial, folder);
}

async function bundled() {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('No Chromium was found. Run `npx playwright install chromium`, or set CHROMIUM_PATH.');
  }
  const folder = path.join(modules, '.cache/chromium');
  if (!existsSync(folder)) await unpack(folder);
  const libraries = [path.join(folder, 'al2023/lib'), process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return {
    executablePath: path.join(folder, 'chromium'),
    args: [...ARGS, '--no-zygote', '--disable-gpu'],
    env: { ...process.env, LD_LIBRARY_PATH: libraries, FONTCONFIG_PATH: path.join(folder, 'fonts') },
  };
}

/** Playwright's launch options. CHROMIUM_PATH names a browser, or is `bundled` for the one in node_modules. */
export async function findBrowser() {
  const named = process.env.CHROMIUM_PATH ?? process.env.CHROME_PATH ?? process.env.CHROME_BIN;
  if (named === 'bundled') return bundled();
  const onPath = (process.env.PATH ?? '')
    .split(path.delimiter)
    .flatMap((dir) => NAMES.map((name) => path.join(dir, name)));
  const executablePath = named || [...onPath, chromium.executablePath(), ...INSTALLED].find(starts);
  return executablePath ? { executablePath, args: ARGS } : bundled();
}
