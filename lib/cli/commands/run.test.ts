import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { entity, mapping } from '../../run/testing/fixture';
import { epochsIn } from '../runs/backfill';
import { cdme, tempFolder } from '../testing/cli';

vi.setConfig({ testTimeout: 60_000 });

const SALES = 'id,day,amount\n1,2024-01-01,5\n2,2024-01-01,7\n3,2024-01-02,x\n4,2024-01-03,9\n';
const OUTPUT = { data_path: 'published/data', error_path: 'published/errors', lineage_path: 'published/lineage' };

function projectWith(output = {}, sales = SALES) {
  const daily = mapping(
    'Sale',
    ['day'],
    [],
    [
      ['day', 'day'],
      ['total', 'amount', 'SUM'],
    ],
    {
      source: { entity: 'Sale', epoch: '${epoch}' },
      execution: { error_threshold: 0.5 },
    },
  );
  const model = entity('Sale', { id: 'Integer', day: 'Date', amount: 'Integer' }, { epoch: 'day' });
  return tempFolder({
    'cdme_config.yaml': `${JSON.stringify({ cdme: { output } })}\n${model}${daily}`,
    'Sale.csv': sales,
  });
}
const run = (project, epoch, ...more) => cdme('run', 'm', '-p', project, '-e', epoch, '--json', ...more);
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map(String)
    .filter((name) => /\.\w+$/.test(name))
    .sort();

test('the same inputs give the same output and errors on both engines, also once the project has moved', async () => {
  const project = projectWith();
  const shown = [];
  for (const engine of ['duckdb', 'wasm']) {
    const { folder } = (await run(project, '2024', '--engine', engine)).json;
    const errors = (await cdme('show', folder, 'errors', '--json')).json.map(({ run_id, timestamp, ...rest }) => rest);
    shown.push({ output: (await cdme('show', folder, 'output', '--json')).json, errors });
  }
  expect(shown[0]).toMatchObject({ output: [{ total: 12 }, { total: 9 }], errors: [{ source_key: '3' }] });
  expect(shown[1]).toEqual(shown[0]);
  const moved = path.join(tempFolder(), 'moved');
  renameSync(project, moved);
  const folder = path.join(moved, 'runs', readdirSync(path.join(moved, 'runs'))[0]);
  expect((await cdme('trace', folder, '-w', 'day=2024-01-03', '--json')).json.sources.Sale).toMatchObject([
    { values: { amount: 9 } },
  ]);
});

test('a backfill publishes each epoch, but not the output of one that failed', async () => {
  const project = projectWith(OUTPUT);
  const { status, json } = await run(project, '2024-01-01..2024-01-03', '--backfill');
  expect([status, json.runs.map((each) => each.status)]).toEqual([1, ['SUCCESS', 'FAILED', 'SUCCESS']]);
  expect(filesIn(path.join(project, 'published/data'))).toEqual([
    'm/2024-01-01/output.parquet',
    'm/2024-01-03/output.parquet',
  ]);
  expect(filesIn(path.join(project, 'published/errors'))).toHaveLength(3);
  expect(filesIn(path.join(project, 'published/lineage'))).toHaveLength(6);

  const published = () => readFileSync(path.join(project, 'published/data/m/2024-01-03/output.parquet'));
  const before = published();
  writeFileSync(path.join(project, 'Sale.csv'), SALES.replace(',9', ',x'));
  expect((await run(project, '2024-01-03')).status).toBe(1);
  writeFileSync(path.join(project, 'Sale.csv'), SALES.replace(',9', ',10'));
  expect((await run(project, '2024-01-03', '--out', path.join(project, 'aside'))).json.published).toEqual([]);
  expect(published()).toEqual(before);
  const { folder } = (await run(project, '2024-01-03')).json;
  expect(published()).toEqual(readFileSync(path.join(folder, 'data/output.parquet')));
});

test('a range is cut into whole periods', () => {
  expect(epochsIn('2023-12..2024-02')).toEqual(['2023-12', '2024-01', '2024-02']);
  expect(epochsIn('2024-02')).toHaveLength(29);
  expect(epochsIn('2024', 'month')).toHaveLength(12);
  expect(() => epochsIn('2024-01-15..2024-02-29', 'month')).toThrow('whole months');
  expect(() => epochsIn('0001..9999', 'day')).toThrow('at most');
  expect(() => epochsIn(undefined)).toThrow('--epoch');
});

test('a place out of reach is a notice, and one that cannot be written publishes nothing', async () => {
  const remote = await run(projectWith({ data_path: 's3://bucket/data/' }), '2024');
  expect([remote.status, remote.json.notices]).toEqual([0, [expect.stringContaining('s3://bucket/data/')]]);
  const project = projectWith({ ...OUTPUT, data_path: 'Sale.csv' });
  expect((await run(project, '2024')).json.error.code).toBe('PUBLISH_FAILED');
  expect(filesIn(path.join(project, 'published'))).toEqual([]);
  expect(readdirSync(path.join(project, 'runs'))).toHaveLength(1);
});

test('events are posted, and an endpoint that fails, hangs or is dead does not lose the run', async () => {
  const heard = [];
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    if (request.url === '/slow') return;
    if (request.url !== '/broken') heard.push([request.url, JSON.parse(body).eventType, request.headers.authorization]);
    response.writeHead(request.url === '/broken' ? 500 : 201).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void vi.unstubAllEnvs());
  const url = `http://127.0.0.1:${(server.address() as { port: number }).port}`;
  const project = projectWith({ openlineage_url: `${url}/own` });
  async function noticesWith(address) {
    vi.stubEnv('OPENLINEAGE_URL', address);
    vi.stubEnv('OPENLINEAGE_API_KEY', 'k');
    const { status, json } = await run(project, '2024');
    expect([status, existsSync(path.join(json.folder, 'lineage.jsonl'))]).toEqual([0, true]);
    return json.notices.join();
  }
  expect([await noticesWith(''), await noticesWith(url)]).toEqual(['', '']);
  expect(heard).toEqual([
    ['/own', 'START', undefined],
    ['/own', 'COMPLETE', undefined],
    ['/api/v1/lineage', 'START', 'Bearer k'],
    ['/api/v1/lineage', 'COMPLETE', 'Bearer k'],
  ]);
  expect(await noticesWith(`${url}/broken`)).toContain('answered 500');
  expect(await noticesWith(`${url}/slow`)).toContain('did not answer');
  server.closeAllConnections();
  await once(server.close(), 'close');
  expect(await noticesWith(url)).toContain('cannot be reached');
});

test('prune deletes old runs and leftovers, and nothing else', async () => {
  const project = projectWith({ retention_days: 30 });
  const { folder, run_id: id } = (await run(project, '2024')).json;
  const runs = path.dirname(folder);
  for (const year of ['2001', '2002']) {
    cpSync(folder, path.join(runs, year), { recursive: true });
    const manifest = path.join(runs, year, 'manifest.json');
    writeFileSync(
      manifest,
      JSON.stringify({ ...JSON.parse(readFileSync(manifest, 'utf8')), started_at: `${year}-01-01` }),
    );
  }
  for (const name of ['notes', '.old.0123abcd.partial', '.busy.0123abcd.partial']) mkdirSync(path.join(runs, name));
  utimesSync(path.join(runs, '.old.0123abcd.partial'), 1, 1);
  const prune = async (...more) => (await cdme('prune', '-p', project, '--json', ...more)).json.removed;
  expect(await prune('--keep', '2', '--dry-run')).toEqual(['2001', '.old.0123abcd.partial']);
  expect(await prune()).toEqual(['2002', '2001', '.old.0123abcd.partial']);
  expect(readdirSync(runs).sort()).toEqual(['.busy.0123abcd.partial', id, 'notes']);
  expect((await cdme('prune', '-p', projectWith())).status).toBe(2);
});

test('a run of format 1 keeps opening', async () => {
  const folder = path.join(import.meta.dirname, '../../evidence/testing/format-1');
  expect((await cdme('verify', folder, '--json')).json).toMatchObject({ balanced: true, input_count: 7 });
  expect((await cdme('show', folder, 'output', '--json')).json).toMatchObject([{ month: 1 }, { month: 2 }]);
  const { sources, recomputed } = (await cdme('trace', folder, '-w', 'month=1', '-c', 'qty', '--json')).json;
  expect([sources.Line.map(({ key }) => key), recomputed.matches]).toEqual([['1', '2'], true]);
  expect((await cdme('fate', folder, '-k', 'G', '--json')).json).toMatchObject({
    partition: 'FILTERED',
    step: 'step3',
  });
});

describe.skipIf(process.platform === 'win32')('as a process of its own', () => {
  const BIN = path.join(import.meta.dirname, '../../../dist/cdme.js');
  const MANY = [
    'id,day,amount',
    ...Array.from({ length: 100_000 }, (_, id) => `${id},2024-01-01,1`),
    '-1,2023-01-01,1',
  ].join('\n');
  const finished = (runs) => readdirSync(runs).filter((name) => !name.startsWith('.'));

  test('a killed run leaves nothing that looks finished', async () => {
    const project = projectWith(OUTPUT, MANY);
    const { folder } = (await run(project, '2023')).json;
    const runs = path.dirname(folder);
    const env = { ...process.env, TMPDIR: tempFolder() };
    const child = spawn(process.execPath, [BIN, 'run', 'm', '-p', project, '-e', '2024'], { stdio: 'ignore', env });
    const ended = once(child, 'exit');
    const partial = () =>
      readdirSync(runs).find((name) => existsSync(path.join(runs, name, 'data')) && name.startsWith('.'));
    await vi.waitUntil(partial, { timeout: 50_000, interval: 1 });
    child.kill('SIGKILL');
    await ended;
    expect(finished(runs)).toEqual([path.basename(folder)]);
    expect((await cdme('verify', path.join(runs, partial()), '--json')).json.error.code).toBe('NOT_A_RUN');
    expect(filesIn(path.join(project, 'published/data'))).toEqual(['m/2023/output.parquet']);
    expect((await cdme('verify', folder)).status).toBe(0);
  });

  test('a full disk leaves nothing at all', async () => {
    const project = projectWith({}, MANY);
    const runs = path.join(project, 'runs');
    mkdirSync(runs);
    const mounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=200k', 'tmpfs', runs]).status === 0;
    if (mounted) onTestFinished(() => void spawnSync('umount', [runs]));
    const { folder } = (await run(project, '2023')).json;
    const limited = `${mounted ? '' : 'ulimit -f 200; '}exec "$@"`;
    const { status, stderr } = spawnSync('sh', [
      '-c',
      limited,
      'sh',
      process.execPath,
      BIN,
      'run',
      'm',
      '-p',
      project,
      '-e',
      '2024',
    ]);
    expect([status, String(stderr)]).toEqual([1, expect.stringMatching(/FILE_ERROR: .*(space|full|large|limit)/)]);
    expect(readdirSync(runs)).toEqual([path.basename(folder)]);
    expect((await cdme('verify', folder)).status).toBe(0);
  });
});
