import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ENGINES, useEngines } from '../../engine/testing/engines';
import { baskets, BASKETS, BY_CITY, MONTHLY } from '../../run/testing/baskets';
import { entity, mapping, outputOf, runFixture, traceOf } from '../../run/testing/fixture';
import { genes } from '../../run/testing/generate/cases';
import { PATIENCE } from '../../run/testing/generate/sweep';
import { withRun } from '../../run/testing/properties/backend';
import { forCases, outcomeOf } from '../../run/testing/properties/suite';
import { createLoader } from '../../sources/loader';
import { fateOf, inputsOf } from '../../trace/fate';
import { reportOf } from '../../trace/report';
import { traceOutput } from '../../trace/trace';
import { allRows, readPage } from '../../trace/view';
import { outputView } from '../../trace/views';
import { folderOf, jsonOf, storeFixture, verifyFolder, withReopened } from '../testing/folders';

const engines = useEngines();
const MODES = ['BASIC', 'FULL', 'KEY_DERIVABLE', 'SAMPLED'];
const STORAGES = ['SEPARATE_TABLE', 'INLINE', 'COMPRESSED'];

/** The sources of the nth output row, whole and for one column. */
async function tracesOf(run, nth, column) {
  const [row] = (await readPage(outputView(run), { offset: nth, limit: 1 })).rows;
  const found = [];
  for (const columns of row ? [undefined, [run.plan.columns.at(column % run.plan.columns.length).name]] : []) {
    const trace = await traceOutput(run, { rows: [row.id], columns });
    const { sources, recomputed } = await reportOf(trace).finally(trace.release);
    // Engines may differ in the last digit of a Double.
    const rounded = JSON.stringify(sources, (_, value) => (typeof value === 'number' ? value.toPrecision(9) : value));
    found.push({ sources: JSON.parse(rounded), matches: recomputed?.matches });
  }
  return found;
}

async function fatesOf(run, wanted) {
  const found = [];
  for (const each of wanted)
    for (const { partition, step, split, outputs, exits } of await fateOf(run, each))
      found.push({ ...each, partition, step, split, outputs: (await allRows(outputs)).length, exits: exits.length });
  return found.filter(({ partition }) => partition !== 'OUT_OF_EPOCH');
}

test(
  'a stored run verifies, and traces as it did live, in every layout and across engines',
  { timeout: PATIENCE },
  async () => {
    let turn = 0;
    await forCases(genes, 12, async (given, choice) => {
      fc.pre(outcomeOf(given) !== undefined);
      const execution = { lineage_mode: MODES[turn % 4], adjoint_storage: STORAGES[turn % 3], sample_rate: 0.6 };
      const [writer, reader] = [engines[ENGINES[(turn >> 2) % 2]], engines[ENGINES[Math.floor(turn++ / 3) % 2]]];
      const backend = { engine: writer, keyed: choice % 3 > 0, loaderFor: (store) => createLoader(writer, store) };
      await withRun(backend, given, async (live) => {
        const folder = await folderOf(live, execution);
        expect(await verifyFolder(reader, folder), JSON.stringify(execution)).toMatchObject({
          problems: [],
          balanced: true,
        });
        // Rows with no key to tell them apart are in no fixed order.
        const nth = live.plan.key.length > 0 || live.outputRows === 1 ? choice % (live.outputRows || 1) : Infinity;
        const wanted = [];
        for (const { run, input, entity } of inputsOf(live).slice(0, 2))
          for (const { key } of await writer.query(
            `SELECT key FROM ${run.inputs[input].table} WHERE rowid = ${choice % 3}`,
          ))
            wanted.push({ entity, key });
        const [traces, fates] = [await tracesOf(live, nth, choice), await fatesOf(live, wanted)];
        await withReopened(
          reader,
          folder,
          execution.lineage_mode === 'FULL' ? {} : given.data,
          'stored',
          async (run) => {
            expect((await outputOf(run)).length).toBe(live.outputRows);
            const unsampled = (error) => (run.sampled && error.code === 'NOT_SAMPLED' ? traces : Promise.reject(error));
            expect(await tracesOf(run, nth, choice).catch(unsampled), JSON.stringify(execution)).toEqual(traces);
            if (!run.sampled) expect(await fatesOf(run, wanted)).toEqual(fates);
          },
        );
      });
    });
  },
);

describe('when the inputs have changed or gone', () => {
  const project = baskets(MONTHLY);
  const changed = {
    ...BASKETS,
    'Basket.csv': BASKETS['Basket.csv'].replace('F,s2,2024-02-01,16', 'F,s2,2024-02-01,17'),
  };
  const traced = async (mode, data) =>
    withReopened(
      engines.duckdb,
      await storeFixture(engines.duckdb, project, { lineage_mode: mode, sample_rate: 1 }),
      data,
      'stored',
      async (run) => ({
        ...(await traceOf(run, { month: '2' }, 'fees')),
        notices: run.traceNotices,
      }),
    );

  test.each(['BASIC', 'SAMPLED'])('%s gives the keys and says why', async (mode) => {
    expect(await traced(mode, changed)).toEqual({
      keys: { Basket: ['F'] },
      amounts: {},
      notices: ['Only the keys of Basket are shown: Basket.csv has changed since the run.'],
    });
    expect(await traced(mode, {})).toMatchObject({ keys: { Basket: ['F'] }, recomputed: undefined });
  });

  test('FULL needs none of them', async () => {
    expect(await traced('FULL', changed)).toMatchObject({ amounts: { Basket: ['16'] }, recomputed: { matches: true } });
  });

  test('KEY_DERIVABLE refuses to trace, and still has its output', async () => {
    await expect(traced('KEY_DERIVABLE', changed)).rejects.toMatchObject({ code: 'INPUTS_CHANGED' });
    const folder = await storeFixture(engines.wasm, project, { lineage_mode: 'KEY_DERIVABLE' });
    expect(await withReopened(engines.wasm, folder, {}, 'any', outputOf)).toEqual(
      await outputOf(await runFixture(engines.wasm, project)),
    );
  });
});

test('a sample is the same on both engines, and the other rows say that they are not in it', async () => {
  const rows = Array.from({ length: 400 }, (_, id) => `${id},${id % 100}`);
  const project = {
    'cdme_config.yaml':
      entity('N', { id: 'Integer', k: 'Integer' }) +
      mapping(
        'N',
        ['k'],
        [],
        [
          ['k', 'k'],
          ['n', undefined, 'COUNT'],
        ],
      ),
    'N.csv': ['id,k', ...rows].join('\n'),
  };
  const samples = [];
  for (const engine of Object.values(engines)) {
    const folder = await storeFixture(engine, project, { lineage_mode: 'SAMPLED', sample_rate: 0.2 });
    await withReopened(engine, folder, {}, 'stored', async (run) => {
      const trace = await traceOutput(run, { rows: 'all' });
      const { sources, notices } = await reportOf(trace);
      expect(trace.rows).toSatisfy((n) => n > 10 && n < 30);
      expect(sources.N).toHaveLength(4 * trace.rows);
      expect(notices.at(-1)).toContain(`Only ${trace.rows} of these 100 rows`);
      const outside = [...Array(100).keys()].find((k) => !sources.N.some(({ key }) => key === String(k)));
      await expect(traceOf(run, { k: String(outside) })).rejects.toMatchObject({ code: 'NOT_SAMPLED' });
      samples.push(sources.N.map(({ key }) => key));
    });
  }
  expect(samples[0]).toEqual(samples[1]);
});

test('each storage has its own layout', async () => {
  const engine = engines.duckdb;
  async function read(storage, path, items) {
    const folder = await storeFixture(engine, baskets(BY_CITY), { adjoint_storage: storage });
    expect(jsonOf(folder['manifest.json']).adjoint_storage).toBe(storage);
    await engine.loadParquet('laid', { bytes: folder[path] });
    return engine.query(`SELECT ${items} FROM laid ORDER BY 1`).finally(() => engine.query('DROP TABLE laid'));
  }
  const members = 'adjoint/reverse_joins/output.parquet';
  expect(await read('SEPARATE_TABLE', members, 'list_sort(list(source_key)) AS keys')).toEqual([
    { keys: ['A', 'B', 'C', 'F'] },
  ]);
  expect(await read('INLINE', members, '*')).toEqual([]);
  expect(
    await read('INLINE', 'data/output.parquet', 'city, list_sort([m.source_key FOR m IN _lineage]) AS keys'),
  ).toEqual([
    { city: 'Lima', keys: ['C', 'F'] },
    { city: 'Oslo', keys: ['A', 'B'] },
  ]);
  expect(await read('COMPRESSED', members, 'CAST(sum(length) AS INT) AS records, count(*) AS ranges')).toEqual([
    { records: 4, ranges: 3 },
  ]);
});

test.each(['FULL', 'BASIC'])(
  'in a %s run with no inputs at hand, a record is followed through every mapping that reads it',
  async (mode) => {
    const sums = (name, predicate) =>
      mapping(
        'Basket',
        ['id'],
        [{ type: 'FILTER', predicate }],
        [
          ['id', `'${name}' || id`],
          ['fee', 'fee'],
        ],
        {
          name,
          target: { entity: 'Both', grain: { key: ['id'] } },
        },
      );
    const both =
      '---\nentity: { name: Both, grain: { level: ATOMIC, key: [id] }, attributes: [{ name: id, type: String }, { name: fee, type: Integer }] }\n';
    const last = mapping(
      'Both',
      ['id'],
      [],
      [
        ['id', 'id'],
        ['fee', 'fee'],
      ],
    );
    const folder = await storeFixture(
      engines.duckdb,
      baskets(both, sums('low', 'fee < 5'), sums('high', 'fee > 1'), last),
      { lineage_mode: mode },
    );
    await withReopened(engines.duckdb, folder, {}, 'all', async (run) => {
      const [{ outputs }] = await fateOf(run, { entity: 'Basket', key: 'B' });
      expect((await allRows(outputs)).map(({ id }) => id)).toEqual(['highB', 'lowB']);
      expect((await traceOf(run)).keys.Basket).toEqual(['A', 'B', 'C', 'D', 'F', 'G']);
    });
  },
);
