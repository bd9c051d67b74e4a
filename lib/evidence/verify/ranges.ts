/** The audit of a folder that keeps ranges of records, and the lineage of a sample at most. */
import { pointOf } from '../../compiler/fates';
import type { Audit } from '../../run/audit';
import { contextOf, countRows, numberFrom } from '../../run/context';
import { isError, total } from '../../run/metrics';
import type { Discrepancy } from '../../run/result';
import { miscountedQuery, MOST_NAMED, linkedIds, rowIdentity } from '../../sql/audit';
import { column, columns, unionAll } from '../../sql/clauses';
import { errorsTable, item, rowsTable, stageAt } from '../../sql/tables';
import { FATE_PACKING, FATE_RANGES, INPUT_PACKING, INPUT_RANGES } from '../folder/key-ranges';
import { unpacked, type Packing } from '../folder/ranges';
import type { RestoredRun } from '../folder/restore';
import { loadTable, readLedger, storeQuery, type StoredRun } from '../folder/stored';

/** Queries of the `record`s of the sample that its lineage has lost, has twice, or should not have. */
function sampleGaps(run: RestoredRun): Record<'missing' | 'extra' | 'doubled', string> {
  const chain = stageAt(run, 0);
  const id = column(chain.id);
  const rows = `(SELECT * FROM ${rowsTable(run, 0)} WHERE rowid >= 0) r`;
  const { table } = item(run.inputs, 0);
  const used = unionAll([`SELECT ${id} AS id FROM ${rows}`, linkedIds(contextOf(run), 0) ?? []].flat());
  return {
    missing: `SELECT t.rowid AS record FROM ${table} t LEFT JOIN (${used}) u ON u.id = t.rowid WHERE u.id IS NULL`,
    extra: `SELECT r.${id} AS record FROM ${rows} LEFT JOIN ${table} t ON t.rowid = r.${id} WHERE t.rowid IS NULL`,
    doubled: `SELECT ${id} AS record FROM ${rows} GROUP BY ${columns(rowIdentity(chain)).join(', ')} HAVING count(*) > 1`,
  };
}

export async function auditRanges(stored: StoredRun, run: RestoredRun): Promise<Audit> {
  const { engine, entry, plan } = run;
  const file = (path: string): Promise<string> => loadTable(stored, entry, path, true);
  const records = (table: string, packing: Packing): Promise<string> =>
    storeQuery(stored, unpacked(engine.dialect, table, packing));
  const ranges = await file(INPUT_RANGES);
  const [input, fates] = [await records(ranges, INPUT_PACKING), await records(await file(FATE_RANGES), FATE_PACKING)];
  const errors = errorsTable(run);

  // Other records are known only by their position.
  const keys = unionAll([
    `SELECT first_record AS record, first_key AS key FROM ${ranges}`,
    `SELECT first_record + length - 1, last_key FROM ${ranges}`,
    `SELECT record, source_key FROM ${errors}`,
    `SELECT rowid, key FROM ${item(run.inputs, 0).table}`,
  ]);
  async function named(...queries: string[]): Promise<Discrepancy> {
    const found = `(SELECT DISTINCT record FROM (${unionAll(queries)}) u) f`;
    const rows = await engine.query(
      `SELECT f.record, min(k.key) AS key FROM ${found} LEFT JOIN (${keys}) k ON k.record = f.record GROUP BY f.record ORDER BY f.record LIMIT ${MOST_NAMED}`,
    );
    const count = rows.length < MOST_NAMED ? rows.length : await countRows(engine, found);
    return { count, keys: rows.map(({ key, record }) => String(key ?? `#${Number(record) + 1}`)) };
  }
  const lacking = (from: string, other: string): string =>
    `SELECT a.record FROM ${from} a LEFT JOIN ${other} b ON b.record = a.record WHERE b.record IS NULL`;
  const twice = (table: string): string => `SELECT record FROM ${table} GROUP BY record HAVING count(*) > 1`;
  const withErrors = (condition: string): string =>
    `SELECT f.record FROM ${fates} f LEFT JOIN (SELECT record, count(*) AS n FROM ${errors} GROUP BY record) e ON e.record = f.record WHERE ${condition}`;
  const sample = sampleGaps(run);

  const flags = 'verdict, passed, failed, filtered';
  const tally = (await engine.query(`SELECT ${flags}, count(*) AS n FROM ${fates} GROUP BY ${flags}`)).map((row) => ({
    verdict: Number(row.verdict),
    passed: Number(row.passed),
    failed: Number(row.failed),
    filtered: Number(row.filtered),
    n: Number(row.n),
  }));
  const decided = (step: number, failed: boolean): number =>
    total(tally.filter(({ verdict }) => plan.points[pointOf(verdict)]?.step === step && isError(verdict) === failed));

  const problems: string[] = [];
  for (const [stage, { boundary }] of plan.stages.entries()) {
    const query = miscountedQuery(contextOf(run), stage);
    if (query && (await numberFrom(engine, query)) > 0)
      problems.push(
        `A sampled row of "${plan.steps[boundary?.step ?? 0]?.name}" has other members than it was made of.`,
      );
  }
  // How many rows each step had cannot be told from ranges of records.
  const { steps, entities } = await readLedger(stored, entry);
  return {
    inputCount: await countRows(engine, input),
    outputRows: steps.at(-1)?.rows_out ?? 0,
    errorRecords: await countRows(engine, errors),
    tally,
    steps: steps.map((step, at) => ({
      ...step,
      records_filtered: decided(at, false),
      records_failed: decided(at, true),
    })),
    entities,
    missing: await named(lacking(input, fates), withErrors('COALESCE(e.n, 0) < f.errors'), sample.missing),
    extra: await named(
      lacking(fates, input),
      lacking(errors, input),
      withErrors('f.errors = 0 AND e.n > 0'),
      sample.extra,
    ),
    doubled: await named(twice(fates), twice(input), withErrors('f.errors > 0 AND e.n > f.errors'), sample.doubled),
    problems,
  };
}
