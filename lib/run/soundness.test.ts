import { describe, expect, it } from 'vitest';
import { ERROR_TYPES } from '../compiler/fates';
import { AGGREGATIONS } from '../expression/functions/aggregations';
import { FUNCTIONS } from '../expression/functions/table';
import { WINDOW_FUNCTIONS } from '../project/schema/mapping';
import { rowsUnder } from '../../docs/testing/examples';
import { entity, mapping } from './testing/fixture';
import { compiled, genes } from './testing/generate/cases';
import { PATIENCE } from './testing/generate/sweep';
import { forCases, outcomeOf } from './testing/properties/suite';
import { interpret } from './testing/reference/interpret';
import { Unsound } from './testing/reference/measure';

const STEPS = ['FILTER', 'VALIDATE', 'DERIVE', 'TRAVERSE', 'FOLD', 'EXPLODE', 'WINDOW', 'AGGREGATE'];
const OPERATORS = ['+', '-', '*', '/', '%', '=', '<>', '<', 'AND', 'OR', 'NOT IN', 'BETWEEN', 'WHEN', 'AS', 'IS NULL'];
const settings = (key, values) => values.map((value) => `"${key}":"${value}"`);

/** Each stands in the text of a mapping that uses it. */
const CONSTRUCTS = [
  ...settings('type', [...STEPS, 'ROWS', 'RANGE']),
  ...settings('aggregation', [...AGGREGATIONS.keys(), 'SPREAD', 'SHARE']),
  ...settings('function', WINDOW_FUNCTIONS),
  ...settings('temporal', ['SAME_EPOCH', 'ALL', 'LATEST', 'EXACT', 'AS_OF']),
  ...settings('on_missing', ['ERROR', 'FILTER', 'KEEP']),
  ...settings('severity', ['ERROR', 'WARNING']),
  ...settings('per', ['ROW', 'A', 'r0']),
  ...settings('name', ['up', 'twin', 'rule0']),
  ...['"where":', '"at":', '"epoch":', '"path":"made', '"entity":{"name":"main_result"', 'info.size'],
  ...[...FUNCTIONS.values()].map(({ name, operator }) => (operator ? ` ${name} ` : `${name}(`)),
  ...OPERATORS.map((operator) => ` ${operator}`),
];

describe('a mapping that compiles', { timeout: PATIENCE }, () => {
  it('never counts a value twice, in cases that reach every construct and every error', async () => {
    const unseen = new Set([
      ...CONSTRUCTS,
      ...Object.keys(ERROR_TYPES),
      'AGGREGATED',
      'PASS_THROUGH',
      'ERROR',
      'FILTERED',
    ]);
    await forCases(genes, 300, (given) => {
      const outcome = outcomeOf(given);
      const fates = [...(outcome?.partitions.values() ?? [])];
      for (const each of [...fates, ...(outcome?.failures.flatMap(({ codes }) => codes) ?? [])]) unseen.delete(each);
      // A construct counts only where rows came through it.
      if (!fates.includes('AGGREGATED') && !fates.includes('PASS_THROUGH')) return;
      const mappings = given.yaml.slice(given.yaml.indexOf('{"mapping"'));
      for (const each of CONSTRUCTS) if (mappings.includes(each)) unseen.delete(each);
    });
    expect([...unseen]).toEqual([]);
  });

  it('gives only errors that the docs list', () => {
    const listed = rowsUnder('diagnostics.md', '| Code | Type |').map(([code, type]) => [code, type]);
    expect(Object.fromEntries(listed)).toEqual(ERROR_TYPES);
  });
});

describe('the interpreter notices what the compiler must refuse', () => {
  const relationships = [{ name: 'lines', target: 'Line', cardinality: '1:N', join_key: 'id', target_key: 'sale' }];
  const model =
    entity('Sale', { id: 'Integer', fee: 'Integer' }, { relationships }) +
    entity('Line', { id: 'Integer', sale: 'Integer' });
  const data = { 'Sale.csv': 'id,fee\n1,5', 'Line.csv': 'id,sale\n1,1\n2,1' };

  it.each([
    ['FAN_OUT', [['total', 'lines.id + fee', 'SUM']]],
    [
      'GRAIN_VIOLATION',
      [
        ['line', 'lines.id'],
        ['rows', undefined, 'COUNT'],
      ],
    ],
  ])('%s', (code, projections) => {
    const { project, diagnostics } = compiled(
      model + mapping('Sale', [], [{ type: 'TRAVERSE', path: 'lines' }], projections),
    );
    expect(diagnostics).toMatchObject([{ code }]);
    expect(() => interpret({ project, data }, 'm')).toThrow(Unsound);
  });
});
