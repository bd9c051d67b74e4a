/** What KEY_DERIVABLE and SAMPLED keep of every record: its position, in ranges, with what became of it. */
import { passedAs } from '../../run/ledger';
import { planMultiplies } from '../../sql/audit';
import { where } from '../../sql/clauses';
import { IS_ERROR, verdictsQuery } from '../../sql/ends';
import { byPoint } from '../../sql/errors';
import { sourceScope } from '../../sql/pass';
import { errorsTable, item, type SqlContext } from '../../sql/tables';
import { packed, type Packing } from './ranges';

export const INPUT_RANGES = 'adjoint/key_ranges/input.parquet';
export const FATE_RANGES = 'adjoint/key_ranges/fates.parquet';

export const INPUT_PACKING: Packing = { id: 'record', same: [] };
export const FATE_PACKING: Packing = { id: 'record', same: ['verdict', 'passed', 'failed', 'filtered', 'errors'] };

/** Each input record's `record`, its verdict (see `verdictsQuery`), and how many error records it has. */
export function fatesQuery(context: SqlContext): string {
  const errors = `SELECT record, count(*) AS n FROM ${errorsTable(context)} GROUP BY record`;
  return `SELECT v.id AS record, v.verdict, v.passed, v.failed, v.filtered, COALESCE(e.n, 0) AS errors FROM (${verdictsQuery(context, planMultiplies(context))}) v LEFT JOIN (${errors}) e ON e.record = v.id`;
}

/** The input comes from the records as they were read, and the fates from the lineage, so each can check the other. */
export function keyRangeTables(context: SqlContext): { path: string; query: string }[] {
  const { plan } = context;
  const input = `SELECT rowid AS record, key FROM ${item(context.inputs, 0).table}${where(sourceScope(context).condition)}`;
  const keys = ['min_by(key, record) AS first_key', 'max_by(key, record) AS last_key'];
  const step = byPoint(context, 'verdict', (point) => item(plan.steps, point.step).name);
  const words = [
    `CASE WHEN verdict = 0 THEN '${passedAs(plan)}' WHEN ${IS_ERROR.replace('fate', 'verdict')} THEN 'ERROR' ELSE 'FILTERED' END AS partition_type`,
    `CASE WHEN verdict <> 0 THEN ${step} END AS morphism_id`,
  ];
  return [
    { path: INPUT_RANGES, query: packed(input, INPUT_PACKING, keys) },
    { path: FATE_RANGES, query: packed(fatesQuery(context), FATE_PACKING, words) },
  ];
}
