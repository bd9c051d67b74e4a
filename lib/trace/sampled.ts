import { Refusal } from '../engine/refusal';
import { countRows } from '../run/context';
import type { Run } from '../run/result';
import type { Scratch } from './scratch';

/** Those of a table of rows whose lineage a run has, and what to tell of the trace. With none, it is refused. */
export async function withLineage(
  scratch: Scratch,
  run: Run,
  asked: string,
): Promise<{ rows: string; notices: string[] }> {
  const notices = run.traceNotices ?? [];
  const lacking = run.sampled ? await countRows(run.engine, `${asked} WHERE row_id < 0`) : 0;
  if (lacking === 0) return { rows: asked, notices };
  const rows = await scratch.store(`SELECT * FROM ${asked} WHERE row_id >= 0`);
  const traced = await countRows(run.engine, rows);
  const outside = 'in the sample whose lineage the run kept';
  if (traced === 0)
    throw new Refusal(
      'NOT_SAMPLED',
      [`${lacking === 1 ? 'This row is not' : 'None of these rows is'} ${outside}.`, ...notices].join(' '),
    );
  return {
    rows,
    notices: [
      ...notices,
      `Only ${traced} of these ${traced + lacking} rows can be traced. The others are not ${outside}.`,
    ],
  };
}
