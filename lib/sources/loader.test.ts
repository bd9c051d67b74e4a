import { createHash } from 'node:crypto';
import { getEventListeners } from 'node:events';
import { expect, it } from 'vitest';
import { createLoader } from './loader';
import { memoryStore } from './memory-store';
import { requestOf, rowsOf, useLoading } from './testing/load';

const { engines, loadAll } = useLoading();

const DAYS = {
  'd/day=2024-11-30/a.csv': 'id\n1\n',
  'd/day=2024-12-01/a.csv': 'x;ID\n0;2\n0;3\n',
  'd/day=__HIVE_DEFAULT_PARTITION__/a.csv': 'id\n4\n',
  'd/day=soon/a.csv': 'id\n5\n',
  'd/_SUCCESS': '',
  'd/notes.md': 'id\n6\n',
};
const DATED = { id: 'Integer', day: 'Date' };

it('reads a folder with its partitions, and says what it left out', async () => {
  const { rows, files, notices } = await loadAll(DAYS, 'd/', DATED);
  expect(rows).toEqual([
    [1, '2024-11-30'],
    [2, '2024-12-01'],
    [3, '2024-12-01'],
    [4, null],
    { unread: 1, raw: ['5', 'soon'] },
  ]);
  expect(files.map((file) => file.records)).toEqual([1, 2, 1, 1]);
  expect(files[0]).toMatchObject({ bytes: 5, sha256: createHash('sha256').update('id\n1\n').digest('hex') });
  expect(notices).toEqual(['Left out of d/, as not CSV: d/notes.md.']);
});

it('prunes only the partitions that are surely outside the epoch', async () => {
  const { files } = await loadAll(DAYS, 'd', DATED, { entity: { epochField: 1 }, epoch: '2024-12', prune: true });
  expect(files.map((file) => file.path)).toEqual(Object.keys(DAYS).slice(1, 4));
});

it.each([
  ['d/*/a.csv', undefined, 5],
  ['**/*.{csv,tsv}', undefined, 5],
  ['d/day=2024-1[12]-?1', undefined, 2],
  ['d/day=${epoch}/a.csv', '2024-12-01', 2],
  ['d/day=${epoch}', '2024-11..2024-12', 3],
  ['d/day=${epoch}/*.csv', undefined, 5],
])('finds the files of %s in epoch %s', async (location, epoch, records) => {
  expect(await loadAll(DAYS, location, DATED, { epoch })).toMatchObject({ records });
});

it('takes the name of a file that exists for a name, not a glob', async () => {
  const files = { "it's [1].csv": 'id\n1\n', "it's 1.csv": 'id\n2\n' };
  expect((await loadAll(files, "it's [1].csv", { id: 'Integer' })).rows).toEqual([[1]]);
});

it('lets the sample stand in for a location that it cannot reach, and says so', async () => {
  const [files, id] = [{ 's.csv': 'id\n1\n' }, { id: 'Integer' }];
  const { rows, notices } = await loadAll(files, 's3://lake/t', id, { physical: { type: 'PARQUET', sample: 's.csv' } });
  expect([rows, notices]).toEqual([[[1]], [expect.stringContaining('The sample s.csv stood in for s3://lake/t')]]);
  expect((await loadAll(files, 's3://lake/t', id)).refused).toMatch(/UNREACHABLE.*`sample`/);
  expect((await loadAll(files, 'gone.csv', id)).refused).toBe('FILE_NOT_FOUND: gone.csv does not exist.');
});

it('refuses a Delta table that is bound as a folder of Parquet, even with one file', async () => {
  const files = { 't/part-0.parquet': 'PAR1', [`t/_delta_log/${'0'.repeat(20)}.json`]: '{}' };
  const { refused } = await loadAll(files, 't', { id: 'Integer' }, { physical: { type: 'PARQUET' } });
  expect(refused).toMatch(/BAD_FILE: t is a Delta table/);
});

const tableCount = async () => (await engines.duckdb.query('SELECT count(*) AS n FROM duckdb_tables()'))[0].n;

it('reads a file again only when it has changed, and keeps a bounded number of old tables', async () => {
  const files = { 't.csv': 'id\n0\n' };
  const loader = createLoader(engines.duckdb, memoryStore(files));
  const load = () => loader.load(requestOf('t.csv', { id: 'Integer' }));
  const first = await load();
  expect((await load()).table).toBe(first.table);
  files['t.csv'] = 'id\n1\n';
  expect(await rowsOf(engines.duckdb, (await load()).table)).toEqual([[1]]);
  expect(await rowsOf(engines.duckdb, first.table)).toEqual([[0]]);
  for (let version = 2; version < 20; version++) {
    files['t.csv'] = `id\n${version}\n`;
    await load();
  }
  expect(await tableCount()).toBe(13);
  await loader.release();
});

it('reports progress, and leaves nothing behind when cancelled', async () => {
  const loader = createLoader(engines.duckdb, memoryStore(DAYS));
  const cancel = new AbortController();
  const onProgress = ({ fraction }) => fraction > 0 && cancel.abort();
  await expect(loader.load(requestOf('d', DATED, { signal: cancel.signal, onProgress }))).rejects.toMatchObject({
    name: 'AbortError',
  });
  expect([await tableCount(), getEventListeners(cancel.signal, 'abort')]).toEqual([0, []]);
});

it('samples repeatably, and keeps the copies of a key together', async () => {
  const ids = `id\n${Array.from({ length: 2000 }, (_, id) => id).join('\n')}`;
  const sample = await loadAll(
    { 'd/a.csv': ids, 'd/b.csv': 'id\n', 'd/c.csv': ids },
    'd',
    { id: 'Integer' },
    { sample: 400 },
  );
  const half = sample.records / 2;
  expect(Math.abs(sample.records - 400)).toBeLessThan(100);
  expect(sample.rows.slice(0, half)).toEqual(sample.rows.slice(half));
  expect(sample.files.map((file) => file.records)).toEqual([half, 0, half]);
  expect([sample.sampledFrom, sample.notices[0]]).toEqual([4000, expect.stringContaining('This is a sample')]);
});

it("refuses past the browser's limit without reading, and points to the command line", async () => {
  const store = { ...memoryStore({}), stat: async () => ({ kind: 'file', size: 2e9, stamp: '1' }) };
  const loading = createLoader(engines.wasm, store).load(requestOf('t.csv', { id: 'Integer' }));
  await expect(loading).rejects.toThrow(/more than the 1 GB.*cdme run/);
});
