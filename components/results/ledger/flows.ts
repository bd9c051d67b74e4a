import type { Destination } from '@/lib/run/sankey';
import type { RunSummary } from '@/lib/studio/engine/summary';
import type { Rows } from '@/lib/studio/engine/view-calls';
import { plural } from '../../ui/format';

/** A band of the ledger's diagram, or one of its ends. */
export interface Flow {
  /** Absent for all that ended in one place. */
  step?: string;
  to: Destination | 'next';
  records: number;
}

export function describeFlow({ step, to, records }: Flow): string {
  const at = step === undefined ? '' : ` at ${step}`;
  const what = { next: `passed ${step}`, output: 'in the output', filtered: `filtered${at}`, errors: `failed${at}` };
  return `${plural(records, 'record')} ${what[to]}`;
}

export function rowsOf({ ledger }: RunSummary, { step, to }: Flow): Rows {
  const following = ledger.steps[ledger.steps.findIndex((each) => each.step === step) + 1]?.step;
  const filters = {
    next: { reaching: following },
    output: { partition: ledger.output_accounting.partitions[0]?.partition_type },
    filtered: { partition: 'FILTERED' as const, step },
    errors: { partition: 'ERROR' as const, step },
  };
  return { kind: 'records', filter: filters[to] };
}
