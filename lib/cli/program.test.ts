import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import manifest from '../../package.json';
import { COMMANDS } from './registry';
import { cdme, tempFolder } from './testing/cli';

test('prints the version of the package', async () => {
  expect(await cdme('--version')).toMatchObject({ status: 0, stdout: `${manifest.version}\n` });
  expect((await cdme('--version', '--json')).json).toEqual({ version: manifest.version });
});

test.each(Object.keys(COMMANDS))('%s is in the overview, and its help has examples and --json', async (name) => {
  expect((await cdme('--help')).stdout).toMatch(new RegExp(`^  ${name} `, 'm'));
  const { status, stdout } = await cdme(name, '--help');
  expect(status).toBe(0);
  expect(stdout).toMatch(new RegExp(`Examples:\n  .*cdme ${name}`));
  expect(stdout).toContain('--json');
});

test('the examples in the help work in the starter project', async () => {
  const before = process.cwd();
  process.chdir(tempFolder());
  onTestFinished(() => process.chdir(before));
  await cdme('init');
  for (const name of Object.keys(COMMANDS).filter((each) => !['init', 'import', 'studio'].includes(each))) {
    const { examples } = (await COMMANDS[name]()).default;
    // These need a mapping with epochs, or a cluster.
    for (const example of examples.filter((each) => !/--epoch|--remote/.test(each))) {
      expect(await cdme(...example.split(' ').slice(1)), example).toMatchObject({ status: 0 });
    }
  }
  expect((await cdme('diff', 'runs/first', 'runs/third')).stderr).toMatch(/^NOT_A_RUN: runs\/third: /);
  expect((await cdme('run', 'order_summary', '--data', 'Order=')).status).toBe(2);
  expect((await cdme('run', 'order_summary', '--epoch', '2024')).stderr).toContain('--epoch chooses no records');
}, 60_000);

test.each([
  [[], 'Name a command'],
  [['innit'], 'Did you mean init?'],
  [['constructor'], 'unknown command'],
  [['init', '--fast'], "unknown option '--fast'"],
  [['init', 'a', 'b'], 'too many arguments'],
])('the wrong call %j ends with 2, and is JSON on request', async (words, message) => {
  expect(await cdme(...words)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect((await cdme(...words, '--json')).json.error).toEqual({
    code: 'WRONG_CALL',
    message: expect.stringContaining(message),
  });
});

test('a refusal has its code, no stack trace, and changes nothing', async () => {
  const folder = tempFolder({ 'data/orders.csv': 'mine' });
  const { status, stderr, json } = await cdme('init', folder, '--json');
  expect(status).toBe(1);
  expect(stderr).toMatch(/^ALREADY_EXISTS: .*orders\.csv exists already.*\n$/);
  expect(json.error.code).toBe('ALREADY_EXISTS');
  expect(readFileSync(path.join(folder, 'data/orders.csv'), 'utf8')).toBe('mine');
});

test('a fault of the file system names the path, without its control characters', async () => {
  const folder = tempFolder({ 'a\x1b[2J': '' });
  const { status, stderr } = await cdme('init', path.join(folder, 'a\x1b[2J', 'project'));
  expect(status).toBe(1);
  expect(stderr).toMatch(/^FILE_ERROR: Cannot use .*a\uFFFD\[2J.*is a file, not a folder\.\n$/);
});
