/**
 * Statements as data, for a job that runs them later. What is not known until then is a hole, `⟦name⟧`, which passes
 * through the dialect like any text. The job refuses an argument that would need quoting, so a hole may stand anywhere.
 */
import { isTemporal, TIMESTAMP, type Type } from '../../expression/types';
import { caseOf } from '../clauses';
import type { Statement } from '../statement';
import { sparkValues as sql } from './values';

export type Step =
  /** Tells the user what is being done. */
  | { say: string }
  /** With `view`, the rows are kept under that name. */
  | { run: Statement; view?: string }
  /** Each column of the one row fills the hole of its name. A `refusal` that is not null ends the job instead. */
  | { bind: string }
  /** Each row adds its `n` to the count of its `name`. */
  | { count: string };

export const HOLE_MARK = '⟦';
export const hole = (name: string): string => `${HOLE_MARK}${name}⟧`;

export const running = (statements: Statement[]): Step[] =>
  statements.filter((each) => each !== '').map((run) => ({ run }));

/** A select item: the code and the message, which is SQL, of the first condition that holds. */
export function refusing(...cases: [when: string, code: string, message: string][]): string {
  return `${caseOf(
    cases.map(([when, code, message]) => [when, `'${code}: ' || ${message}`]),
    'CAST(NULL AS STRING)',
  )} AS refusal`;
}

function temporalBounds(type: Type): [string, string] {
  const isPeriod = (text: string) => `regexp_like(${text}, ${sql.string('^\\d{4}(-\\d\\d){0,2}$')})`;
  const length = `CASE length(b) WHEN 4 THEN make_interval(1) WHEN 7 THEN make_interval(0, 1) ELSE make_interval(0, 0, 0, 1) END`;
  const bound = (text: string, period: string) =>
    `CASE WHEN ${isPeriod(text)} THEN CAST(${period} AS ${sql.type(type)}) ELSE ${sql.parse(text, type)} END`;
  const start = (text: string) => `try_cast(${text} AS ${sql.type(TIMESTAMP)})`;
  return [bound('a', start('a')), bound('b', `${start('b')} + ${length} - INTERVAL 1 MICROSECOND`)];
}

/** `parseEpoch` for an epoch with a hole in it. It fills `NAME_first` and `NAME_last`. */
export function boundsStep(name: string, epoch: string, type: Type): Step {
  const [first, last] = isTemporal(type) ? temporalBounds(type) : [sql.parse('epoch', type), sql.parse('epoch', type)];
  const ends = `SELECT epoch, trim(substring_index(epoch, '..', 1)) AS a, trim(substring_index(epoch, '..', -1)) AS b FROM (SELECT ${sql.string(epoch)} AS epoch)`;
  const sound = `coalesce(low <= high, false)${isTemporal(type) ? ` AND regexp_count(epoch, '[.][.]') < 2` : ''}`;
  const forms = isTemporal(type)
    ? '2024, 2024-12, 2024-12-15 or a range such as 2024-12-01..2024-12-15'
    : `one ${type.kind} value`;
  const refusal = refusing([
    `NOT (${sound})`,
    'INVALID_EPOCH',
    sql.string(`"${epoch}" is not an epoch. Give ${forms}.`),
  ]);
  const items = `CAST(low AS STRING) AS ${name}_first, CAST(high AS STRING) AS ${name}_last, ${refusal}`;
  return { bind: `SELECT ${items} FROM (SELECT epoch, ${first} AS low, ${last} AS high FROM (${ends}))` };
}
