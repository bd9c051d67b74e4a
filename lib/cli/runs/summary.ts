/** What `cdme run` says of a run. */
import type { Run } from '../../run/result';
import { count, tableText } from '../table-text';

export interface Recorded {
  run: Run;
  folder: string;
  published: string[];
  notices: string[];
}

export function summaryOf({ run, folder, published, notices }: Recorded) {
  const { verification, output_accounting: output } = run.ledger;
  return {
    status: run.status,
    run_id: run.id,
    reason: run.reason ?? null,
    mapping: run.plan.mapping,
    epoch: run.epoch ?? null,
    engine: run.engine.name,
    folder,
    published,
    input_records: verification.input_count,
    output_rows: run.outputRows,
    partition_counts: verification.partition_counts,
    error_records: output.error_records,
    error_rate: run.errorRate,
    balanced: verification.accounting_balanced,
    notices,
  };
}

export function reportOf({ run, folder, published }: Recorded): string {
  const { verification, steps } = run.ledger;
  const partitions = Object.entries(verification.partition_counts).map(
    ([name, records]) => `${count(records)} ${name}`,
  );
  const warnings = steps.flatMap((step) => Object.entries(step.warnings)).filter(([, rows]) => rows > 0);
  return [
    tableText(
      ['step', 'rows in', 'filtered', 'errors', 'rows out'],
      steps.map((step) => [step.step, ...[step.rows_in, step.filtered, step.errors, step.rows_out].map(count)]),
    ),
    '',
    ...warnings.map(([rule, rows]) => `Warning: ${count(rows)} rows break the rule ${rule}.`),
    `${count(verification.input_count)} records ${verification.accounting_balanced ? '=' : 'do not balance with'} ${partitions.join(' + ')}`,
    `${run.status}${run.reason ? `: ${run.reason}` : ''}`,
    `The run is in ${folder}`,
    ...published.map((file) => `Published ${file}`),
  ].join('\n');
}
