import { arrayOf, BOOLEAN, decimal, DOUBLE, INTEGER, type Type } from '../../../expression/types';
import { compare, fingerprint, fitted, scaleOf, toDouble, Undecided, type Datum } from './values';

export interface Inputs {
  /** Not null, and in order if there is one. */
  values: Datum[];
  type: Type;
  weights: number[];
  n: number;
}

/** Engines add Doubles in any order, so a total whose large terms cancel has no one right value. */
function total(numbers: number[]): number {
  const sum = numbers.reduce((a, b) => a + b, 0);
  const size = numbers.reduce((a, b) => a + Math.abs(b), 0);
  const mixed = numbers.some((each) => each < 0) && numbers.some((each) => each > 0);
  if (mixed && !(size < 1e4 * Math.max(1, Math.abs(sum)))) throw new Undecided();
  return sum;
}

const doubles = ({ values, type }: Inputs): number[] => values.map((value) => toDouble(value, type));
const same = (type: Type): Type => type;

const sum = (inputs: Inputs): Datum =>
  inputs.type.kind === 'Double' ? total(doubles(inputs)) : (inputs.values as bigint[]).reduce((a, b) => a + b, 0n);

/** Exact numbers are totalled exactly first, in 38 digits. */
function average(inputs: Inputs): Datum {
  const type = inputs.type.kind === 'Double' ? DOUBLE : decimal(38, scaleOf(inputs.type));
  return inputs.values.length > 0 ? toDouble(fitted(sum(inputs), type), type) / inputs.values.length : null;
}

function deviation(inputs: Inputs): Datum {
  const numbers = doubles(inputs);
  if (numbers.length < 2) return null;
  const centre = total(numbers) / numbers.length;
  const result = Math.sqrt(total(numbers.map((each) => (each - centre) ** 2)) / (numbers.length - 1));
  if (!Number.isFinite(centre) || Math.abs(centre) > 1e3 * Math.max(1, result)) throw new Undecided();
  return result;
}

function weightedMean(inputs: Inputs): Datum {
  const products = doubles(inputs).map((each, index) => each * (inputs.weights[index] ?? 0));
  if ([...products, ...inputs.weights].some((each) => Math.abs(each) > 1e30)) throw new Undecided();
  const weight = total(inputs.weights);
  if (Math.abs(weight) < 1e-6 && inputs.weights.some((each) => !Number.isInteger(each * 4))) throw new Undecided();
  return weight === 0 ? null : total(products) / weight;
}

export const MONOIDS: Record<string, { type(source: Type): Type; of(inputs: Inputs): Datum; countsRepeats?: true }> = {
  SUM: {
    type: (source) => (source.kind === 'Decimal' ? decimal(38, source.scale) : source),
    of: sum,
    countsRepeats: true,
  },
  COUNT: { type: () => INTEGER, of: ({ values }) => BigInt(values.length), countsRepeats: true },
  COUNT_DISTINCT: { type: () => INTEGER, of: ({ values }) => BigInt(new Set(values.map(fingerprint)).size) },
  MIN: { type: same, of: ({ values }) => values.toSorted(compare).at(0) ?? null },
  MAX: { type: same, of: ({ values }) => values.toSorted(compare).at(-1) ?? null },
  AVG: {
    type: () => DOUBLE,
    of: average,
    countsRepeats: true,
  },
  STDDEV: { type: () => DOUBLE, of: deviation, countsRepeats: true },
  WEIGHTED_AVG: { type: () => DOUBLE, of: weightedMean, countsRepeats: true },
  ANY: { type: () => BOOLEAN, of: ({ values }) => values.includes(true) },
  ALL: { type: () => BOOLEAN, of: ({ values }) => !values.includes(false) },
  TOP_N: { type: arrayOf, of: ({ values, n }) => values.toSorted(compare).reverse().slice(0, n), countsRepeats: true },
  FIRST: { type: same, of: ({ values }) => values.at(0) ?? null },
  LAST: { type: same, of: ({ values }) => values.at(-1) ?? null },
};
