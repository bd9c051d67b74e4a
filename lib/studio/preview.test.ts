import { afterAll, beforeEach, describe, expect, test, vi } from 'vitest';
import { compiled, useCompilation } from './compilation';
import { callEngine, useEngine } from './engine/client';
import { cancelPreview, chooseEpoch, previewWhole, retryPreview, SAMPLE_RECORDS, usePreview } from './preview';
import { dataFileOf, edit, editAside, openProject, undo, useProject } from './project';
import { useHistory } from './runs/history';
import { recordRun } from './runs/recording';
import { useTests } from './runs/test-results';
import { select, useSelection } from './selection';
import { eventually, settled, startTestStudio } from './testing/studio';
import { startTrail, toggleCell, useTrace } from './trace';

const YAML = `
cdme: { version: "1.0" }
---
entity:
  name: Sale
  grain: { level: ATOMIC, key: [id] }
  attributes: [{ name: id, type: Integer }, { name: day, type: Date }, { name: shop, type: String }, { name: amount, type: Integer }]
---
binding: { entity: Sale, physical: { type: CSV, location: sales.csv }, boundaries: { epoch: { field: day } } }
---
mapping:
  name: by_shop
  source: { entity: Sale, epoch: "\${epoch}" }
  target: { entity: ShopTotal, grain: { key: [shop] } }
  morphisms: [{ name: large, type: FILTER, predicate: amount > 0 }]
  projections: [{ name: shop, source: shop }, { name: total, source: amount, aggregation: SUM }]
`;
const HEADER = 'id,day,shop,amount\n';
const SALES = `${HEADER}1,2024-01-01,a,100\n2,2024-01-02,a,1\n3,2024-01-02,b,2\n4,2024-01-02,b,30\n5,2024-01-02,,4\n`;

let started: () => void;
const studio = startTestStudio({
  hang: () => new Promise(() => started()),
  tables: ({ engine }) => engine.query('SELECT table_name FROM duckdb_tables()'),
});
afterAll(studio.stop);

const replace = (from, to) =>
  edit({ 'cdme_config.yaml': useProject.getState().files['cdme_config.yaml'].replace(from, to) }, { label: 'Edit' });
const setSales = (text) =>
  editAside({ label: 'Data', data: { 'sales.csv': text === undefined ? undefined : dataFileOf(new Blob([text])) } });
const page = async () => callEngine('pageOf', [(await settled()).run.id, { kind: 'output' }, { offset: 0, limit: 9 }]);
const output = async () => (await page()).rows.map(({ values }) => values.join(' '));

beforeEach(async ({ task }) => {
  openProject({
    id: task.id,
    name: 'P',
    files: { 'cdme_config.yaml': YAML },
    data: { 'sales.csv': dataFileOf(new Blob([SALES])) },
  });
  await settled();
});

describe('the preview', () => {
  test('starts on the newest epoch, and follows the epoch, the text and the data', async () => {
    expect(await output()).toEqual(['a 1', 'b 32', ' 4']);
    chooseEpoch('2024-01');
    expect(await output()).toEqual(['a 101', 'b 32', ' 4']);
    replace('amount > 0', 'amount > 10');
    expect(await output()).toEqual(['a 100', 'b 30']);
    setSales(`${HEADER}1,2024-01-05,z,77\n`);
    expect(await output()).toEqual(['z 77']);
  });

  test('runs nothing for a comment, and reads no file again for an edit', async () => {
    const { run } = await settled();
    const read = vi.spyOn(Blob.prototype, 'arrayBuffer');
    replace('cdme:', '# A note\ncdme:');
    expect((await settled()).run).toBe(run);
    replace('amount > 0', 'amount > 1');
    expect(await output()).toEqual(['b 32', ' 4']);
    expect(read).not.toHaveBeenCalled();
    read.mockRestore();
  });

  test('ends on the last of many quick edits, and keeps no table of the others', async () => {
    replace('amount > 0', 'amount >= 0');
    await settled();
    for (let least = 1; least <= 8; least += 1) {
      replace(/amount >= \d+/, `amount >= ${least}`);
      await new Promise((resolve) => setTimeout(resolve, least * 4));
    }
    expect(await output()).toEqual(['b 30']);
    const runs = (await callEngine('tables', [])).flatMap(({ table_name }) => /^run_\d+/.exec(table_name) ?? []);
    // The one on show, and the one that it replaced.
    expect(new Set(runs).size).toBe(2);
  });

  test('stays, marked as stale, while the text is broken', async () => {
    const [{ run }, { good }] = [await settled(), useCompilation.getState()];
    replace('morphisms: [', 'morphisms: [[');
    expect(await settled()).toMatchObject({ run, stale: true });
    expect(useCompilation.getState()).toMatchObject({ good, stale: true });
    undo();
    expect(await settled()).toMatchObject({ stale: false });
  });

  test('names a file that is missing, and recovers when it comes', async () => {
    setSales(undefined);
    expect(await settled()).toMatchObject({ stale: true, failure: { message: expect.stringContaining('sales.csv') } });
    setSales(SALES);
    expect(await settled()).toMatchObject({ stale: false, failure: undefined });
  });

  test('takes a sample of a large source unless it is asked not to', async () => {
    const records = SAMPLE_RECORDS + 50_000;
    setSales(HEADER + Array.from({ length: records }, (_, id) => `${id},2024-01-02,a,1\n`).join(''));
    const [source] = (await settled()).run.inputs;
    expect(source.sampledFrom).toBe(records);
    expect(await output()).toEqual([`a ${source.records}`]);
    previewWhole(true);
    expect(await output()).toEqual([`a ${records}`]);
  });

  test('follows a mapping and a step that are renamed in the text', async () => {
    select({ step: 'large' });
    replace(/by_shop([^]*)large/, 'per_shop$1big');
    expect((await settled()).run.mapping).toBe('per_shop');
    expect(useSelection.getState()).toMatchObject({ mapping: 'per_shop', step: 'big' });
  });
});

describe('the engine', () => {
  const hang = (signal?) =>
    new Promise((resolve) => {
      started = () => resolve({ outcome });
      const outcome = callEngine('hang', [], { signal }).catch((error) => error);
    });

  test('is rebuilt after a crash, and the preview with it', async () => {
    const [{ run }, { outcome }] = [await settled(), await hang()];
    studio.engines.at(-1).crash(new Error('out of bounds'));
    expect((await outcome).message).toBe('The engine stopped unexpectedly: out of bounds');
    await eventually(() => expect(usePreview.getState().run?.id ?? run.id).not.toBe(run.id));
    expect(await output()).toEqual(['a 1', 'b 32', ' 4']);
  });

  test('is killed when a cancelled call will not end, and the calls behind it go on', async () => {
    const [stop, { generation }] = [new AbortController(), useEngine.getState()];
    const { outcome } = await hang(stop.signal);
    const behind = callEngine('tables', []);
    stop.abort();
    expect((await outcome).name).toBe('AbortError');
    expect(await behind).toEqual([]);
    expect(useEngine.getState().generation).toBe(generation + 1);
    await settled();
  });

  test('does not start a cancelled preview again until it is asked to', async () => {
    await hang();
    replace('amount > 0', 'amount > 10');
    await compiled();
    await eventually(() => expect(usePreview.getState().busy).toBe(true));
    cancelPreview();
    expect(await settled()).toMatchObject({ run: undefined, failure: { code: 'CANCELLED' } });
    retryPreview();
    expect(await output()).toEqual(['b 30']);
  });
});

describe('a trace', () => {
  async function totalAt(index) {
    const [{ run }, { id, values }] = [usePreview.getState(), (await page()).rows[index]];
    return [
      run,
      { kind: 'cells', run: run.id, cells: { rows: [id], columns: ['total'] }, keys: [[['shop', values[0]]]] },
    ];
  }
  const shows = (total) =>
    eventually(() => expect(useTrace.getState().recomputed?.total).toEqual({ stored: total, recomputed: total }));

  test('lights its steps and attributes, and takes cells in and out', async () => {
    startTrail(...(await totalAt(1)));
    await shows(32);
    expect(useTrace.getState().lit).toEqual({
      steps: { by_shop: { read: 2, large: 2, output: 1 } },
      attributes: { ShopTotal: ['total'], Sale: ['amount'] },
      records: { Sale: 2 },
    });
    toggleCell(...(await totalAt(2)));
    await shows(36);
    toggleCell(...(await totalAt(1)));
    await shows(4);
  });

  test('follows its rows by their keys through an edit, and ends when one has gone', async () => {
    startTrail(...(await totalAt(1)));
    toggleCell(...(await totalAt(2)));
    replace('amount > 0', 'amount > 2');
    await shows(34);
    replace('amount > 2', 'amount > 5');
    await output();
    expect(useTrace.getState().trail).toEqual([]);
  });
});

test('a run that is asked for before the first preview has its epoch', async () => {
  openProject({ ...useProject.getState(), id: 'hasty' });
  await compiled();
  await recordRun();
  expect(useHistory.getState().runs).toMatchObject([{ facts: { epoch: '2024-01-02', output_rows: 3 } }]);
});

test('a test that failed is run again outside the Tests view, until it passes', async () => {
  const given = 'given: { Sale: [{ id: 1, day: "2024-01-01", shop: a, amount: 5 }] }';
  replace(/$/, `---\ntest: { name: t, mapping: by_shop, epoch: "2024", ${given}, expect: { filtered: ["1"] } }\n`);
  const passed = (wanted) => eventually(() => expect(useTests.getState().results.get('t')?.passed).toBe(wanted));
  select({ view: 'tests' });
  await passed(false);
  select({ view: 'mapping' });
  replace('amount > 0', 'amount > 5');
  await passed(true);
});
