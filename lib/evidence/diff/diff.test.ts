import fc from 'fast-check';
import { expect, test } from 'vitest';
import { useEngines } from '../../engine/testing/engines';
import { releaseRun } from '../../run/run';
import { baskets, BASKETS, BY_BASKET, BY_CITY, MONTHLY } from '../../run/testing/baskets';
import { entity, mapping, runFixture } from '../../run/testing/fixture';
import { PATIENCE, sweep } from '../../run/testing/generate/sweep';
import { explainCell } from './cell';
import { changedRows } from './changed-rows';
import { diffRuns } from './rows';

const engines = useEngines();

async function compare(before, after, { engine = engines.duckdb, epochs = [] } = {}) {
  const diff = await diffRuns(
    await runFixture(engine, before, { epoch: epochs[0] }),
    await runFixture(engine, after, { epoch: epochs[1] }),
  );
  return { diff, rows: (await changedRows(diff, { offset: 0, limit: 100 })).rows };
}
const brief = ({ records }) =>
  records.map(({ key, change, contribution, why }) => `${key} ${change} ${contribution}: ${why}`);

test('a changed cell names each record that entered, left or changed, and why', async () => {
  const edited =
    'id,shop_id,day,fee\nA,s1,2024-01-01,11\nB,s2,2024-01-01,2\nC,s2,2024-01-02,4\nD,s1,2024-01-02,8\nF,s3,2024-02-01,16\nG,s1,2024-02-02,5\nH,s1,2024-02-02,3\n';
  const { diff, rows } = await compare(baskets(BY_CITY), { ...baskets(BY_CITY), 'Basket.csv': edited });
  expect(rows.map(({ change, key, changed }) => [change, key.city, changed])).toEqual([
    ['changed', 'Lima', ['fees']],
    ['changed', 'Oslo', ['fees']],
    ['added', 'Pune', []],
  ]);
  const oslo = await explainCell(diff, rows[1].id, 'fees', 10);
  expect(oslo).toMatchObject({
    before: 3,
    after: 27,
    difference: '24',
    totals: { entered: { records: 3, contribution: '16' } },
  });
  expect(brief(oslo)).toEqual([
    'A changed 10: Its values changed.',
    expect.stringMatching(/^D entered 8: Before: an error at step2. TARGET_MISSING/),
    'G entered 5: Before: filtered at step1. It did not meet fee > 0 (0 > 0).',
    'H entered 3: Before: not in the input.',
    'B left -2: Now: part of the row Lima, but not of this cell.',
  ]);
  expect(oslo.records[4].edits).toEqual([{ attribute: 'shop_id', before: 's1', after: 's2' }]);
});

test('rows of two epochs are paired without their day, and an average is not split', async () => {
  const daily = mapping(
    'Sale',
    ['shop', 'day'],
    [],
    [
      ['shop', 'shop'],
      ['day', 'day'],
      ['mean', 'amount', 'AVG'],
    ],
    { source: { entity: 'Sale', epoch: '${epoch}' } },
  );
  const project = {
    'cdme_config.yaml':
      entity('Sale', { id: 'Integer', day: 'Date', shop: 'String', amount: 'Integer' }, { epoch: 'day' }) + daily,
    'Sale.csv': 'id,day,shop,amount\n1,2024-01-01,a,1\n2,2024-01-01,,2\n3,2024-01-02,a,1\n4,2024-01-02,,5\n',
  };
  const { diff, rows } = await compare(project, project, { epochs: ['2024-01-01', '2024-01-02'] });
  expect([diff.key, diff.counts]).toEqual([['shop'], { added: 0, removed: 0, changed: 1, unchanged: 1 }]);
  expect(brief(await explainCell(diff, rows[0].id, 'mean', 10))).toEqual([
    '2 left null: Now: not in the epoch 2024-01-02.',
    '4 entered null: Before: not in the epoch 2024-01-01.',
  ]);
});

test('a wider type is no change, and a line added to a file with no key moves no other', async () => {
  const project = (type, csv) => ({
    'cdme_config.yaml':
      entity('N', { k: 'String', n: type }, { key: [] }) +
      mapping(
        'N',
        ['k'],
        [],
        [
          ['k', 'k'],
          ['sum', 'n', 'SUM'],
        ],
      ),
    'N.csv': `k,n\n${csv}`,
  });
  const { diff, rows } = await compare(
    project('Integer', 'a,10\nb,1\nb,2'),
    project('Decimal(9,2)', 'b,0.5\na,10\nb,1\nb,2'),
  );
  expect(rows.map(({ key }) => key.k)).toEqual(['b']);
  expect((await explainCell(diff, rows[0].id, 'sum', 10)).records).toMatchObject([
    { key: '#1', change: 'entered', contribution: '0.50' },
  ]);
});

const upstream =
  BY_BASKET +
  mapping(
    'm_result',
    [],
    [],
    [
      ['qty', 'qty', 'SUM'],
      ['baskets', undefined, 'COUNT'],
    ],
    { name: 'top' },
  );
const perBasket = mapping(
  'Basket',
  ['shop_id'],
  [{ type: 'TRAVERSE', path: 'lines' }],
  [
    ['shop_id', 'shop_id'],
    ['fees', 'fee', 'SUM', { per: 'Basket' }],
    ['value', 'lines.qty * 0.25', 'SUM'],
    ['big', undefined, 'COUNT', { where: 'lines.qty > 2' }],
  ],
);
const days = MONTHLY.replace(
  '"name":"so_far","source":"so_far","aggregation":"MAX"',
  '"name":"days","aggregation":"COUNT"',
);
const cell = (...values) => fc.constantFrom<string | number>(...values);
const number = fc.oneof({ arbitrary: fc.integer({ min: -3, max: 9 }), weight: 12 }, cell('', 'x'));
const csv = (header, ids, ...cells) =>
  fc
    .array(fc.option(fc.tuple(...cells), { freq: 6 }), { minLength: ids.length, maxLength: ids.length })
    .map((rows) => [header, ...rows.flatMap((row, at) => (row ? [[ids[at], ...row].join(',')] : []))].join('\n'));
const data = fc.record({
  'Basket.csv': csv(
    'id,shop_id,day,fee',
    [...'ABCDEF'],
    cell('s1', 's2', 's9', ''),
    cell('2024-01-01', '2024-01-02', '2024-02-01'),
    number,
  ),
  'Line.csv': csv('id,basket,qty', [...'12345678'], cell(...'ABCDZ'), number),
});
const hundredths = (value) => Math.round(Number(value ?? 0) * 100);

test('the contributions to a SUM or a COUNT add up to its difference exactly', { timeout: PATIENCE }, async () => {
  const mappings = [BY_CITY, upstream, perBasket, days];
  let [turn, explained] = [0, 0];
  const property = fc.asyncProperty(data, data, fc.boolean(), async (was, now, edit) => {
    const text = mappings[turn % 4];
    const engine = turn++ % 3 === 2 ? engines.wasm : engines.duckdb;
    const later = edit ? text.replace('> 0', '> 2').replace('0.25', '1.5') : text;
    const { diff, rows } = await compare(
      { ...BASKETS, ...was, 'm.yaml': text },
      { ...BASKETS, ...now, 'm.yaml': later },
      { engine },
    );
    for (const row of rows.slice(0, 1))
      for (const { name } of diff.columns.slice(diff.key.length)) {
        const { before, after, difference, records, totals } = await explainCell(diff, row.id, name, Infinity);
        const sum = (parts) => parts.reduce((total, { contribution }) => total + hundredths(contribution), 0);
        expect(difference, name).not.toBeNull();
        expect([hundredths(difference), sum(records), sum(Object.values(totals))], name).toEqual(
          Array(3).fill(hundredths(after) - hundredths(before)),
        );
        explained += 1;
      }
    await diff.release();
    for (const run of diff.runs) await releaseRun(run);
  });
  await fc.assert(property, { ...sweep(12), endOnFailure: true });
  expect(explained).toBeGreaterThan(15);
});
