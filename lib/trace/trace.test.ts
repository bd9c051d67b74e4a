import { describe, expect, test } from 'vitest';
import { ENGINES, useEngines } from '../engine/testing/engines';
import { baskets, BY_BASKET, BY_CITY, MONTHLY } from '../run/testing/baskets';
import { entity, mapping, runFixture, traceOf } from '../run/testing/fixture';
import { legTable } from '../sql/layout';
import { fateOf, searchKeys } from './fate';
import { orphansView, partitionView } from './record-views';
import { traceOutput } from './trace';
import { allRows, readPage } from './view';
import { errorCauses, stepView } from './views';
import { rowsWhere } from './where';

const engines = useEngines();

describe.each(ENGINES)('on %s', (name) => {
  const run = (...mappings) => runFixture(engines[name], baskets(...mappings));

  test('a cell has just the records that fed it, each with its contribution', async () => {
    const done = await run(MONTHLY);
    expect(await traceOf(done, { month: '1' }, 'fees')).toMatchObject({
      keys: { Basket: ['A', 'C', 'D'] },
      amounts: { Basket: ['1', '4', '8'] },
      recomputed: { matches: true, cells: [{ stored: 13, recomputed: 13 }] },
    });
    expect(await traceOf(done, { month: '1' }, 'qty')).toMatchObject({
      keys: { Line: ['1', '2'] },
      amounts: { Basket: ['3', '0', '0'], Line: ['1', '2'] },
    });
    expect((await traceOf(done, { month: '2' }, 'so_far')).keys).toEqual({ Basket: ['A', 'C', 'D', 'F'] });
    expect((await traceOf(done, { month: '1' })).keys.Line).toEqual(['1', '2', '7']);
    expect((await traceOf(done, {}, 'fees')).recomputed.total).toEqual({ stored: 29, recomputed: 29 });
  });

  test('a cell is recomputed from the records, so a wrong one shows', async () => {
    const done = await run(BY_CITY);
    await done.engine.query(
      `UPDATE ${legTable(done, 1, done.plan.stages[1].ops.length)} SET v${done.plan.columns[1].slot} = 4`,
    );
    expect((await traceOf(done, { city: 'Oslo' }, 'fees')).recomputed).toMatchObject({
      matches: false,
      cells: [{ stored: 4, recomputed: 3 }],
    });
  });

  test('a trace walks back one step at a time', async () => {
    const done = await run(MONTHLY);
    const month = await traceOutput(done, { rows: rowsWhere(done, [['month', '1']]), columns: ['fees'] });
    const days = await readPage(month.steps.find(({ step }) => step === 'step2').view, { offset: 0, limit: 10 });
    expect(days.rows.map(({ values }) => values)).toEqual([
      ['2024-01-01', 1, 3],
      ['2024-01-02', 12, 0],
    ]);
    const day = await traceOutput(done, { step: 'step2', rows: [days.rows[1].id], columns: ['fees'] });
    expect((await allRows(day.sources[0].view)).map(({ key, file, record }) => [key, file, record])).toEqual([
      ['C', 'Basket.csv', 3],
      ['D', 'Basket.csv', 4],
    ]);
  });

  test('a trace and a fate go through the mappings that feed one', async () => {
    const done = await run(
      BY_CITY,
      mapping('m_result', [], [{ type: 'FILTER', predicate: 'fees > 5' }], [['all', 'fees', 'SUM']], { name: 'total' }),
    );
    expect(await traceOf(done, {}, 'all')).toMatchObject({
      keys: { m_result: ['Lima'], Basket: ['C', 'F'] },
      amounts: { Basket: ['4', '16'], Shop: ['20'] },
      recomputed: { matches: true },
    });
    expect(await fateOf(done, { key: 'A' })).toMatchObject([
      { entity: 'Basket', partition: 'FILTERED', exits: [{ mapping: 'total', filled: '3 > 5' }] },
    ]);
  });

  test('a record of the epoch whose row a later mapping does not use is unreached', async () => {
    const files = {
      'cdme_config.yaml': `
entity: { name: Sale, grain: { level: ATOMIC, key: [id] }, attributes: [{ name: id, type: String }, { name: shop, type: String }, { name: day, type: Date }] }
---
binding: { entity: Sale, physical: { type: CSV, location: Sale.csv }, boundaries: { epoch: { field: day } } }
---
entity: { name: Total, grain: { level: ATOMIC, key: [shop] }, attributes: [{ name: shop, type: String }, { name: n, type: Integer }] }
---
mapping:
  name: totals
  source: { entity: Sale, epoch: "2024-01" }
  target: { entity: Total, grain: { key: [shop] } }
  projections: [{ name: shop, source: shop }, { name: n, aggregation: COUNT }]
${entity('Shop', { id: 'String' }, { relationships: [{ name: 'total', target: 'Total', cardinality: 'N:1', join_key: 'id' }] })}
${mapping(
  'Shop',
  ['id'],
  [{ type: 'TRAVERSE', path: 'total' }],
  [
    ['id', 'id'],
    ['n', 'total.n'],
  ],
)}`,
      'Sale.csv': 'id,shop,day\nA,s1,2024-01-01\nB,s2,2024-01-01\nC,s1,2024-02-01\n',
      'Shop.csv': 'id\ns1\n',
    };
    const done = await runFixture(engines[name], files, { mapping: 'm' });
    const fates = [];
    for (const key of 'ABC') fates.push(...(await fateOf(done, { entity: 'Sale', key })));
    expect(fates).toMatchObject([
      { partition: 'PASS_THROUGH' },
      { partition: 'UNREACHED', reason: 'It is in the output of totals, but in no row that m uses.' },
      { partition: 'OUT_OF_EPOCH' },
    ]);
  });

  test('a fate has the rule that decided it, with its values, and the rows reached', async () => {
    const done = await run(BY_BASKET);
    const [split] = await fateOf(done, { key: 'A' });
    expect(split).toMatchObject({
      partition: 'AGGREGATED',
      split: true,
      exits: [{ step: 'step2', outcome: 'FILTERED', rule: 'lines.qty > 0', filled: '0 > 0' }],
    });
    expect(await allRows(split.outputs)).toEqual([{ id: 'A', qty: 3 }]);
    expect(await fateOf(done, { key: 'E' })).toMatchObject([
      {
        partition: 'ERROR',
        step: 'read',
        values: { fee: 'x' },
        reason: expect.stringContaining('fee: expected Integer'),
      },
    ]);
    expect(await fateOf(done, { entity: 'Line', key: '6' })).toMatchObject([{ partition: 'UNREACHED' }]);
    expect(await fateOf(done, { key: 'nobody' })).toEqual([]);
    expect(await searchKeys(done, 'f')).toEqual([{ entity: 'Basket', key: 'F', id: 5 }]);
  });

  test('every part of the ledger opens its records', async () => {
    const done = await run(BY_BASKET);
    const keys = async (view) => (await allRows(view)).map(({ key }) => key);
    expect(await keys(partitionView(done, { partition: 'FILTERED', step: 'step1' }))).toEqual(['C', 'D', 'G']);
    expect(await keys(partitionView(done, { split: true }))).toEqual(['A', 'B']);
    expect(await keys(orphansView(done, 1))).toEqual(['6']);
    expect((await allRows(stepView(done, 'read'))).map(({ id }) => id)).toEqual(['A', 'B', 'C', 'D', 'F', 'G']);
    expect(await errorCauses(done)).toMatchObject([
      { code: 'CAST_FAILED', errors: 1, rule: { entity: 'Basket', attribute: 'fee' } },
      { code: 'TARGET_INVALID', errors: 1, rule: { mapping: ['morphisms', 0, 'path'] } },
    ]);
  });
});
