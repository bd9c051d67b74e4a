/**
 * Each aggregate as partial states that can be merged. Whatever needs its values in order gets them from a window,
 * whose sort spills to disk, so no group has to fit in memory.
 */
import { sumMayOverflow } from '../../compiler/chain/monoids';
import { digitsOf } from '../../expression/types';
import { clause, orderingSql } from '../clauses';
import type { Aggregate } from '../dialect';
import { finite } from './values';

/** An aggregate function. `sql` is given the column of `window`, which is computed for each row first. */
export interface Reducer {
  window?: string;
  sql(window: string): string;
}

export interface Monoid {
  states: { reduce: Reducer; merge(state: string): Reducer }[];
  finish(states: string[]): string;
}

/** The columns that make a group, and those that make one of its parts. */
export interface Parts {
  group: string[];
  part: string[];
}

const over = (partition: string[], order: string[], frame = ''): string =>
  `OVER (${clause('PARTITION BY', partition).trim()} ORDER BY ${order.join(', ')}${frame})`;

const applying =
  (name: string) =>
  (value: string): Reducer => ({ sql: () => `${name}(${value})` });

const single = (reduce: Reducer, merge: (state: string) => Reducer, finish = (state: string) => state): Monoid => ({
  states: [{ reduce, merge }],
  finish: ([state = '']) => finish(state),
});

const counting = (reduce: Reducer): Monoid => single(reduce, applying('sum'), (state) => `coalesce(${state}, 0L)`);

/** Doubles are added in the order of their values, as on every engine, so each part gets its whole group's result. */
function inOrder(name: string, value: string, { group }: Parts): Monoid {
  const window = `${name}(${value}) ${over(group, [value], ' ROWS BETWEEN UNBOUNDED PRECEDING AND UNBOUNDED FOLLOWING')}`;
  return single({ window, sql: (result) => `max(${result})` }, applying('max'), finite);
}

/** Sums the upper and the lower digits apart, so that only a total that does not fit is null, never a part of it. */
function wideSum(value: string, scale: number): Monoid {
  const digits = `lpad(translate(CAST(CAST(${value} AS DECIMAL(38,${scale})) AS STRING), '-.', ''), 39, '0')`;
  const half = (start: number) =>
    `CAST(CASE WHEN ${value} < 0 THEN '-' ELSE '' END || substr(${digits}, ${start}, 19) AS DECIMAL(19,0))`;
  const base = `1${'0'.repeat(19)}BD`;
  const unit = scale === 0 ? '1BD' : `0.${'1'.padStart(scale, '0')}BD`;
  return {
    states: [2, 21].map((start) => ({ reduce: applying('sum')(half(start)), merge: applying('sum') })),
    finish: ([high, low]) =>
      `CAST(try_add(try_multiply(${high} + ${low} div ${base}, ${base}), ${low} % ${base}) * ${unit} AS DECIMAL(38,${scale}))`,
  };
}

/** With `optimistic`, it throws if a partial sum has more than 38 digits. */
export function exactSum({ sql, type }: Aggregate['value'], optimistic: boolean): Monoid {
  const { scale } = digitsOf(type);
  if (sumMayOverflow(type) && !optimistic) return wideSum(sql, scale);
  // Spark gives a sum ten more digits than its values, and is much faster while that is at most 18.
  const value = type.kind === 'Decimal' && type.precision <= 8 ? sql : `CAST(${sql} AS DECIMAL(38,${scale}))`;
  return single(applying('sum')(value), applying('sum'), (state) => `CAST(${state} AS DECIMAL(38,${scale}))`);
}

function largest(value: string, n: number, { part }: Parts): Monoid {
  const top = (values: string) => `slice(sort_array(${values}, false), 1, ${n})`;
  return single(
    {
      window: `row_number() ${over(part, [orderingSql({ sql: value, descending: true })])}`,
      sql: (place) => top(`collect_list(CASE WHEN ${place} <= ${n} THEN ${value} END)`),
    },
    (state) => ({ sql: () => top(`flatten(collect_list(${state}))`) }),
    (state) => `CASE WHEN array_size(${state}) > 0 THEN ${state} END`,
  );
}

/** The state is the first value together with what it was ordered by. */
function first(value: string, order: NonNullable<Aggregate['order']>, { group, part }: Parts): Monoid {
  const pick = (among: string[], own: string, keys: string[]): Reducer => ({
    window: `row_number() ${over(among, [`${own} IS NULL`, ...order.map((each, index) => orderingSql({ ...each, sql: keys[index]! }))])}`,
    sql: (place) =>
      `first(CASE WHEN ${place} = 1 THEN struct(${[own, ...keys].map((sql, index) => `${sql} AS f${index}`).join(', ')}) END, true)`,
  });
  return single(
    pick(
      part,
      value,
      order.map(({ sql }) => sql),
    ),
    (state) =>
      pick(
        group,
        `${state}.f0`,
        order.map((_, index) => `${state}.f${index + 1}`),
      ),
    (state) => `${state}.f0`,
  );
}

export function monoidOf({ kind, value, n = 1, order = [] }: Aggregate, parts: Parts, optimistic: boolean): Monoid {
  const { sql } = value;
  switch (kind) {
    case 'COUNT':
      return counting(applying('count')(sql));
    case 'MIN':
    case 'MAX':
      return single(applying(kind.toLowerCase())(sql), applying(kind.toLowerCase()));
    case 'COUNT_DISTINCT':
      if (parts.part.length === parts.group.length) return counting(applying('count')(`DISTINCT ${sql}`));
      // A value counts in just one of the parts that have it.
      return counting({
        window: `row_number() ${over([...parts.group, sql], [sql])}`,
        sql: (place) => `count(CASE WHEN ${place} = 1 THEN ${sql} END)`,
      });
    case 'SUM':
      return value.type.kind === 'Double' ? inOrder('sum', sql, parts) : exactSum(value, optimistic);
    case 'STDDEV': {
      const { states } = inOrder('stddev_samp', `CAST(${sql} AS DOUBLE)`, parts);
      const size = { reduce: applying('max')(`abs(CAST(${sql} AS DOUBLE))`), merge: applying('max') };
      return { states: [...states, size], finish: ([result, most]) => `CASE WHEN ${most} < 1e150 THEN ${result} END` };
    }
    case 'TOP_N':
      return largest(sql, n, parts);
    case 'FIRST':
      return first(sql, order, parts);
  }
}
