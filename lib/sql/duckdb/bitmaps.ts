import type { Bitmaps } from '../dialect';

const BIT = (position: string): string => `(1::UBIGINT << (${position})::UBIGINT)`;
const FULL = "'18446744073709551615'::UBIGINT";

/** Words of 64 bits. Grouping on them is more than twice as fast as DuckDB's own `bitstring_agg`, and takes any id. */
export const bitmaps: Bitmaps = {
  words: (ids, by = []) =>
    `SELECT ${['id >> 6 AS word', `bit_or(${BIT('id & 63')}) AS bits`, ...by].join(', ')} FROM (${ids}) i GROUP BY ALL`,
  ids: (words, by = []) =>
    `SELECT ${['word * 64 + b AS id', ...by].join(', ')} FROM (SELECT *, unnest(range(64)) AS b FROM ${words}) w WHERE bits & ${BIT('b')} <> 0`,
  upTo: (count) =>
    `SELECT word, CASE WHEN word < ${Math.floor(count / 64)} THEN ${FULL} ELSE ${BIT(String(count % 64))} - 1::UBIGINT END AS bits FROM range(${Math.ceil(count / 64)}) w(word)`,
  size: (bits) => `CAST(COALESCE(sum(bit_count(${bits})), 0) AS BIGINT)`,
};
