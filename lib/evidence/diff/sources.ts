/** Pairs the records behind a cell in one run with those behind it in another. */
import { STRING, type Type } from '../../expression/types';
import type { Run } from '../../run/result';
import { originOf } from '../../run/context';
import { anyOf, column, sameIn, unionAll } from '../../sql/clauses';
import type { Dialect } from '../../sql/dialect';
import { nullOf } from '../../sql/expression';
import { attributeColumn } from '../../sql/records';
import { item, madeTable, stageAt, typeOf } from '../../sql/tables';
import type { Share } from '../../trace/contributions';
import { entityOf } from '../../trace/record-views';
import type { Trace, TracedSource } from '../../trace/trace';
import { comparable, inCommon, otherOf, SIDES, type Side } from './compare';

/** What is known of the cell in each run. A run that lacks the row has no trace. */
export interface Sides {
  dialect: Dialect;
  traces: readonly [Trace | undefined, Trace | undefined];
  /** The shares that add up to each cell. */
  leaves: readonly [Share[], Share[]];
  /** That of their amounts. */
  type: Type;
}

/**
 * A query of the pairs that differ, with `key`, the ids `id0` and `id1`, the amounts `amount0` and `amount1`, and
 * whether the record's own values were `edited`. Each of `sides` has `id`, `key`, `amount`, and the `same` and `values`.
 */
function paired(sides: string[], same: string[], values: string[]): string {
  const [left, right] = sides.map(
    (query) =>
      `(SELECT r.*, row_number() OVER (PARTITION BY ${same.join(', ')} ORDER BY id) AS copy FROM (${query}) r)`,
  );
  const edited = anyOf(values.map((name) => `a.${name} IS DISTINCT FROM b.${name}`));
  return `SELECT COALESCE(b.key, a.key) AS key, a.id AS id0, b.id AS id1, a.amount AS amount0, b.amount AS amount1, ${edited} AS edited
FROM ${left} a FULL JOIN ${right} b ON ${sameIn([...same, 'copy'], 'a', 'b')}
WHERE a.id IS NULL OR b.id IS NULL OR a.amount IS DISTINCT FROM b.amount OR ${edited}`;
}

function amountsOf({ dialect, type }: Sides, shares: Share[], id: string): { join: string; amount: string } {
  if (shares.length === 0) return { join: '', amount: nullOf(dialect, type) };
  const sums = `SELECT id, sum(amount) AS amount FROM (${unionAll(shares.map(({ query }) => query))}) s GROUP BY id`;
  return { join: ` LEFT JOIN (${sums}) c ON c.id = ${id}`, amount: `CAST(c.amount AS ${dialect.type(type)})` };
}

const nothing = ({ dialect, type }: Sides): string =>
  `SELECT CAST(NULL AS BIGINT) AS id, ${nullOf(dialect, STRING)} AS key, ${nullOf(dialect, type)} AS amount WHERE FALSE`;

/** Records of one entity, or groups of one step, that differ between the runs. */
export interface Differing {
  name: string;
  /** Where an entity's records are in each run. Groups have none. */
  sources?: (TracedSource | undefined)[];
  query: string;
}

function recordsDiffering(sides: Sides, sources: (TracedSource | undefined)[], name: string): Differing {
  const valued = sources.flatMap((source) =>
    source && item(source.run.inputs, source.input).hasValues ? [entityOf(source.run, source.input)] : [],
  );
  const [was, now] = valued;
  const shared = was && now ? inCommon(was.attributes, now.attributes) : [];
  // A record with no key is known by its position, which a line added above it would change.
  const byValues = shared.length > 0 && valued.every(({ key }) => key.length === 0);
  const used = byValues
    ? shared
    : shared.filter((each) => sources.some((source) => source?.attributes.includes(each.name)));
  const queries = SIDES.map((side: Side) => {
    const source = sources[side];
    if (!source) return nothing(sides);
    const input = item(source.run.inputs, source.input);
    const own = sides.leaves[side].filter(
      ({ run, of }) => 'input' in of && originOf(item(run.inputs, of.input)) === originOf(input),
    );
    const { join, amount } = amountsOf(sides, own, 't.rowid');
    const values = used.map(
      ({ at, types }, index) =>
        `${comparable(sides.dialect, attributeColumn(at[side], 't'), types[side], types[otherOf(side)])} AS x${index}`,
    );
    return `SELECT ${['t.rowid AS id', 't.key', `${amount} AS amount`, ...values].join(', ')} FROM ${input.table} t${join} WHERE t.rowid IN (${source.ids})`;
  });
  const names = used.map((_, index) => `x${index}`);
  return { name, sources, query: paired(queries, byValues ? names : ['key'], byValues ? [] : names) };
}

const stepOfGroups = (run: Run, stage: number): string =>
  item(run.plan.steps, stageAt(run, stage).boundary?.step ?? -1).name;

/** A count of groups, or a sum of their maxima, can be split no finer than the groups. */
function groupsDiffering(sides: Sides): Differing[] {
  const groups = sides.leaves.map((shares) =>
    shares.flatMap((share) =>
      'groupsOf' in share.of
        ? [{ share, stage: share.of.groupsOf, name: stepOfGroups(share.run, share.of.groupsOf) }]
        : [],
    ),
  );
  return [...new Set(groups.flat().map(({ name }) => name))].map((name) => {
    const queries = groups.map((all) =>
      all
        .filter((each) => each.name === name)
        .map(({ share, stage }) => {
          const { boundary } = stageAt(share.run, stage);
          const fields = boundary?.kind === 'group' ? boundary.fields.filter(({ key }) => key) : [];
          const parts = fields.map(
            ({ slot }) => `COALESCE(${sides.dialect.format(`g.${column(slot)}`, typeOf(share.run, slot))}, '')`,
          );
          const { join, amount } = amountsOf(sides, [share], 'g.rowid');
          return `SELECT g.rowid AS id, ${parts.join(" || '|' || ") || "''"} AS key, ${amount} AS amount FROM ${madeTable(share.run, stage)} g${join} WHERE c.id IS NOT NULL`;
        }),
    );
    return {
      name,
      query: paired(
        queries.map((parts) => unionAll(parts) || nothing(sides)),
        ['key'],
        [],
      ),
    };
  });
}

export function differingOf(sides: Sides): Differing[] {
  // Records that mappings made are explained by their own sources, unless the split ends at them.
  const endsAt = (source: TracedSource): boolean =>
    sides.leaves.flat().some(({ run, of }) => run === source.run && 'input' in of && of.input === source.input);
  const all = sides.traces.map((trace) => trace?.sources.filter((source) => !source.produced || endsAt(source)) ?? []);
  const records = [...new Set(all.flat().map(({ entity }) => entity))].flatMap((entity) => {
    const own = all.map((sources) => sources.filter((source) => source.entity === entity));
    return Array.from({ length: Math.max(...own.map(({ length }) => length)) }, (_, at) =>
      recordsDiffering(
        sides,
        own.map((sources) => sources[at]),
        entity,
      ),
    );
  });
  return [...records, ...groupsDiffering(sides)];
}
