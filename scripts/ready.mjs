// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const SOURCES = [
  'app',
  'components',
  'lib',
  'public',
  'scripts',
  'package-lock.json',
  'package.json',
  'next.config.js',
];
const STAMP = '.next/sources.sha256';

process.chdir(path.resolve(import.meta.dirname, '..'));

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { stdio: 'inherit', shell: true });
  if (status !== 0) process.exit(status ?? 1);
}

const readJson = (file) => (existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined);

function isInstalled() {
  const { dependencies, devDependencies } = readJson('package.json');
  const { packages } = readJson('package-lock.json');
  return Object.keys({ ...dependencies, ...devDependencies }).every(
    (name) => readJson(`node_modules/${name}/package.json`)?.version === packages[`node_modules/${name}`]?.version,
  );
}

const filesIn = (place) =>
  statSync(place).isDirectory() ? readdirSync(place).flatMap((name) => filesIn(`${place}/${name}`)) : [place];

function sourcesHash() {
  const hash = createHash('sha256');
  const files = SOURCES.flatMap(filesIn).filter((file) => !/^public\/engine\/|\.test\.tsx?$/.test(file));
  for (const file of files.sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

const [major, minor] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`CDME Studio needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}

if (!isInstalled()) npm('ci --include=dev');
const built =
  ['out/index.html', 'dist/cdme.js', STAMP].every(existsSync) && readFileSync(STAMP, 'utf8') === sourcesHash();
if (!built) {
  npm('run build');
  writeFileSync(STAMP, sourcesHash());
}
