/** Proves a stored run's ledger again, from its folder alone. */
import { Refusal } from '../../engine/refusal';
import { audit } from '../../run/audit';
import { contextOf, countRows } from '../../run/context';
import { ledgerOf } from '../../run/ledger';
import type { Discrepancy } from '../../run/result';
import { statusOf } from '../../run/status';
import { sha256Of } from '../../sources/bytes';
import { isHidden } from '../../sources/paths';
import { MOST_NAMED, linkedIds } from '../../sql/audit';
import { errorsTable, item } from '../../sql/tables';
import { storedLedger } from '../folder/ledger-file';
import { MANIFEST, readJson, type RunEntry } from '../folder/manifest';
import { restoreRuns, tablesOfEntry, type RestoredRun } from '../folder/restore';
import { loadOutput } from '../folder/results';
import { packingOf } from '../folder/storage';
import type { StoredRun } from '../folder/stored';
import { LINEAGE_FILE } from '../lineage/events';
import { auditRanges } from './ranges';
import { merge, type Verification } from './verification';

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

/** Compares the keys that each file names with those that its ids stand for. */
async function checkClaims({ manifest }: StoredRun, run: RestoredRun, found: Verification): Promise<void> {
  const source = item(run.inputs, 0).table;
  const errors = {
    path: 'errors',
    stored: errorsTable(run),
    query: `SELECT t.key AS source_key, e.record FROM ${errorsTable(run)} e JOIN ${source} t ON t.rowid = e.record`,
    claims: ['source_key', 'record'],
  };
  const tables = tablesOfEntry(run, run.entry, false)
    .filter((table) => !(manifest.adjoint_storage === 'COMPRESSED' && packingOf(table)))
    .filter((table) => !run.sampled || table.role === 'rows' || table.role === 'children')
    .map(({ path, query, claims = [] }) => ({
      path,
      query: run.sampled && claims.includes('row_id') ? `SELECT * FROM (${query}) s WHERE row_id >= 0` : query,
      claims,
      stored: run.loaded.get(path),
    }))
    .filter(({ path }) => Object.hasOwn(run.entry.tables, path));
  for (const { path, query, claims, stored } of [...(run.sampled ? [] : [errors]), ...tables].filter(
    (table) => table.claims.length > 0,
  )) {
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

/** The manifest has no hash of its own, but the events repeat what only it would otherwise say. */
async function agreesWithEvents({ store }: StoredRun, { folder, run_id, epoch, inputs }: RunEntry): Promise<boolean> {
  if (!(await store.stat(folder + LINEAGE_FILE))) return false;
  const text = new TextDecoder().decode(await store.read(folder + LINEAGE_FILE));
  const told: unknown[] = [run_id, epoch, ...inputs.flatMap(({ files }) => files.map(({ sha256 }) => sha256))];
  return told.every((value) => text.includes(JSON.stringify(value))) && (epoch !== null || /"epoch": ?null/.test(text));
}

/** Each record that a hop led to must be among those of its input. */
async function checkReached(run: RestoredRun, found: Verification): Promise<void> {
  for (const [input, { entity, table }] of run.inputs.entries()) {
    const ids = linkedIds(contextOf(run), input);
    const lost = `(SELECT DISTINCT id FROM (${ids}) i) r LEFT JOIN ${table} t ON t.rowid = r.id WHERE r.id IS NOT NULL AND t.rowid IS NULL`;
    const count = ids ? await countRows(run.engine, lost) : 0;
    if (count > 0)
      found.problems.push(`${count} of the records of ${entity} that the lineage leads to are not stored.`);
  }
}

async function checkRun(stored: StoredRun, run: RestoredRun, found: Verification): Promise<void> {
  const { engine, entry, plan } = run;
  const { manifest } = stored;
  const audited = run.sampled
    ? await auditRanges(stored, run)
    : await audit(engine, contextOf(run), run.inputs, { thorough: true });
  const ledger = (run.ledger = await ledgerOf(run, audited));
  const about = (problem: string): string => (entry.folder ? `In ${entry.mapping}: ${problem}` : problem);
  for (const kind of ['missing', 'extra', 'doubled'] as const) merge(found[kind], audited[kind]);
  found.problems.push(...audited.problems.map(about));
  Object.assign(found, { input_count: audited.inputCount, partition_counts: ledger.verification.partition_counts });
  await checkClaims(stored, run, found);
  await checkReached(run, found);
  if (!(await agreesWithEvents(stored, entry)))
    found.problems.push(about(`The id, the epoch or an input's hash in the manifest is not that in ${LINEAGE_FILE}.`));

  const written = await readJson(stored.store, `${entry.folder}ledger.json`).catch(() => undefined);
  if (JSON.stringify(written) !== JSON.stringify(storedLedger(ledger, manifest.lineage_mode, manifest.adjoint_storage)))
    found.problems.push(about('ledger.json is not the ledger that the lineage gives.'));
  const { status, errorRate } = statusOf(
    ledger,
    plan.execution,
    run.inputs.flatMap(({ upstream }) => upstream),
  );
  const told =
    JSON.stringify([entry.status, entry.error_rate, entry.mapping, entry.target, entry.output_rows, entry.metrics]) ===
    JSON.stringify([status, errorRate, plan.mapping, plan.target, audited.outputRows, ledger.steps]);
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
    manifest_sha256: await sha256Of(stored.store, MANIFEST, signal),
    upstream: stored.manifest.upstream.map(({ mapping }) => mapping),
    missing: none(),
    extra: none(),
    doubled: none(),
    altered_files: altered,
    problems: [],
  };
  try {
    for (const run of await restoreRuns(stored, { unchecked: true, signal })) await checkRun(stored, run, found);
  } catch (error) {
    // A table of another shape fails in the engine.
    if (signal?.aborted || (error instanceof Refusal && error.code === 'OUT_OF_MEMORY')) throw error;
    found.problems.push(
      `The ledger cannot be proved again: ${error instanceof Refusal ? error.message : `a table is not as cdme writes it (${String(error).split('\n')[0]}).`}`,
    );
  }
  found.balanced =
    found.missing.count + found.extra.count + found.doubled.count + altered.length + found.problems.length === 0;
  return found;
}
