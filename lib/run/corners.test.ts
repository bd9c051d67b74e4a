/** Cases in which an engine, the compiler or the reference interpreter once went wrong. */
import { describe, expect, it } from 'vitest';
import { ENGINES, useEngines } from '../engine/testing/engines';
import { compileFiles, entity, errorsOf, mapping, outputOf, runFixture } from './testing/fixture';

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
