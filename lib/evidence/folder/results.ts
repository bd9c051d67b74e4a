/** A stored run's output and errors, which can be read without its lineage. */
import type { Plan } from '../../compiler/plan';
import { Refusal } from '../../engine/refusal';
import { withFieldPositions } from '../../sql/structs';
import { viewOf, type View } from '../../trace/view';
import { errorRecordsView } from '../../trace/views';
import type { RunEntry } from './manifest';
import { loadTable, readPlan, type StoredRun } from './stored';
import { ERRORS_PATH, OUTPUT_PATH } from './tables';

export function requireOutput({ status, reason, mapping }: Pick<RunEntry, 'status' | 'reason' | 'mapping'>): void {
  if (status === 'FAILED')
    throw new Refusal('NO_OUTPUT', `The run of ${mapping} failed, so its output was not kept. ${reason}`);
}

/** The stored output as a relation `o`, and each column's value. Columns are taken by position, as their names are the user's. */
export async function loadOutput(
  stored: StoredRun,
  entry: RunEntry,
  plan: Plan,
  unchecked = false,
): Promise<{ from: string; values: string[] }> {
  const table = await loadTable(stored, entry, OUTPUT_PATH, unchecked);
  const inline = stored.manifest.adjoint_storage === 'INLINE' && stored.manifest.lineage_mode !== 'KEY_DERIVABLE';
  const names = [...plan.columns.map((_, index) => `c${index}`), ...(inline ? ['lineage'] : [])];
  return {
    from: `(SELECT * FROM ${table}) o(${names.join(', ')})`,
    values: plan.columns.map(({ type }, index) => withFieldPositions(stored.engine.dialect, `o.c${index}`, type)),
  };
}

export async function storedOutputView(stored: StoredRun, entry: RunEntry = stored.manifest): Promise<View> {
  requireOutput(entry);
  const plan = await readPlan(stored, entry);
  const { from, values } = await loadOutput(stored, entry, plan);
  const order = plan.key.map((index) => ({ sql: `o.c${index}` }));

  return viewOf(
    stored.engine,
    stored.engine.dialect.position,
    plan.columns.map((column, index) => ({ ...column, sql: values[index] ?? '' })),
    from,
    order,
  );
}

export async function storedErrorsView(stored: StoredRun, entry: RunEntry = stored.manifest): Promise<View> {
  return errorRecordsView(stored.engine, await loadTable(stored, entry, ERRORS_PATH));
}
