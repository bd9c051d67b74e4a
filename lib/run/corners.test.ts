/** Cases in which an engine, the compiler or the reference interpreter once went wrong. */
import { describe, expect, it } from 'vitest';
import { ENGINES, useEngines } from '../engine/testing/engines';
import { compileFiles, entity, errorsOf, mapping, outputOf, runFixture, traceOf } from './testing/fixture';

const engines = useEngines();

const TEAMS = entity(
  'A',
  { id: 'Integer', team: 'Integer', n: 'Integer' },
  {
    relationships: [
      { name: 'leader', target: 'A', cardinality: 'N:1', join_key: 'team' },
      { name: 'deputy', target: 'A', cardinality: '1:1', join_key: 'n' },
      { name: 'members', target: 'A', cardinality: '1:N', join_key: 'id', target_key: 'team' },
      { name: 'same_team', target: 'A', cardinality: '1:N', join_key: 'team' },
    ],
  },
);

describe.each(ENGINES)('on %s', (name) => {
  async function resultOf(yaml, data) {
    const run = await runFixture(engines[name], { 'cdme_config.yaml': yaml, ...data });
    return { output: await outputOf(run), errors: await errorsOf(run) };
  }

  it('an ambiguous lookup reaches none of its matches, whichever comes first', async () => {
    const link = (key) => ({ name: `by_${key}`, target: 'B', cardinality: 'N:1', join_key: 'id', target_key: key });
    const yaml =
      entity('A', { id: 'Integer' }, { relationships: [link('id'), link('code')] }) +
      entity('B', { id: 'Integer', code: 'Integer' }) +
      mapping(
        'A',
        ['id'],
        ['by_id', 'by_code'].map((path) => ({ type: 'TRAVERSE', path })),
        [['id', 'id']],
      );
    for (const rows of ['1,1\n2,1', '2,1\n1,1']) {
      const files = { 'cdme_config.yaml': yaml, 'A.csv': 'id\n1', 'B.csv': `id,code\n${rows}` };
      const run = await runFixture(engines[name], files);
      expect([await errorsOf(run), run.ledger.entities[0].never_reached]).toEqual([['1 TARGET_AMBIGUOUS'], 1]);
    }
  });

  it('a where that is not true skips the faults of the order_by too', async () => {
    const first = ['first', 'id', 'FIRST', { where: 'n <> 0', with: { order_by: '1 / n' } }];
    const yaml = entity('A', { id: 'Integer', n: 'Integer' }) + mapping('A', [], [], [first]);
    expect(await resultOf(yaml, { 'A.csv': 'id,n\n1,0\n2,1\n3,2' })).toEqual({ output: [{ first: 3 }], errors: [] });
  });

  it('a Date as the moment reaches to the end of its day, as a literal too', async () => {
    const relationships = [{ name: 'rate', target: 'Rate', cardinality: 'N:1', join_key: 'id', target_key: 'id' }];
    const yaml =
      entity('A', { id: 'Integer' }, { relationships }) +
      entity('Rate', { id: 'Integer', set: 'Timestamp' }, { key: ['id', 'set'], epoch: 'set' }) +
      mapping(
        'A',
        [],
        [{ type: 'TRAVERSE', path: 'rate', temporal: 'AS_OF', at: "DATE '2024-01-02'" }],
        [['set', 'rate.set']],
      );
    const { output } = await resultOf(yaml, {
      'A.csv': 'id\n1',
      'Rate.csv': 'id,set\n1,2024-01-01\n1,2024-01-02 10:30:00',
    });
    expect(output).toEqual([{ set: '2024-01-02T10:30:00Z' }]);
  });

  it('Decimals that no one type holds are compared exactly', async () => {
    const yaml =
      entity('A', { id: 'Integer', fine: 'Decimal(38,4)', large: 'Decimal(38,0)' }) +
      mapping(
        'A',
        ['id'],
        [],
        [
          ['id', 'id'],
          ['less', 'fine < large'],
          ['same', 'large = fine'],
        ],
      );
    const [fine, large] = [`${'9'.repeat(34)}.9999`, `1${'0'.repeat(34)}`];
    const { output } = await resultOf(yaml, {
      'A.csv': `id,fine,large\n1,${fine},${large}\n2,-${fine},-${large}\n3,,${large}`,
    });
    expect(output).toEqual([
      { id: 1, less: true, same: false },
      { id: 2, less: false, same: false },
      { id: 3, less: null, same: null },
    ]);
  });

  it('DATE_TRUNC and DATE_DIFF of a null are null', async () => {
    const sources = ["DATE_TRUNC('month', day) IS NULL", "DATE_DIFF('day', day, DATE '2024-01-01') IS NULL"];
    const yaml =
      entity('A', { id: 'Integer', day: 'Date' }) +
      mapping(
        'A',
        ['id'],
        [],
        ['id', ...sources].map((source, index) => [['id', 'trunc', 'diff'][index], source]),
      );
    const { output } = await resultOf(yaml, { 'A.csv': 'id,day\n1,\n2,2024-03-05' });
    expect(output).toEqual([
      { id: 1, trunc: true, diff: true },
      { id: 2, trunc: false, diff: false },
    ]);
  });

  it("LAG after an AGGREGATE traces to the group before, and not to the row's own", async () => {
    const fields = [
      { name: 'team', source: 'team' },
      { name: 'total', source: 'n', aggregation: 'SUM' },
    ];
    const steps = [
      { type: 'AGGREGATE', grain: { key: ['team'] }, fields },
      { type: 'WINDOW', order_by: 'team', fields: [{ name: 'before', function: 'LAG', source: 'total' }] },
    ];
    const yaml =
      TEAMS +
      mapping('A', ['team'], steps, [
        ['team', 'team'],
        ['before', 'before'],
      ]);
    const run = await runFixture(engines[name], {
      'cdme_config.yaml': yaml,
      'A.csv': 'id,team,n\n1,1,5\n2,1,7\n3,2,6',
    });
    expect(await traceOf(run, { team: '2' }, 'before')).toMatchObject({
      keys: { A: ['1', '2'] },
      recomputed: { matches: true },
    });
  });

  it('per does not pick one row of each record where repeats do not matter', async () => {
    const projections = ['MIN', 'MAX', 'COUNT_DISTINCT'].map((each) => [each, 'same_team.n', each, { per: 'A' }]);
    const yaml = TEAMS + mapping('A', [], [{ type: 'TRAVERSE', path: 'same_team' }], projections);
    const { output } = await resultOf(yaml, { 'A.csv': 'id,team,n\n1,1,5\n2,1,7\n3,1,6' });
    expect(output).toEqual([{ MIN: 5, MAX: 7, COUNT_DISTINCT: 3 }]);
  });
});

describe('summing a fold', () => {
  const codesOf = (path) => {
    const fold = { type: 'FOLD', path, fields: [{ name: 'total', source: `${path}.n`, aggregation: 'SUM' }] };
    const yaml = TEAMS + mapping('A', [], [fold], [['sum', 'total', 'SUM']]);
    return compileFiles({ 'cdme_config.yaml': yaml }).diagnostics.map(({ code }) => code);
  };

  it.each(['same_team', 'leader.members'])('over %s is refused, since rows share those children', (path) => {
    expect(codesOf(path)).toEqual(['FAN_OUT']);
  });

  it.each(['members', 'deputy.members'])('over %s is allowed, since each child has one row', (path) => {
    expect(codesOf(path)).toEqual([]);
  });
});
