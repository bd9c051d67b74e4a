import { describe, expect, test } from 'vitest';
import { useEngines } from '../../engine/testing/engines';
import { addDocument } from '../../project/edit/documents';
import { baskets, BY_CITY, MONTHLY } from '../../run/testing/baskets';
import { compileFiles, entity, mapping, outputOf, runFixture } from '../../run/testing/fixture';
import { createLoader } from '../../sources/loader';
import { memoryStore } from '../../sources/memory-store';
import { readPage } from '../../trace/view';
import { outputView } from '../../trace/views';
import { draftTest } from './draft';
import { agrees } from './match';
import { runTest } from './runner';

const engines = useEngines();

function resultOf(files) {
  const compilation = compileFiles(files);
  return runTest(engines.duckdb, compilation, compilation.project.documents.test[0]);
}

describe('a test', () => {
  const given = `
  given:
    Basket: [{ id: A, shop_id: s1, fee: 2 }, { id: B, shop_id: s2, fee: 3 }, { id: C, fee: 0 }, { id: D, fee: 1.5 }]
    Shop: [{ id: s1, city: Oslo }, { id: s2, city: "" }]`;
  const expecting = (text, rows = given) =>
    resultOf({ ...baskets(BY_CITY), 't.yaml': `test:\n  name: t\n  mapping: m${rows}\n  expect: ${text}` });
  const faults = async (text) =>
    (await expecting(text)).comparisons.flatMap(({ lines }) => lines.filter((line) => !agrees(line)));

  test('passes in any order, and with columns left out', async () => {
    const result = await expecting(
      '{ output: [{}, { city: "", fees: 3 }], errors: [{ key: D, code: CAST_FAILED }], filtered: [C] }',
    );
    expect(result).toMatchObject({ passed: true });
    expect(await expecting('{ output: [], errors: [] }', '\n  given: {}')).toMatchObject({ passed: true });
  });

  test('fails for a wrong value, a missing row and one too many', async () => {
    expect(await faults('{ output: [{ city: Oslo, fees: 4 }, { city: null }] }')).toEqual([
      { actual: { city: '', fees: 3 }, wrong: [] },
      { expected: { city: 'Oslo', fees: '4' }, actual: { city: 'Oslo', fees: 2 }, wrong: ['fees'] },
      { expected: { city: null }, wrong: [] },
    ]);
    expect(await faults('{ errors: [{ key: D, code: OVERFLOW }], filtered: [] }')).toMatchObject([
      { wrong: ['code'] },
      { actual: { key: 'C' } },
    ]);
  });

  test('that checks nothing, or names what is not there, says so', async () => {
    expect(await expecting('{}')).toMatchObject({ passed: false, problem: expect.stringContaining('expects nothing') });
    expect(await expecting('{ output: [{ town: x }] }')).toMatchObject({
      passed: false,
      problem: expect.stringContaining('town'),
    });
  });
});

describe('a test saved from a row', () => {
  async function saved(project, offset = 0) {
    const run = await runFixture(engines.duckdb, project);
    const [{ id }] = (await readPage(outputView(run), { offset, limit: 1 })).rows;
    const draft = await draftTest(engines.duckdb, createLoader(engines.duckdb, memoryStore(project)), run, [id]);
    expect(await resultOf(addDocument(project, 'test', { name: 't', ...draft.test }))).toMatchObject({ passed: true });
    return { ...draft, row: (await outputOf(run))[0] };
  }

  test('expects that row, from just its records and the values that are read', async () => {
    const { test: made, row, reduced } = await saved(baskets(MONTHLY));
    expect([made.expect.output, reduced]).toEqual([[row], false]);
    expect(made.given.Basket[0]).toEqual({ id: 'A', day: '2024-01-01', fee: 1 });
  });

  test("has that row's own records, and not the earlier ones that its running total reads", async () => {
    const steps = [
      {
        type: 'AGGREGATE',
        grain: { key: ['k'] },
        fields: [
          { name: 'k', source: 'k' },
          { name: 'n', aggregation: 'COUNT' },
        ],
      },
      { type: 'WINDOW', order_by: 'k', fields: [{ name: 'so_far', function: 'SUM', source: 'n' }] },
    ];
    const project = {
      'cdme_config.yaml':
        entity('N', { id: 'Integer', k: 'Integer' }) +
        mapping('N', ['k'], steps, [
          ['k', 'k'],
          ['so_far', 'so_far'],
        ]),
      'N.csv': ['id,k', ...Array.from({ length: 20 }, (_, id) => `${id},${Math.floor(id / 10)}`)].join('\n'),
    };
    expect((await saved(project, 1)).test.expect.output).toEqual([{ k: 1, so_far: 8 }]);
  });

  test('is small however many records there are, through an upstream mapping, and keeps every value exact', async () => {
    const link = { name: 'kind', target: 'Kind', cardinality: 'N:1', join_key: 'k' };
    const lines = Array.from(
      { length: 300 },
      (_, id) => `${id},${id % 100},9007199254740993.10,2024-01-01T10:00:00.5Z,0.1,007`,
    );
    const types = { id: 'Integer', k: 'Integer', big: 'Decimal(20,2)', at: 'Timestamp', x: 'Double', code: 'String' };
    const { test: made, reduced } = await saved({
      'cdme_config.yaml':
        entity('N', types, { relationships: [link] }) +
        entity('Kind', { id: 'Integer', on: 'Boolean' }) +
        mapping(
          'N',
          ['k'],
          [
            { type: 'TRAVERSE', path: 'kind' },
            { type: 'FILTER', predicate: 'kind.on' },
          ],
          [
            ['k', 'k'],
            ['big', 'big', 'SUM'],
            ['at', 'at', 'MAX'],
            ['x', 'x', 'SUM'],
            ['code', 'code', 'MAX'],
          ],
        ) +
        mapping(
          'm_result',
          [],
          [],
          [
            ['big', 'big', 'SUM'],
            ['at', 'at', 'MAX'],
            ['x', 'x', 'AVG'],
            ['codes', 'code', 'TOP_N', { with: { n: 1 } }],
          ],
          { name: 'top' },
        ),
      'N.csv': [Object.keys(types), ...lines].join('\n'),
      'Kind.csv': ['id,on', ...Array.from({ length: 100 }, (_, id) => `${id},true`)].join('\n'),
    });
    expect([reduced, made.given.N.length, made.given.Kind.length]).toEqual([true, 8, 8]);
    expect(made.expect.output).toMatchObject([{ big: '72057594037927944.80', codes: ['007'] }]);
  });
});
