import { describe, expect, test } from 'vitest';
import { useEngines } from '../../engine/testing/engines';
import { baskets, BY_BASKET, BY_CITY, MONTHLY } from '../../run/testing/baskets';
import { runFixture, sabotaged } from '../../run/testing/fixture';
import { folderOf, forged, jsonOf, storeFixture, verifyFolder, withJson, withTable } from '../testing/folders';

const engines = useEngines();
const store = (mapping, execution = {}) => storeFixture(engines.duckdb, baskets(mapping), execution);
const verify = (folder) => verifyFolder(engines.duckdb, folder);

const MEMBERS = 'adjoint/reverse_joins/output.parquet';
const ERRORS = 'errors/errors.parquet';
const FATES = 'adjoint/key_ranges/fates.parquet';
const drop = (condition) => `FROM $ WHERE NOT (${condition})`;
const double = (condition) => `FROM $ UNION ALL FROM $ WHERE ${condition}`;
const inline = (members) => `SELECT * REPLACE (${members} AS _lineage) FROM $`;
const [BASIC, INLINE, COMPRESSED] = ['SEPARATE_TABLE', 'INLINE', 'COMPRESSED'].map((adjoint_storage) => ({
  adjoint_storage,
}));
const [DERIVABLE, SAMPLED] = ['KEY_DERIVABLE', 'SAMPLED'].map((lineage_mode) => ({ lineage_mode, sample_rate: 1 }));

describe('with the hashes forged to match', () => {
  test.each([
    ['a dropped member', BASIC, MEMBERS, drop("source_key = 'B'"), { missing: ['B'] }],
    ['a doubled member', BASIC, MEMBERS, double("source_key = 'B'"), { doubled: ['B'] }],
    [
      'a swapped id',
      BASIC,
      MEMBERS,
      'SELECT * REPLACE (if(v0 = 1, 0, v0) AS v0) FROM $',
      { missing: ['B'], doubled: ['A'] },
    ],
    [
      'a swapped key',
      BASIC,
      MEMBERS,
      "SELECT * REPLACE (replace(source_key, 'B', 'Q') AS source_key) FROM $",
      { missing: ['B'], extra: ['Q'] },
    ],
    ['a dropped filtered key', BASIC, 'adjoint/filtered_keys/step1.parquet', drop('TRUE'), { missing: ['G'] }],
    ['a dropped error', BASIC, ERRORS, drop("source_key = 'D'"), { missing: ['D'] }],
    ['a doubled error', BASIC, ERRORS, double("source_key = 'D'"), { doubled: ['D'] }],
    ['a dropped input record', BASIC, 'adjoint/inputs/Basket.parquet', drop("source_key = 'B'"), { extra: ['B'] }],
    [
      'a dropped inline member',
      INLINE,
      'data/output.parquet',
      inline("[m FOR m IN _lineage IF m.source_key <> 'B']"),
      { missing: ['B'] },
    ],
    [
      'a doubled inline member',
      INLINE,
      'data/output.parquet',
      inline("_lineage || [m FOR m IN _lineage IF m.source_key = 'B']"),
      { doubled: ['B'] },
    ],
    ['a dropped range', COMPRESSED, MEMBERS, drop('length = 2'), { missing: ['A', 'B'] }],
    ['a doubled range', COMPRESSED, MEMBERS, double('length = 2'), { doubled: ['A', 'B'] }],
    ['a dropped range of fates', DERIVABLE, FATES, drop('first_record = 5'), { missing: ['#6'] }],
    [
      'a range of fates that reaches too far',
      DERIVABLE,
      FATES,
      'SELECT * REPLACE (length + (first_record >= 5)::INT AS length) FROM $',
      { doubled: ['G'], extra: ['#8'] },
    ],
    ['a dropped error beside ranges', DERIVABLE, ERRORS, drop("source_key = 'D'"), { missing: ['#4'] }],
    ['a doubled error beside ranges', SAMPLED, ERRORS, double("source_key = 'D'"), { doubled: ['D'] }],
    ['a dropped member of a sample', SAMPLED, MEMBERS, drop("source_key = 'B'"), { missing: ['B'] }],
  ])('%s is named', async (_, execution, path, query, named) => {
    const found = await verify(
      await forged(await withTable(engines.duckdb, await store(BY_CITY, execution), path, query)),
    );
    expect(found).toMatchObject({ balanced: false, altered_files: [] });
    for (const [kind, keys] of Object.entries(named)) expect(found[kind].keys).toEqual(expect.arrayContaining(keys));
  });

  test.each([
    ['a fold and a window', MONTHLY],
    ['a 1:N hop', BY_BASKET],
  ])(
    'a row dropped from any table of %s shows',
    async (_, mapping) => {
      const folder = await store(mapping);
      const unseen = [];
      for (const path of Object.keys(folder).filter((each) => each.endsWith('.parquet'))) {
        await engines.duckdb.loadParquet('sized', { bytes: folder[path] });
        const [{ n }] = await engines.duckdb.query('SELECT count(*) AS n FROM sized');
        await engines.duckdb.query('DROP TABLE sized');
        const damaged = await withTable(engines.duckdb, folder, path, 'FROM $ OFFSET 1');
        if (n !== 0 && (await verify(await forged(damaged))).balanced) unseen.push(path);
      }
      expect(unseen).toEqual([]);
    },
    60_000,
  );

  test('an edited ledger, and a table that is none, are told', async () => {
    const folder = await store(BY_CITY);
    const edited = withJson(folder, 'ledger.json', (ledger) => (ledger.verification.partition_counts.ERROR = 0));
    expect((await verify(await forged(edited))).problems).toEqual([
      'ledger.json is not the ledger that the lineage gives.',
    ]);
    const other = await withTable(engines.duckdb, folder, MEMBERS, 'SELECT 1 AS one');
    expect(await verify(await forged(other))).toMatchObject({
      balanced: false,
      problems: [expect.stringContaining('cannot be proved')],
    });
  });
});

test('each file that is deleted, cut short or added is named', async () => {
  const folder = await store(BY_CITY);
  for (const [index, path] of Object.keys(folder)
    .filter((each) => each !== 'manifest.json')
    .entries()) {
    const { [path]: bytes, ...rest } = folder;
    const [damaged, problem] = index % 2 ? [rest, 'missing'] : [{ ...rest, [path]: bytes.slice(0, -9) }, 'changed'];
    expect(await verify(damaged)).toMatchObject({ balanced: false, altered_files: [{ path, problem }] });
  }
  expect((await verify({ ...folder, 'data/more.parquet': 'x' })).altered_files).toEqual([
    { path: 'data/more.parquet', problem: 'added' },
  ]);
}, 60_000);

test('an edited manifest does not verify, and a newer or broken one is refused', async () => {
  const folder = await store(BY_CITY);
  const edit = (change) => verify(withJson(folder, 'manifest.json', change));
  for (const change of [
    (manifest) => (manifest.status = 'PARTIAL'),
    (manifest) => (manifest.output_rows = 3),
    (manifest) => (manifest.run_id = 'another'),
    (manifest) => (manifest.epoch = '2024'),
    (manifest) => (manifest.metrics[1].filtered = 0),
    (manifest) => (manifest.inputs[0].files[0].sha256 = '0'.repeat(64)),
    (manifest) => (manifest.inputs[1].files[0].sha256 = '0'.repeat(64)),
    (manifest) => manifest.files.pop(),
  ])
    expect((await edit(change)).balanced, String(change)).toBe(false);
  await expect(edit((manifest) => (manifest.format_version = 2))).rejects.toMatchObject({ code: 'NEWER_FORMAT' });
  await expect(edit((manifest) => (manifest.files[0].path = '../x'))).rejects.toMatchObject({ code: 'DAMAGED_RUN' });
}, 60_000);

test('an unbalanced run keeps no output, and its report names the record', async () => {
  const engine = sabotaged(engines.duckdb, 'leg0_\\d+', 'DELETE FROM $ WHERE v0 = 1');
  const folder = await folderOf(await runFixture(engine, baskets(BY_CITY)));
  expect(jsonOf(folder['manifest.json']).status).toBe('FAILED');
  expect(folder['data/output.parquet']).toBeUndefined();
  expect(new TextDecoder().decode(folder['ACCOUNTING_FAILURE.txt'])).toMatch(
    /Input records: 7[^]*Missing Keys \(all\):\n {2}B\n/,
  );
  expect(await verify(folder)).toMatchObject({ balanced: false, missing: { keys: ['B'] } });
});
