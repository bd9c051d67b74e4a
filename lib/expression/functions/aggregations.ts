import { arrayOf, BOOLEAN, decimal, DOUBLE, INTEGER, MAX_PRECISION, type Type } from '../types';
import { ACCEPTS, type Accepts } from './definition';

export type AggregationName =
  | 'SUM'
  | 'COUNT'
  | 'COUNT_DISTINCT'
  | 'MIN'
  | 'MAX'
  | 'AVG'
  | 'STDDEV'
  | 'WEIGHTED_AVG'
  | 'ANY'
  | 'ALL'
  | 'TOP_N'
  | 'FIRST'
  | 'LAST';

export interface AggregationDefinition {
  name: AggregationName;
  help: string;
  accepts: Accepts;
  /** The key that it needs under `with`. */
  needs?: 'weight' | 'n' | 'order_by';
  result(source: Type): Type;
  /** Whether a value that is there twice changes the result. */
  countsRepeats?: boolean;
  /** Whether it adds its values up as they are, with no weight. */
  adds?: boolean;
  /** Whether the result measures what the source does, and so has its tag. */
  keepsTag?: boolean;
  /** What the result is, if adding such results up is wrong. */
  nonAdditive?: string;
}

const condition: Accepts = { kinds: ['Boolean'], text: 'a condition', usual: BOOLEAN };
const same = (source: Type): Type => source;
const picks = { accepts: ACCEPTS.scalar, result: same, keepsTag: true };
const averages = {
  accepts: ACCEPTS.number,
  result: () => DOUBLE,
  countsRepeats: true,
  keepsTag: true,
  nonAdditive: 'an average',
};

const DEFINITIONS: AggregationDefinition[] = [
  {
    name: 'SUM',
    help: 'The total; 0 of nothing.',
    accepts: ACCEPTS.number,
    result: (source) => (source.kind === 'Decimal' ? decimal(MAX_PRECISION, source.scale) : source),
    adds: true,
    countsRepeats: true,
    keepsTag: true,
  },
  {
    name: 'COUNT',
    help: 'How many values are not null; with no source, how many rows.',
    accepts: ACCEPTS.anything,
    result: () => INTEGER,
    countsRepeats: true,
  },
  {
    name: 'COUNT_DISTINCT',
    help: 'How many different values there are.',
    accepts: ACCEPTS.scalar,
    result: () => INTEGER,
    nonAdditive: 'a distinct count',
  },
  { name: 'MIN', help: 'The smallest value.', ...picks },
  { name: 'MAX', help: 'The largest value.', ...picks },
  { name: 'AVG', help: 'The mean, as a Double.', ...averages, adds: true },
  {
    name: 'STDDEV',
    help: "The sample's standard deviation, as a Double; null for fewer than two values.",
    ...averages,
    nonAdditive: 'a standard deviation',
  },
  {
    name: 'WEIGHTED_AVG',
    help: 'The mean weighted by `with.weight`, as a Double; null if the weights add up to 0.',
    ...averages,
    needs: 'weight',
  },
  { name: 'ANY', help: 'Whether the condition is ever true; false of nothing.', accepts: condition, result: same },
  { name: 'ALL', help: 'Whether the condition is never false; true of nothing.', accepts: condition, result: same },
  {
    name: 'TOP_N',
    help: 'An array of the `with.n` largest values, descending.',
    accepts: ACCEPTS.scalar,
    result: arrayOf,
    needs: 'n',
    countsRepeats: true,
  },
  {
    name: 'FIRST',
    help: 'The first value that is not null, in the order of `with.order_by`.',
    ...picks,
    accepts: ACCEPTS.anything,
    needs: 'order_by',
  },
  {
    name: 'LAST',
    help: 'The last value that is not null, in the order of `with.order_by`.',
    ...picks,
    accepts: ACCEPTS.anything,
    needs: 'order_by',
  },
];

/** The built-in aggregations. Each is a monoid, and skips nulls. */
export const AGGREGATIONS: ReadonlyMap<string, AggregationDefinition> = new Map(
  DEFINITIONS.map((each) => [each.name, each]),
);
