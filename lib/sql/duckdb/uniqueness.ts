import type { Dialect } from '../dialect';

/** A window with no order of its own streams the rows as they come, and so costs next to nothing. */
const withPrevious = (values: string): string =>
  `(SELECT v, lag(v) OVER () AS previous, row_number() OVER () AS place FROM (${values}) k) p`;

const hashOf = (keys: string[]): string => `hash(${keys.join(', ')})`;

export const uniqueness: Dialect['uniqueness'] = {
  disorder: (table, keys) =>
    `SELECT count(*) AS n FROM (SELECT 1 FROM ${withPrevious(`SELECT ${keys.length > 1 ? `row(${keys.join(', ')})` : keys.join()} AS v FROM ${table}`)} WHERE place > 1 AND (v > previous) IS NOT TRUE LIMIT 1) d`,
  // Sorting 64-bit hashes takes half the time of grouping texts, and far less memory. Were they ever to come unsorted,
  // a twin could be missed, so that ends the run.
  sharedHashes(table, keys) {
    const repeats = "CASE WHEN v < previous THEN error('Hashes came out of order.') ELSE v = previous END";
    return `SELECT v FROM ${withPrevious(`SELECT ${hashOf(keys)} AS v FROM ${table} ORDER BY v`)} WHERE ${repeats}`;
  },
  suspect: (hashes, keys) => `${hashOf(keys)} IN (SELECT v FROM ${hashes})`,
};
