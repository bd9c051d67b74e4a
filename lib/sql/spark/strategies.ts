/** How a step's `strategy` spreads its work over a cluster. None of them changes a result. */
import type { Strategy } from '../../project/schema/mapping';
import { clause } from '../clauses';
import type { Grouping, Joining } from '../dialect';
import { monoidOf, type Reducer } from './monoids';

const DEFAULT_BUCKETS = { SALTED: 16, BUCKETED: 200 };

function bucketed(rows: string, keys: string[], buckets = DEFAULT_BUCKETS.BUCKETED): string {
  return `SELECT /*+ REPARTITION(${[buckets, ...keys].join(', ')}) */ * FROM ${rows}`;
}

/** One row for each value of `keys`, with the states as s0, s1 and so on. */
function reduce(rows: string, keys: string[], reducers: Reducer[]): string {
  const windows = reducers.flatMap(({ window }, index) => (window ? [`${window} AS w${index}`] : []));
  const from = windows.length > 0 ? `(SELECT *, ${windows.join(', ')} FROM ${rows})` : rows;
  const states = reducers.map(({ sql }, index) => `${sql(`w${index}`)} AS s${index}`);
  return `(SELECT ${[...keys, ...states].join(',\n    ')}\n  FROM ${from}${clause('GROUP BY', keys)})`;
}

/** Without a strategy, or with PARTIAL, each task reduces its own rows before they are shuffled. */
export function grouped({ rows, keys, aggregates, strategy }: Grouping, optimistic: boolean): string {
  const salted = strategy?.type === 'SALTED';
  const parts = { group: keys, part: salted ? [...keys, 'salt'] : keys };
  const monoids = aggregates.map(([, aggregate]) => monoidOf(aggregate, parts, optimistic));
  const states = monoids.flatMap((monoid) => monoid.states);

  // A hash, because a random salt would send a row elsewhere when its task is tried again.
  const salting = `(SELECT *, pmod(xxhash64(*), ${strategy?.buckets ?? DEFAULT_BUCKETS.SALTED}) AS salt FROM ${rows})`;
  const bucketing = strategy?.type === 'BUCKETED' && keys.length > 0;
  const spread = salted ? salting : bucketing ? `(${bucketed(rows, keys, strategy.buckets)})` : rows;
  const partial = reduce(
    spread,
    parts.part,
    states.map((state) => state.reduce),
  );
  const whole = salted
    ? reduce(
        partial,
        keys,
        states.map((state, index) => state.merge(`s${index}`)),
      )
    : partial;
  const results = monoids.map(
    (monoid, index) =>
      `${monoid.finish(monoid.states.map((state) => `s${states.indexOf(state)}`))} AS ${aggregates[index]![0]}`,
  );
  return `SELECT ${[...keys, ...results].join(', ')} FROM ${whole}`;
}

export function spread({ rows, alias, keys, id }: Joining, { type, buckets }: Strategy): { rows: string; on?: string } {
  switch (type) {
    case 'PARTIAL':
      return { rows };
    case 'BROADCAST':
      return { rows: `SELECT /*+ BROADCAST(b) */ * FROM (${rows}) b` };
    case 'BUCKETED':
      return { rows: `SELECT /*+ MERGE(b) */ * FROM (${bucketed(`(${rows})`, keys, buckets)}) b` };
    case 'SALTED': {
      const salts = buckets ?? DEFAULT_BUCKETS.SALTED;
      return {
        rows: `SELECT /*+ MERGE(b) */ * FROM (SELECT *, explode(sequence(0L, ${salts - 1}L)) AS salt FROM (${rows})) b`,
        on: `pmod(xxhash64(${id}), ${salts}) = ${alias}.salt`,
      };
    }
  }
}
