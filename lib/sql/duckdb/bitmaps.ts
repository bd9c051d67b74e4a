import type { Bitmaps } from '../dialect';

const BIT = (position: string): string => `(1::UBIGINT << (${position})::UBIGINT)`;
const FULL = "'18446744073709551615'::UBIGINT";

/** Words of 64 bits. Grouping on them is more than twice as fast as DuckDB's own `bitstring_agg`, and takes any id. */
export const bitmaps: Bitmaps = {
  words: (ids, by = []) =>
    `SELECT ${['id >> 6 AS word', `bit_or(${BIT('id & 63')}) AS bits`, ...by].join(', ')} FROM (${ids}) i GROUP BY ALL`,
  ids: (words, by = []) =>
    `SELECT ${['word * 64 + b AS id', ...by].join(', ')} FROM (SELECT *, unnest(range(64)) AS b FROM ${words}) w WHERE bits & ${BIT('b')} <> 0`,
  areAll(count) {
    const [whole, rest] = [Math.floor(count / 64), count % 64];
    const wanted = `CASE WHEN word < 0 THEN NULL WHEN word < ${whole} THEN ${FULL} WHEN word = ${whole} THEN '${2n ** BigInt(rest) - 1n}'::UBIGINT END`;
    return `count(*) = ${Math.ceil(count / 64)} AND count(*) = count(*) FILTER (WHERE bits = ${wanted})`;
  },
  size: (bits) => `CAST(COALESCE(sum(bit_count(${bits})), 0) AS BIGINT)`,
};
