import fc from 'fast-check';
import { cellOf } from '../generate/cells';
import type { Case } from '../generate/cases';
import { diceOf } from '../generate/dice';
import { typeNamed } from '../generate/entities';
import { AGGREGATORS } from '../generate/measures';

const of = (aggregation: string, source?: string, more?: object) => ({ aggregation, source, with: more });

/** An aggregation of all rows, its state in each part of them, and how those states merge. */
interface Law {
  whole: object;
  state: Record<string, object>;
  /** Further steps on the states. */
  steps?: object[];
  merge: object;
}

const itself = (name: string, source: string): Law => ({
  whole: of(name, source),
  state: { a: of(name, source) },
  merge: of(name, 'a'),
});
const picking = (name: string, order: string): Law => ({
  whole: of(name, 'amount', { order_by: 'id' }),
  state: { a: of(name, 'amount', { order_by: 'id' }), b: { ...of(order, 'id'), where: 'amount IS NOT NULL' } },
  merge: of(name, 'a', { order_by: 'b' }),
});

export const LAWS: Record<string, Law> = {
  SUM: itself('SUM', 'amount'),
  MIN: itself('MIN', 'amount'),
  MAX: itself('MAX', 'amount'),
  ANY: itself('ANY', 'amount > 2'),
  ALL: itself('ALL', 'amount > -1'),
  COUNT: { whole: of('COUNT', 'amount'), state: { a: of('COUNT', 'amount') }, merge: of('SUM', 'a') },
  COUNT_DISTINCT: {
    whole: of('COUNT_DISTINCT', 'amount'),
    state: { a: of('TOP_N', 'amount', { n: 100 }) },
    steps: [{ name: 'each', type: 'EXPLODE', path: 'a', as: 'element', on_missing: 'KEEP' }],
    merge: of('COUNT_DISTINCT', 'element'),
  },
  TOP_N: {
    whole: of('TOP_N', 'amount', { n: 2 }),
    state: { a: of('TOP_N', 'amount', { n: 2 }) },
    steps: [{ name: 'each', type: 'EXPLODE', path: 'a', as: 'element', on_missing: 'KEEP' }],
    merge: of('TOP_N', 'element', { n: 2 }),
  },
  AVG: {
    whole: of('AVG', 'amount'),
    state: { a: of('AVG', 'amount'), b: of('COUNT', 'amount') },
    merge: of('WEIGHTED_AVG', 'a', { weight: 'b' }),
  },
  WEIGHTED_AVG: {
    whole: of('WEIGHTED_AVG', 'amount', { weight: 'id' }),
    state: {
      a: of('WEIGHTED_AVG', 'amount', { weight: 'id' }),
      b: { ...of('SUM', 'id'), where: 'amount IS NOT NULL' },
    },
    merge: of('WEIGHTED_AVG', 'a', { weight: 'b' }),
  },
  STDDEV: {
    whole: of('VARIANCE', 'amount'),
    state: { a: of('SUM', 'amount'), b: of('SUM', 'amount * amount'), c: of('COUNT', 'amount') },
    merge: of('POOLED', 'a', { squares: 'b', size: 'c' }),
  },
  FIRST: picking('FIRST', 'MIN'),
  LAST: picking('LAST', 'MAX'),
  SPREAD: {
    whole: of('SPREAD', 'amount'),
    state: { a: of('MAX', 'amount'), b: of('MIN', 'amount') },
    merge: of('WIDEST', 'a', { low: 'b' }),
  },
};

const state = (name: string, aggregation: string, source: string) => ({ name, aggregation, source });
const MERGERS = [
  { name: 'VARIANCE', state: [state('deviation', 'STDDEV', 'value')], finish: 'deviation * deviation' },
  {
    name: 'POOLED',
    inputs: ['value', 'squares', 'size'],
    state: [state('s', 'SUM', 'value'), state('q', 'SUM', 'squares'), state('n', 'SUM', 'size')],
    finish: '(n * q - s * s) / NULLIF(n * (n - 1), 0)',
  },
  {
    name: 'WIDEST',
    inputs: ['value', 'low'],
    state: [state('a', 'MAX', 'value'), state('b', 'MIN', 'low')],
    finish: 'a - b',
  },
];

/** `main` aggregates each group at once. `merged` aggregates its parts, and merges the results. */
function yamlOf({ whole, state, steps = [], merge }: Law): string {
  const plain = (name: string) => ({ name, source: name });
  const mapping = (name: string, morphisms: object[], result: object) => ({
    mapping: {
      name,
      source: { entity: 'A' },
      target: { entity: `${name}_result`, grain: { key: ['team'] } },
      morphisms,
      projections: [plain('team'), { name: 'result', ...result }],
    },
  });
  const fields = [plain('team'), plain('part'), ...Object.entries(state).map(([name, call]) => ({ name, ...call }))];
  const types = { id: 'Integer', team: 'Integer', part: 'Integer', amount: 'Decimal(9,2)' };
  const documents = [
    ...[...AGGREGATORS, ...MERGERS].map((aggregator) => ({ aggregator })),
    {
      entity: {
        name: 'A',
        grain: { key: ['id'] },
        attributes: Object.entries(types).map(([name, type]) => ({ name, type })),
      },
    },
    { binding: { entity: 'A', physical: { type: 'CSV', location: 'A.csv' } } },
    mapping('main', [], whole),
    mapping(
      'merged',
      [{ name: 'parts', type: 'AGGREGATE', grain: { key: ['team', 'part'] }, fields }, ...steps],
      merge,
    ),
  ];
  return documents.map((document) => JSON.stringify(document)).join('\n---\n');
}

/** Rows of a few groups, dealt at random into parts. */
export const splitCases = (law: Law): fc.Arbitrary<Case> =>
  fc.noBias(fc.array(fc.noShrink(fc.integer()), { minLength: 1, maxLength: 60, size: 'max' })).map((seeds) => {
    const lines = seeds.map(diceOf).map((dice, index) => {
      const amount = dice.chance(0.25) ? '' : cellOf(dice, typeNamed('Decimal(9,2)'), { dirt: 0, extremes: 0 });
      return [index + 1, dice.pick([1, 1, 1, 2, 2, 3, 4, 5]), dice.int(1, 3), amount].join();
    });
    return { yaml: yamlOf(law), data: { 'A.csv': ['id,team,part,amount', ...lines].join('\n') } };
  });
