/** Cuts a run's lineage down to what lies behind a repeatable sample of its output rows. */
import type { Plan } from '../../compiler/plan';
import { idsOf } from '../../compiler/slots';
import { contextOf } from '../../run/context';
import type { Run } from '../../run/result';
import { allRuns } from '../../run/run';
import { anyOf, column, columns, sameIn, unionAll } from '../../sql/clauses';
import type { Dialect } from '../../sql/dialect';
import { linkOf } from '../../sql/ends';
import { childrenTable, item, rowsTable, stageAt } from '../../sql/tables';
import type { StoredTable } from './tables';

/**
 * Whether an output row is in the sample. It depends on the row's key alone (with no key, on all its values), so a key
 * that is sampled once is sampled in every run. `value` gives a column's value by its index.
 */
export function isSampled(dialect: Dialect, plan: Plan, value: (index: number) => string): string {
  const { sample_rate: rate } = plan.execution;
  if (rate >= 1) return 'TRUE';
  const texts = (plan.key.length > 0 ? plan.key : [...plan.columns.keys()]).map((index) => {
    const { type } = item(plan.columns, index);
    // Engines spell Doubles in different ways.
    const unstable = ['Double', 'Array', 'Struct'].includes(type.kind) && plan.key.length === 0;
    return unstable ? "''" : `COALESCE(${dialect.format(value(index), type)}, '')`;
  });
  const bound = Math.floor(rate * 2 ** 32).toString(16);
  return `md5(${texts.join(" || '|' || ")}) < '${bound.padStart(8, '0')}'`;
}

/** Queries of the ids that are kept. */
interface Kept {
  rows(stage: number): string;
  /** The ids that a stage's kept rows came in with. */
  incoming(stage: number): string;
  records(input: number): string;
}

function keptBehind(run: Run, outputs: string): Kept {
  const { plan } = run;
  const from = (stage: number): string => `${rowsTable(run, stage)} WHERE rowid IN (${kept.rows(stage)})`;
  const kept: Kept = {
    incoming: (stage) => `SELECT ${column(stageAt(run, stage).id)} FROM ${from(stage)}`,
    rows(stage) {
      const { boundary } = stageAt(run, stage);
      const table = rowsTable(run, stage);
      if (!boundary) return `SELECT rowid FROM ${table} WHERE fate = 0 AND ${outputs}`;
      const wanted = kept.incoming(stage + 1);
      if (boundary.kind === 'fold') return wanted;
      if (boundary.kind === 'group')
        return `SELECT r.rowid FROM ${table} r${linkOf(run, stage).join} WHERE r.fate = 0 AND g.rowid IN (${wanted})`;
      // A frame is counted in the rows of its partition, so all of those stay.
      const by = columns(boundary.partition);
      const partitions = `SELECT DISTINCT ${by.join(', ') || '1 AS one'} FROM ${table} WHERE rowid IN (${wanted})`;
      return `SELECT r.rowid FROM ${table} r JOIN (${partitions}) p ON ${sameIn(by, 'r', 'p')} WHERE r.fate = 0`;
    },
    records(input) {
      const slots = plan.records.filter((record) => record.input === input).map(({ id }) => id);
      const parts = plan.stages.flatMap((chain, stage) => {
        const own = (ids: number[], rows: string): string[] =>
          slots.filter((slot) => ids.includes(slot)).map((slot) => `SELECT ${column(slot)} AS id FROM ${rows}`);
        const fold = chain.boundary?.kind === 'fold' ? chain.boundary.children : undefined;
        const children = fold
          ? own(idsOf(fold), `${childrenTable(run, stage)} WHERE ${column(fold.id)} IN (${kept.rows(stage)})`)
          : [];
        return [...own(idsOf(chain), from(stage)), ...children];
      });
      return unionAll(parts) || 'SELECT 0 WHERE FALSE';
    },
  };
  return kept;
}

function cut(table: StoredTable, run: Run, kept: Kept): StoredTable[] {
  const only = (name: string, ids: string): StoredTable[] => [
    { ...table, query: `SELECT * FROM (${table.query}) q WHERE q.${name} IN (${ids})` },
  ];
  switch (table.role) {
    case 'output':
    case 'errors':
      return [table];
    case 'links':
      return [];
    case 'input':
      return only('record', kept.records(table.input));
    case 'rows':
      return table.rows === 'onward' ? only('row_id', kept.rows(table.stage)) : [];
    case 'children':
      return only(column(item(table.slots, 0)), kept.rows(table.stage));
    case 'made':
      return stageAt(run, table.stage).boundary?.kind === 'group'
        ? only('row_id', kept.incoming(table.stage + 1))
        : only('parent', kept.rows(table.stage));
  }
}

/** Gives what cuts the tables of a run, or of one that fed it. */
export function samplerOf(last: Run): (run: Run, tables: StoredTable[]) => StoredTable[] {
  const kept = new Map<Run, Kept>();
  const { dialect, plan } = contextOf(last);
  for (const run of allRuns(last).reverse()) {
    const uses = [...kept].flatMap(([reader, { records }]) =>
      reader.inputs.flatMap(({ table, upstream }, input) =>
        upstream.includes(run)
          ? [
              `rowid IN (SELECT origin FROM ${table} WHERE producer = ${upstream.indexOf(run)} AND rowid IN (${records(input)}))`,
            ]
          : [],
      ),
    );
    const own = (): string =>
      last.status === 'FAILED' ? 'FALSE' : isSampled(dialect, plan, (at) => column(item(plan.columns, at).slot));
    kept.set(run, keptBehind(run, run === last ? own() : anyOf(uses)));
  }
  return (run, tables) => tables.flatMap((table) => cut(table, run, kept.get(run) ?? keptBehind(run, 'FALSE')));
}
