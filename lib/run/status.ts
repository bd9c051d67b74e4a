import type { Execution } from '../compiler/plan';
import type { Ledger, Run } from './result';

const percent = (share: number): string => `${Number((share * 100).toPrecision(3))}%`;

/** A run's status, from its ledger, its thresholds and the runs that fed it. */
export function statusOf(
  ledger: Ledger,
  execution: Execution,
  upstream: Pick<Run, 'status' | 'reason' | 'plan'>[],
): Pick<Run, 'status' | 'reason' | 'errorRate'> {
  const { error_threshold: threshold, error_limit: limit = Infinity } = execution;
  const [failed, all] = [ledger.output_accounting.records_with_errors, ledger.input_accounting.total_records];
  const errorRate = all === 0 ? 0 : failed / all;
  const fedBy = (status: string): Pick<Run, 'status' | 'reason'> | undefined => {
    const run = upstream.find((each) => each.status === status);
    return (
      run && {
        status: run.status,
        reason: `The mapping ${run.plan.mapping}, which feeds this one, is ${status}. ${run.reason}`,
      }
    );
  };
  if (!ledger.verification.accounting_balanced)
    return { errorRate, status: 'FAILED', reason: 'The ledger does not balance.' };
  const over =
    errorRate > threshold
      ? `the error_threshold of ${percent(threshold)}`
      : failed > limit
        ? `the error_limit of ${limit}`
        : undefined;
  const own = over && {
    status: execution.commit_partial ? ('PARTIAL' as const) : ('FAILED' as const),
    reason: `${failed} of ${all} records (${percent(errorRate)}) have errors, which is over ${over}.`,
  };
  return { errorRate, ...(fedBy('FAILED') ?? (own || undefined) ?? fedBy('PARTIAL') ?? { status: 'SUCCESS' }) };
}
