import { describe, expect, test } from 'vitest';
import { ENGINES, useEngines } from '../engine/testing/engines';
import { sidingTable } from '../sql/layout';
import { allRows } from '../trace/view';
import { errorsView } from '../trace/views';
import { releaseRun } from './run';
import { baskets, BY_BASKET, BY_CITY, MONTHLY } from './testing/baskets';
import { entity, errorsOf, mapping, outputOf, runFixture, sabotaged } from './testing/fixture';

const engines = useEngines();

describe.each(ENGINES)('on %s', (name) => {
  const run = (project, options = {}) => runFixture(engines[name], project, options);

  test('each step balances, and split records and orphans show', async () => {
    const { ledger } = await run(baskets(BY_BASKET));
    expect(ledger.steps.map((step) => [step.rows_in, step.filtered, step.errors, step.rows_out])).toEqual([
      [7, 0, 1, 6],
      [6, 3, 1, 5],
      [5, 1, 0, 4],
      [4, 0, 0, 3],
    ]);
    expect(ledger.verification.partition_counts).toEqual({ AGGREGATED: 3, FILTERED: 3, ERROR: 1 });
    expect(ledger.output_accounting).toMatchObject({ split_records: 2, records_with_errors: 2, error_records: 2 });
    expect(ledger.entities).toEqual([{ entity: 'Line', input: 1, read: 7, invalid: 1, never_reached: 1 }]);
  });

  test('an error record says what was expected and found, and keeps the raw values', async () => {
    const errors = await allRows(errorsView(await run(baskets(MONTHLY))));
    expect(errors).toMatchObject([
      {
        source_key: 'B',
        error_type: 'JOIN',
        error_code: 'TARGET_INVALID',
        morphism_path: 'step1',
        actual: 'id = B; Line 4: qty: expected Integer',
      },
      {
        source_key: 'E',
        error_code: 'CAST_FAILED',
        morphism_path: 'read.fee',
        expected: 'Integer',
        actual: 'x',
        context: { id: 'E', shop_id: 's2', day: '2024-02-01', fee: 'x' },
      },
    ]);
  });

  test.each([
    ['a dropped record', 'leg0_\\d+', 'DELETE FROM $ WHERE v0 = 1', { missing: ['B'] }],
    ['a doubled record', 'leg0_\\d+', 'INSERT INTO $ SELECT * FROM $ WHERE v0 = 1', { doubled: ['B'] }],
    ['a swapped record', 'leg0_\\d+', 'UPDATE $ SET v0 = 0 WHERE v0 = 1', { missing: ['B'], doubled: ['A'] }],
    ['a record from nowhere', 'leg0_\\d+', 'UPDATE $ SET v0 = 99 WHERE v0 = 1', { missing: ['B'], extra: ['#100'] }],
    [
      'a dropped group',
      'made0',
      "DELETE FROM $ WHERE members = 2 AND rowid = (SELECT rowid FROM $ t WHERE contains(CAST(t AS VARCHAR), 'Oslo'))",
      { missing: ['A', 'B'] },
    ],
    [
      'a dropped output row',
      'leg1_\\d+',
      "DELETE FROM $ t WHERE contains(CAST(t AS VARCHAR), 'Oslo')",
      { missing: ['A', 'B'] },
    ],
    ['a dropped error', 'errors', "DELETE FROM $ WHERE source_key = 'D'", { missing: ['D'] }],
    ['a doubled error', 'errors', "INSERT INTO $ SELECT * FROM $ WHERE source_key = 'D'", { doubled: ['D'] }],
  ])('%s fails the run and is named', async (_, table, statement, named) => {
    const { status, ledger } = await runFixture(sabotaged(engines[name], table, statement), baskets(BY_CITY));
    const { missing, extra, doubled, accounting_balanced: balanced } = ledger.verification;
    expect({ status, balanced, missing: missing.keys, extra: extra.keys, doubled: doubled.keys }).toEqual({
      status: 'FAILED',
      balanced: false,
      missing: [],
      extra: [],
      doubled: [],
      ...named,
    });
  });

  test('records that are kept as bitmaps are proved by identity too', async () => {
    const few = baskets(BY_CITY.replace('fee > 0', 'fee > 8'));
    expect((await run(few)).ledger.verification.partition_counts).toEqual({ AGGREGATED: 1, FILTERED: 5, ERROR: 1 });
    const { ledger } = await runFixture(
      sabotaged(engines[name], 'sieve', 'UPDATE $ SET bits = xor(bits, 33::UBIGINT)'),
      few,
    );
    expect(ledger.verification).toMatchObject({
      accounting_balanced: false,
      missing: { keys: ['A'] },
      doubled: { keys: ['F'] },
    });
  });

  describe('rows that are filtered after a sure lookup', () => {
    const steps = [
      { type: 'TRAVERSE', path: 'shop' },
      { type: 'FILTER', predicate: "shop.city = 'Oslo'" },
    ];
    const inOslo = baskets(mapping('Basket', [], steps, [['fees', 'fee', 'SUM']]));
    const known = { ...inOslo, 'Basket.csv': inOslo['Basket.csv'].replace('s9', 's2') };

    test('give the ledger that they give with no siding', async () => {
      const [sided, plain] = [await run(known), await run(known, { partsFrom: Infinity })];
      expect(await sided.engine.query(`SELECT count(*) AS n FROM ${sidingTable(sided)}`)).toEqual([{ n: 4 }]);
      expect(await outputOf(sided)).toEqual([{ fees: 3 }]);
      expect(sided.ledger.entities).toMatchObject([{ entity: 'Shop', never_reached: 1 }]);
      expect({ ...sided.ledger, run_id: '' }).toEqual({ ...plain.ledger, run_id: '' });
    });

    test('are proved by identity too', async () => {
      const { ledger } = await runFixture(
        sabotaged(engines[name], 'siding', 'UPDATE $ SET v0 = 0 WHERE v0 = 2'),
        known,
      );
      expect(ledger.verification).toMatchObject({ missing: { keys: ['C'] }, doubled: { keys: ['A'] } });
    });

    test.each([
      ['has no target', 's9', ['D TARGET_MISSING', 'E CAST_FAILED']],
      ['has no key', '', ['E CAST_FAILED']],
    ])('are not assumed once a record %s', async (_, shop, errors) => {
      const { ledger, ...done } = await run({ ...inOslo, 'Basket.csv': inOslo['Basket.csv'].replace('s9', shop) });
      expect(ledger.verification.accounting_balanced).toBe(true);
      expect(await errorsOf(done)).toEqual(errors);
    });
  });

  test.each([
    ['in order', (n) => [n, 'a'], []],
    ['in no order', (n) => [(n * 7919) % 30_000, 'a'], []],
    ['in order but for one', (n) => [n === 25_000 ? 24_999 : n, 'a'], ['24999|a', '24999|a']],
    ['twice, far apart', (n) => [n % 29_999, n === 7 ? 'b' : 'a'], ['0|a', '0|a']],
  ])('of many keys %s, just those that repeat are errors', async (_, keyOf, twins) => {
    const lines = Array.from({ length: 30_000 }, (_, n) => keyOf(n).join());
    const model = entity('K', { n: 'Integer', kind: 'String' }, { key: ['n', 'kind'] });
    const done = await run({
      'cdme_config.yaml': model + mapping('K', [], [], [['n', undefined, 'COUNT']]),
      'K.csv': `n,kind\n${lines.join('\n')}`,
    });
    expect(await errorsOf(done)).toEqual(twins.map((key) => `${key} DUPLICATE_KEY`));
  });

  test('a join past max_rows is refused, and one just within it runs', async () => {
    const limited = (most) =>
      baskets(BY_BASKET.replace('"error_threshold":1', `"error_threshold":1,"max_rows":${most}`));
    await expect(run(limited(9))).rejects.toMatchObject({
      code: 'MAX_ROWS',
      message: expect.stringContaining('"step1" would make 10 rows'),
    });
    expect((await run(limited(10))).status).toBe('SUCCESS');
  });

  test('a mapping that counts on one snapshot refuses an epoch with two', async () => {
    const model = entity('Account', { id: 'String', day: 'Date', tier: 'String' }, { epoch: 'day', snapshots: true });
    const tiers = mapping(
      'Account',
      ['id'],
      [],
      [
        ['id', 'id'],
        ['tier', 'tier'],
        ['n', undefined, 'COUNT'],
      ],
      { source: { entity: 'Account', epoch: '${epoch}' } },
    );
    const project = {
      'cdme_config.yaml': model + tiers,
      'Account.csv': 'id,day,tier\na,2024-01-01,low\na,2024-01-02,high\n',
    };
    expect(await outputOf(await run(project, { epoch: '2024-01-02' }))).toEqual([{ id: 'a', tier: 'high', n: 1 }]);
    await expect(run(project, { epoch: '2024-01' })).rejects.toMatchObject({ code: 'SEVERAL_SNAPSHOTS' });
    await expect(run(project, { epoch: '2024-13' })).rejects.toMatchObject({ code: 'INVALID_EPOCH' });
    await expect(run(project)).rejects.toMatchObject({ code: 'EPOCH_REQUIRED' });
  });

  test('an overflow costs its row even if nothing reads the value, and its group if it is a sum', async () => {
    const model = entity('N', { id: 'Integer', big: 'Decimal(38,0)' });
    const data = { 'N.csv': `id,big\n1,${'9'.repeat(38)}\n2,${'9'.repeat(38)}\n3,-${'9'.repeat(38)}\n4000000000,0\n` };
    const square = [{ type: 'DERIVE', fields: [{ name: 'unused', source: 'id * id' }] }];
    const all = await run({ ...data, 'cdme_config.yaml': model + mapping('N', [], square, [['sum', 'big', 'SUM']]) });
    expect([await outputOf(all), await errorsOf(all)]).toEqual([[{ sum: '9'.repeat(38) }], ['4000000000 OVERFLOW']]);
    const positive = await run({
      ...data,
      'cdme_config.yaml': model + mapping('N', [], [{ type: 'FILTER', predicate: 'big > 0' }], [['sum', 'big', 'SUM']]),
    });
    expect([await outputOf(positive), await errorsOf(positive)]).toEqual([[], ['1 OVERFLOW', '2 OVERFLOW']]);
  });

  test('a failed mapping fails those that it feeds', async () => {
    const first = BY_CITY.replace('"error_threshold":1', '"error_threshold":0');
    const { status, reason } = await run(
      baskets(first, mapping('m_result', [], [], [['n', undefined, 'COUNT']], { name: 'second' })),
    );
    expect([status, reason]).toEqual([
      'FAILED',
      expect.stringContaining('The mapping m, which feeds this one, is FAILED. 2 of 7 records'),
    ]);
  });

  test('a released run leaves none of its tables', async () => {
    const done = await run(baskets(MONTHLY));
    const own = () =>
      engines[name].query(
        `SELECT table_name FROM information_schema.tables WHERE starts_with(table_name, '${done.prefix}')`,
      );
    expect((await own()).length).toBeGreaterThan(5);
    await releaseRun(done);
    expect(await own()).toEqual([]);
  });
});
