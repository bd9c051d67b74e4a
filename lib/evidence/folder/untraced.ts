/** What stands in for the lineage that a SAMPLED or KEY_DERIVABLE folder does not keep. */
import type { Plan } from '../../compiler/plan';
import { BOOLEAN, INTEGER, STRING, type Type } from '../../expression/types';
import type { Run } from '../../run/result';
import { column } from '../../sql/clauses';
import { nullOf } from '../../sql/expression';
import { typeOf } from '../../sql/tables';
import { isSampled } from './sample';
import type { StoredRun } from './stored';
import { madeColumns, type StoredTable } from './tables';

const TYPES: Record<string, Type | undefined> = { source_key: STRING, detail: STRING, input: BOOLEAN };

/** A query with the columns that are read of a lineage table, and no rows. */
export function noRowsOf(run: Pick<Run, 'engine' | 'plan'>, table: StoredTable): string {
  const names =
    'slots' in table
      ? ['row_id', 'fate', 'detail', ...table.slots.map(column)]
      : table.role === 'made'
        ? madeColumns(run, table.stage).map((name) => name.replace('rowid', 'row_id'))
        : ['record', 'source_key', 'bad', 'input', 'producer', 'origin'];
  const typeNamed = (name: string): Type =>
    /^v\d+$/.test(name) ? typeOf(run, Number(name.slice(1))) : (TYPES[name] ?? INTEGER);
  return `SELECT ${names.map((name) => `${nullOf(run.engine.dialect, typeNamed(name))} AS ${name}`).join(', ')} WHERE FALSE`;
}

/** The output rows outside the sample as rows of the last stage, with ids below 0: see `Run.sampled`. */
export function untracedRows(
  { engine: { dialect }, manifest }: StoredRun,
  plan: Plan,
  output: { from: string; values: string[] },
  slots: number[],
): string {
  const values = slots.map(
    (slot) =>
      output.values[plan.columns.findIndex((each) => each.slot === slot)] ?? nullOf(dialect, typeOf({ plan }, slot)),
  );
  const sampled =
    manifest.lineage_mode === 'SAMPLED' ? isSampled(dialect, plan, (at) => output.values[at] ?? '') : 'FALSE';
  const items = [`${dialect.position} - ${2 ** 52}`, '0', nullOf(dialect, STRING), ...values];
  return `SELECT ${items.join(', ')} FROM ${output.from} WHERE NOT (${sampled})`;
}
