/** Proves a stored run's ledger again, from its folder alone. */
import { Refusal } from '../engine/refusal';
import { audit } from '../run/audit';
import { contextOf, countRows } from '../run/context';
import { ledgerOf } from '../run/ledger';
import type { Discrepancy, Ledger } from '../run/result';
import { statusOf } from '../run/status';
import { sha256Of } from '../sources/bytes';
import { isHidden } from '../sources/paths';
import { MOST_NAMED } from '../sql/audit';
import { errorsTable, item } from '../sql/tables';
import { MANIFEST, readJson } from './folder/manifest';
import { restoreRuns, tablesOfEntry, type RestoredRun } from './folder/restore';
import { loadOutput } from './folder/results';
import type { StoredRun } from './folder/stored';

export interface Verification {
  /** Whether every record is accounted for and every file is as the run wrote it. */
  balanced: boolean;
  run_id: string;
  input_count?: number;
  partition_counts?: Ledger['verification']['partition_counts'];
  missing: Discrepancy;
  extra: Discrepancy;
  doubled: Discrepancy;
  altered_files: { path: string; problem: 'missing' | 'changed' | 'added' }[];
  /** What else is wrong, a sentence each. */
  problems: string[];
}

async function alteredFiles(
  { store, manifest }: StoredRun,
  signal?: AbortSignal,
): Promise<Verification['altered_files']> {
  const altered: Verification['altered_files'] = [];
  for (const { path, sha256 } of manifest.files) {
    if ((await store.stat(path))?.kind !== 'file') altered.push({ path, problem: 'missing' });
    else if ((await sha256Of(store, path, signal)) !== sha256) altered.push({ path, problem: 'changed' });
  }
  const listed = new Set([MANIFEST, ...manifest.files.map(({ path }) => path)]);
  const added = (await store.list('')).filter((path) => !listed.has(path) && !isHidden(path));
  return [...altered, ...added.map((path) => ({ path, problem: 'added' as const }))];
}

function merge(into: Discrepancy, { count, keys }: Discrepancy): void {
  const fresh = keys.filter((key) => !into.keys.includes(key));
  into.count += count - (keys.length - fresh.length);
  into.keys = [...into.keys, ...fresh].slice(0, MOST_NAMED);
}

/** Compares the keys that each file names with those that its ids stand for. */
async function checkClaims(run: RestoredRun, found: Verification): Promise<void> {
  const source = item(run.inputs, 0).table;
  const errors = {
    path: 'errors',
    stored: errorsTable(run),
    query: `SELECT t.key AS source_key, e.record FROM ${errorsTable(run)} e JOIN ${source} t ON t.rowid = e.record`,
    claims: ['source_key', 'record'],
  };
  const tables = tablesOfEntry(run, run.entry, false).map(({ path, query, claims = [] }) => ({
    path,
    query,
    claims,
    stored: run.loaded.get(path),
  }));
  for (const { path, query, claims, stored } of [errors, ...tables].filter((table) => table.claims.length > 0)) {
    const [key, list] = [
      claims.includes('child_key') ? "COALESCE(parent_key, '') || ' > ' || child_key" : 'source_key',
      claims.join(', '),
    ];
    const gaps = `SELECT ${key} AS key, sum(n) AS excess FROM (SELECT ${list}, 1 AS n FROM ${stored} UNION ALL SELECT ${list}, -1 FROM (${query}) q) u GROUP BY ${list} HAVING sum(n) <> 0`;
    const rows = await run.engine.query(
      `SELECT key, excess < 0 AS lacking, key IN (SELECT key FROM ${source}) AS known FROM (${gaps}) g ORDER BY key LIMIT ${3 * MOST_NAMED}`,
    );
    if (rows.length > 0)
      found.problems.push(`${run.entry.folder}${path} names other keys than those of the records that it is of.`);
    for (const { key: named, lacking, known } of rows.filter((row) => row.key !== null))
      merge(lacking ? found.missing : known ? found.doubled : found.extra, { count: 1, keys: [String(named)] });
  }
}

async function checkRun(stored: StoredRun, run: RestoredRun, found: Verification): Promise<void> {
  const { engine, entry, plan } = run;
  const audited = await audit(engine, contextOf(run), run.inputs, { thorough: true });
  const ledger = (run.ledger = await ledgerOf(run, audited));
  const about = (problem: string): string => (entry.folder ? `In ${entry.mapping}: ${problem}` : problem);
  for (const kind of ['missing', 'extra', 'doubled'] as const) merge(found[kind], audited[kind]);
  found.problems.push(...audited.problems.map(about));
  Object.assign(found, { input_count: audited.inputCount, partition_counts: ledger.verification.partition_counts });
  await checkClaims(run, found);

  const written = await readJson(stored.store, `${entry.folder}ledger.json`).catch(() => undefined);
  if (JSON.stringify(written) !== JSON.stringify(ledger))
    found.problems.push(about('ledger.json is not the ledger that the lineage gives.'));
  const { status } = statusOf(
    ledger,
    plan.execution,
    run.inputs.flatMap(({ upstream }) => upstream),
  );
  const told =
    JSON.stringify([entry.status, entry.output_rows, entry.metrics]) ===
    JSON.stringify([status, audited.outputRows, ledger.steps]);
  if (!told)
    found.problems.push(about('The status or the metrics in the manifest are not those that the lineage gives.'));
  const rows =
    entry.status === 'FAILED'
      ? audited.outputRows
      : await countRows(engine, (await loadOutput(stored, entry, plan, true)).from);
  if (rows !== audited.outputRows)
    found.problems.push(about(`The output has ${rows} rows, and the lineage ${audited.outputRows}.`));
}

export async function verifyRun(stored: StoredRun, signal?: AbortSignal): Promise<Verification> {
  const none = (): Discrepancy => ({ count: 0, keys: [] });
  const altered = await alteredFiles(stored, signal);
  const found: Verification = {
    balanced: false,
    run_id: stored.manifest.run_id,
    missing: none(),
    extra: none(),
    doubled: none(),
    altered_files: altered,
    problems: [],
  };
  try {
    for (const run of await restoreRuns(stored, { unchecked: true, signal })) await checkRun(stored, run, found);
  } catch (error) {
    // A table of another shape fails in the engine. With every file as it was written, that would be our own fault.
    if (signal?.aborted || (!(error instanceof Refusal) && altered.length === 0)) throw error;
    found.problems.push(
      `The ledger cannot be proved again: ${error instanceof Refusal ? error.message : 'an altered table no longer has its columns.'}`,
    );
  }
  found.balanced =
    found.missing.count + found.extra.count + found.doubled.count + altered.length + found.problems.length === 0;
  return found;
}
