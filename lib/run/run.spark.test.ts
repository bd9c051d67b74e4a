import { describe, expect, it } from 'vitest';
import { useSpark } from '../engine/spark/testing/server';
import { diskStore } from '../sources/disk-store';
import { createLoader } from '../sources/loader';
import { createSparkLoader } from '../sources/spark/loader';
import { allRows } from '../trace/view';
import { errorsView } from '../trace/views';
import { runMapping } from './run';
import { compileFiles, entity, mapping, outputOf } from './testing/fixture';

const { engines, onDisk } = useSpark();

const BIG = `${'9'.repeat(36)}.25`;
const lines = Array.from({ length: 60 }, (_, id) => {
  // One team has most rows, one has only nulls, and two have sums that pass 38 digits: on the way, and in the end.
  const team = id < 50 ? 1 : id < 52 ? '' : id < 54 ? 2 : id < 58 ? 3 : 4;
  const wide = id < 54 ? 1 : id === 56 || id === 57 ? `-${BIG}` : BIG;
  return [
    id,
    team,
    team === 2 ? '' : id % 7,
    team === 2 ? '' : (id * 0.37) ** 3,
    wide,
    `n${id % 9}`,
    `2024-01-${10 + (id % 5)}`,
  ].join(',');
});
const team = { name: 'club', target: 'Team', cardinality: 'N:1', join_key: 'team' };
const files = {
  'Player.csv': `id,team,n,x,wide,name,day\n${lines.join('\n')}\n`,
  'Team.csv': 'id,city\n1,Oslo\n2,Lima\n3,Pune\n4,Kobe\n',
  'cdme_config.yaml':
    entity(
      'Player',
      { id: 'Integer', team: 'Integer', n: 'Integer', x: 'Double', wide: 'Decimal(38,2)', name: 'String', day: 'Date' },
      { relationships: [team] },
    ) + entity('Team', { id: 'Integer', city: 'String' }),
};

let loaders;
async function expectSameRun(yaml) {
  const store = diskStore(onDisk(files));
  loaders ??= { duckdb: createLoader(engines.duckdb, store), spark: createSparkLoader(engines.spark, store) };
  const compilation = compileFiles({ ...files, 'm.yaml': yaml });
  const results = [];
  for (const name of ['duckdb', 'spark']) {
    const run = await runMapping({ engine: engines[name], loader: loaders[name], compilation, mapping: 'm' });
    const errors = (await allRows(errorsView(run))).map(({ run_id, timestamp, ...error }) => error);
    results.push({ output: await outputOf(run), errors, ledger: { ...run.ledger, run_id: '' } });
  }
  expect(results[1]).toEqual(results[0]);
  return results[0];
}

describe.each(['PARTIAL', 'SALTED', 'BUCKETED', 'BROADCAST'])('with the strategy %s', (type) => {
  const strategy = { type, buckets: 3 };

  it("every aggregation gives DuckDB's rows, errors and ledger", async () => {
    const projections = [
      ['team', 'club.id'],
      ['city', 'club.city'],
      ['rows', undefined, 'COUNT'],
      ...['SUM', 'COUNT', 'COUNT_DISTINCT', 'MIN', 'MAX', 'AVG'].map((each) => [each, 'n', each]),
      ['doubles', 'x', 'SUM'],
      ['wide', 'wide', 'SUM'],
      ['names', 'name', 'COUNT_DISTINCT', { where: 'n > 1' }],
      ['weighted', 'n', 'WEIGHTED_AVG', { with: { weight: 'id' } }],
      ['any', 'n > 5', 'ANY'],
      ['all', 'n > 0', 'ALL'],
      ['top', 'n', 'TOP_N', { with: { n: 9 } }],
      ['first', 'n', 'FIRST', { with: { order_by: 'name DESC' } }],
      ['last', 'name', 'LAST', { with: { order_by: 'day' } }],
      ['clubs', 'club.id', 'SUM', { per: 'club' }],
      ['spread', 'n', 'STDDEV', { where: 'id < 2' }],
    ];
    const steps = [{ type: 'TRAVERSE', path: 'club', strategy }];
    const { output, errors } = await expectSameRun(mapping('Player', ['team'], steps, projections, { strategy }));
    expect(output.map(({ city, wide }) => `${city} ${wide}`)).toEqual([
      'Oslo 50.00',
      'Lima 2.00',
      'Pune 0.00',
      'null 2.00',
    ]);
    expect(errors.map(({ error_code }) => error_code)).toEqual(['OVERFLOW', 'OVERFLOW']);
  });
});

it("windows of every kind give DuckDB's rows", async () => {
  const fields = (...functions) =>
    functions.map(([name, source]) => ({ name: `${name}_${source ?? ''}`, function: name, source }));
  const window = (prefix, more, ...functions) => ({
    type: 'WINDOW',
    partition_by: 'team',
    ...more,
    fields: fields(...functions).map((field) => ({ ...field, name: prefix + field.name })),
  });
  const steps = [
    window(
      'a',
      { order_by: 'n DESC' },
      ['ROW_NUMBER'],
      ['RANK'],
      ['DENSE_RANK'],
      ['LAG', 'name'],
      ['LEAD', 'day'],
      ['SUM', 'wide'],
      ['AVG', 'n'],
    ),
    window(
      'b',
      { order_by: 'day DESC', frame: { type: 'RANGE', start: -1, end: 2 } },
      ['SUM', 'n'],
      ['COUNT', 'x'],
      ['MAX', 'name'],
    ),
    window('c', { order_by: 'n', frame: { type: 'ROWS', start: 1, end: 'UNBOUNDED' } }, ['MIN', 'id'], ['SUM', 'n']),
  ];
  const names = steps.flatMap((step) => step.fields.map(({ name }) => [name, name]));
  const { output } = await expectSameRun(mapping('Player', ['id'], steps, [['id', 'id'], ...names]));
  expect(output.length).toBeGreaterThan(50);
});
