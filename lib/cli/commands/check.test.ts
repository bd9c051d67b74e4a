import { expect, test } from 'vitest';
import { starterFiles } from '../starter';
import { cdme, tempFolder } from '../testing/cli';

const MAPPING = 'mappings/order_summary.yaml';

function starterWith(from, to, more = {}) {
  const files = starterFiles('Sales');
  return tempFolder({ ...files, [MAPPING]: files[MAPPING].replace(from, to), ...more });
}

test('the project that init writes has no problems', async () => {
  const folder = tempFolder();
  await cdme('init', folder);
  expect(await cdme('check', '--project', folder)).toMatchObject({
    status: 0,
    stdout: 'No problems in 2 entities and 1 mapping.\n',
  });
});

test('shows the source line, a caret under the fault, and the fix', async () => {
  const folder = starterWith('source: amount', 'source: amont');
  const { status, stdout } = await cdme('check', '--project', folder);
  expect(status).toBe(1);
  expect(stdout.split('\n').slice(0, 4)).toEqual([
    expect.stringMatching(/^mappings\/order_summary\.yaml:20:32: error UNKNOWN_PATH: /),
    '  20 |     - { name: revenue, source: amont, aggregation: SUM }',
    '     |                                ^^^^^',
    expect.stringMatching(/^ {2}fix: .*amount/),
  ]);
  expect((await cdme('check', '--project', folder, '--json')).json.diagnostics).toMatchObject([
    { code: 'UNKNOWN_PATH', severity: 'error', file: MAPPING, line: 20, column: 32, end_column: 37 },
  ]);
});

test.each([['run'], ['plan'], ['export', '--out', 'job']])('%s refuses with the same report', async (name, ...more) => {
  const folder = starterWith('source: amount', 'source: amont');
  const [report] = (await cdme('check', '-p', folder)).stdout.split('\n\n');
  expect(await cdme(name, 'order_summary', '-p', folder, ...more)).toMatchObject({
    status: 1,
    stderr: `UNKNOWN_PATH: The mapping order_summary does not compile:\n\n${report}\n`,
  });
});

test('shows only the part of a long line that is at fault', async () => {
  const folder = starterWith('source: amount', `source: ${'amount + '.repeat(30)}amont${' + amount'.repeat(30)}`);
  const [, source, carets] = (await cdme('check', '--project', folder)).stdout.split('\n');
  expect(source.length).toBeLessThanOrEqual(120);
  expect(carets.indexOf('^^^^^')).toBe(source.indexOf('amont'));
});

test('a warning fails only a strict check', async () => {
  const folder = starterWith("'CANCELLED'", "'CANCELED'");
  expect(await cdme('check', '-p', folder)).toMatchObject({ status: 0, stdout: expect.stringContaining('1 warning') });
  expect((await cdme('check', '-p', folder, '--strict')).status).toBe(1);
});

test('a binary file is one problem among the others', async () => {
  const folder = starterWith('source: amount', 'source: amont', { 'ldm/logo.yaml': Buffer.from([0x89, 0x50, 0, 0]) });
  expect((await cdme('check', '-p', folder, '--json')).json.diagnostics).toMatchObject([
    { code: 'YAML_SYNTAX', file: 'ldm/logo.yaml', message: expect.stringContaining('binary') },
    { code: 'UNKNOWN_PATH' },
  ]);
});
