/** Pairs the output rows of two runs. */
import { Refusal } from '../../engine/refusal';
import { BOOLEAN, STRING, type Type } from '../../expression/types';
import { advice, nearest } from '../../project/nearest';
import { countRows } from '../../run/context';
import type { Run } from '../../run/result';
import { anyOf, clause, sameIn } from '../../sql/clauses';
import { item } from '../../sql/tables';
import { Scratch } from '../../trace/scratch';
import { viewOf, type View } from '../../trace/view';
import { outputView } from '../../trace/views';
import { comparable, inCommon, otherOf, SIDES, type Side } from './compare';

export type Change = 'added' | 'removed' | 'changed' | 'unchanged';

/** What can be said of a diff without its rows. */
export interface DiffOutline {
  /** The columns that rows are paired by. */
  key: string[];
  /** The columns that both runs have: those of the key first. */
  columns: { name: string; type: Type }[];
  added_columns: string[];
  removed_columns: string[];
  counts: Record<Change, number>;
  notices: string[];
}

export interface Diff extends DiffOutline {
  runs: readonly [before: Run, after: Run];
  /** A table with a `rowid` for each pair, its `change`, the output rows `id0` and `id1`, and their values: see `valueOf`. */
  pairs: string;
  release(): Promise<void>;
}

/** The column of `pairs` that has a side's value of one of `columns`. */
export const valueOf = (side: Side, index: number): string => `s${side}_${index}`;

type Shared = ReturnType<typeof inCommon>[number];

/** The key columns that just name each run's epoch. Rows of two days can only be paired without them. */
async function epochColumns(runs: Diff['runs'], key: Shared[]): Promise<Shared[]> {
  if (runs[0].epoch === runs[1].epoch) return [];
  const found: Shared[] = [];
  for (const each of key) {
    const values: unknown[][] = [];
    for (const side of SIDES) {
      const query = `SELECT DISTINCT c${each.at[side]} AS v FROM (${outputView(runs[side]).query}) o LIMIT 2`;
      values.push((await runs[side].engine.query(query)).map(({ v }) => v));
    }
    const names = (side: Side): boolean =>
      each.types[side].kind === 'Date' ||
      each.types[side].kind === 'Timestamp' ||
      String(values[side]) === runs[side].epoch;
    if (SIDES.every((side) => values[side]?.length === 1 && names(side)) && String(values[0]) !== String(values[1]))
      found.push(each);
  }
  return found;
}

async function keyOf(
  runs: Diff['runs'],
  shared: Shared[],
  given?: string[],
): Promise<{ key: Shared[]; dated: Shared[]; notices: string[] }> {
  const names = shared.map(({ name }) => name);
  const unknown = given?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new Refusal(
      'UNKNOWN_COLUMN',
      `"${unknown}" is not a column of both runs.${advice(nearest(unknown, names), names)}`,
    );
  if (given) return { key: shared.filter(({ name }) => given.includes(name)), dated: [], notices: [] };
  const keyed = shared.filter(({ at }) => SIDES.some((side) => runs[side].plan.key.includes(at[side])));
  if (keyed.length === 0 && runs.some(({ outputRows }) => outputRows > 1))
    return {
      key: shared,
      dated: [],
      notices: ['The runs share no key, so a row that changed shows as removed and added.'],
    };
  const dated = await epochColumns(runs, keyed);
  const notices = dated.map(
    ({ name }) => `${name} only names each run's epoch, so rows are paired and compared without it.`,
  );
  return { key: keyed.filter((each) => !dated.includes(each)), dated, notices };
}

/** Both runs must be in one engine. `by` names the columns to pair rows by, in place of the mappings' keys. */
export async function diffRuns(before: Run, after: Run, by?: string[]): Promise<Diff> {
  const runs = [before, after] as const;
  const { engine } = after;
  const shared = inCommon(before.plan.columns, after.plan.columns);
  const { key, dated, notices } = await keyOf(runs, shared, by);
  const compared = [...key, ...shared.filter((each) => !key.includes(each) && !dated.includes(each))];
  const forms = compared.map((_, index) => `x${index}`);
  const keys = forms.slice(0, key.length);

  // Rows that share a key are paired in the order of their other values.
  const [left, right] = SIDES.map((side) => {
    const items = compared.flatMap(({ at, types }, index) => [
      `c${at[side]} AS ${valueOf(side, index)}`,
      `${comparable(engine.dialect, `c${at[side]}`, types[side], types[otherOf(side)])} AS x${index}`,
    ]);
    const rows = `SELECT ${[`id AS id${side}`, ...items].join(', ')} FROM (${outputView(runs[side]).query}) o`;
    const over = `${clause('PARTITION BY', keys)} ORDER BY ${[...forms.slice(key.length), `id${side}`].join(', ')}`;
    return `(SELECT r.*, row_number() OVER (${over}) AS copy FROM (${rows}) r)`;
  });
  const differs = forms.map((form) => `a.${form} IS DISTINCT FROM b.${form}`);
  const items = [
    `CASE WHEN id0 IS NULL THEN 'added' WHEN id1 IS NULL THEN 'removed' WHEN ${anyOf(differs.slice(key.length))} THEN 'changed' ELSE 'unchanged' END AS change`,
    'id0, id1, COALESCE(a.copy, b.copy) AS copy',
    ...compared.flatMap((_, index) => [...SIDES.map((side) => valueOf(side, index)), `${differs[index]} AS d${index}`]),
    ...keys.map((form) => `COALESCE(b.${form}, a.${form}) AS ${form}`),
  ];
  const scratch = new Scratch(engine);
  const pairs = await scratch.store(
    `SELECT ${items.join(', ')} FROM ${left} a FULL JOIN ${right} b ON ${sameIn([...keys, 'copy'], 'a', 'b')}`,
  );
  const counts = { added: 0, removed: 0, changed: 0, unchanged: 0 };
  for (const { change, n } of await engine.query(`SELECT change, count(*) AS n FROM ${pairs} GROUP BY change`))
    counts[change as Change] = Number(n);
  if (key.length < shared.length && (await countRows(engine, `${pairs} WHERE copy > 1`)) > 0)
    notices.push('Several rows have the same key, so they are paired in the order of their values.');
  const own = ({ plan }: Run): string[] =>
    plan.columns.map(({ name }) => name).filter((name) => !shared.some((each) => each.name === name));
  return {
    runs,
    pairs,
    key: key.map(({ name }) => name),
    columns: compared.map(({ name, types }) => ({ name, type: types[1] })),
    added_columns: own(after),
    removed_columns: own(before),
    counts,
    notices,
    release: () => scratch.release(),
  };
}

export const outlineOf = ({ runs, pairs, release, ...outline }: Diff): DiffOutline => outline;

/** Pairs in the order of their key: the `change`, and for each column its value before, after, and whether they differ. */
export function pairsView({ runs, pairs, columns, key }: Diff, condition = "change <> 'unchanged'"): View {
  const typeIn = (side: Side, name: string): Type =>
    item(
      runs[side].plan.columns.filter((each) => each.name === name),
      0,
    ).type;
  const values = columns.flatMap(({ name }, index) => [
    ...SIDES.map((side) => ({ name, type: typeIn(side, name), sql: valueOf(side, index) })),
    { name, type: BOOLEAN, sql: `d${index}` },
  ]);
  const order = [...key.map((_, index) => `x${index}`), 'copy'].map((sql) => ({ sql }));
  return viewOf(
    runs[1].engine,
    'rowid',
    [{ name: 'change', type: STRING, sql: 'change' }, ...values],
    `${pairs} WHERE ${condition}`,
    order,
  );
}
