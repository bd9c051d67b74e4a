import { parseEpoch } from '../compiler/epoch';
import type { Expr } from '../expression/typed';
import { TIMESTAMP } from '../expression/types';

/** The first and the last millisecond of a span of time. */
export interface Period {
  first: number;
  last: number;
}

const millisOf = (moment: Expr): number => (moment.kind === 'literal' ? Date.parse(moment.text ?? '') : NaN);

/** The time that an epoch covers, if it is a year, a month, a day, an instant or a range of them. */
export function periodOf(epoch: string): Period | undefined {
  const range = parseEpoch(epoch, TIMESTAMP);
  return range && { first: millisOf(range.first), last: millisOf(range.last) };
}

export const overlap = (a: Period, b: Period): boolean => a.first <= b.last && b.first <= a.last;
