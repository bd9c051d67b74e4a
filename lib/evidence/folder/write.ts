import type { Plan } from '../../compiler/plan';
import type { ProjectFiles } from '../../project/documents';
import type { BindingDocument } from '../../project/schema/binding';
import { PRODUCT_VERSION } from '../../project/version';
import { contextOf } from '../../run/context';
import type { Run } from '../../run/result';
import { allRuns } from '../../run/run';
import type { Progress } from '../../sources/source';
import { LINEAGE_FILE, lineageText, type Described } from '../lineage/events';
import { failureReport } from './failure-report';
import { storedLedger } from './ledger-file';
import { keepsLineage, MANIFEST, RUN_FORMAT, type Manifest, type RunEntry, type StoredFile } from './manifest';
import { keyRangeTables } from './key-ranges';
import { fileNames } from './names';
import type { RunSink } from './sink';
import { samplerOf } from './sample';
import { laidOut } from './storage';
import { storedTables } from './tables';

export interface WriteOptions {
  /** The YAML that ran. */
  files: ProjectFiles;
  /** The bindings that stood in for the project's. */
  bindings?: Record<string, BindingDocument>;
  project?: Manifest['project'];
  /** In place of the mapping's own `lineage_mode`. */
  mode?: Manifest['lineage_mode'];
  /** OpenLineage's. Default: cdme. */
  namespace?: string;
  later?: Described['later'];
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

const json = (value: unknown, indent = 2): string => `${JSON.stringify(value, null, indent)}\n`;

/** The plans that feed a plan are in their own runs' folders. */
const ownPlan = (plan: Plan): Plan => ({ ...plan, inputs: plan.inputs.map((input) => ({ ...input, upstream: [] })) });

function entryOf(
  run: Run,
  folders: Map<Run, string>,
  tables: RunEntry['tables'],
  bindings: WriteOptions['bindings'] = {},
): RunEntry {
  const { plan } = run;
  return {
    folder: folders.get(run) ?? '',
    run_id: run.id,
    mapping: plan.mapping,
    target: plan.target,
    epoch: run.epoch ?? null,
    status: run.status,
    reason: run.reason ?? null,
    error_rate: run.errorRate,
    started_at: run.startedAt,
    duration_ms: run.durationMs,
    output_rows: run.outputRows,
    notices: run.notices,
    metrics: run.ledger.steps.map((step) => ({ ...step })),
    inputs: run.inputs.map(({ entity, records, invalid, options, files, upstream }, index) => ({
      entity,
      records,
      invalid,
      binding: Object.hasOwn(bindings, entity) ? bindings[entity] : plan.inputs[index]?.entity.binding,
      options,
      files,
      upstream: upstream.map((each) => folders.get(each) ?? ''),
    })),
    tables,
  };
}

/** Gives the Parquet files of a run, or of one that fed it. */
function filesOf(last: Run, mode: Manifest['lineage_mode']): (run: Run) => { path: string; query: string }[] {
  const sample = mode === 'SAMPLED' ? samplerOf(last) : undefined;
  const inputs = allRuns(last).flatMap((run) => run.inputs);
  return (run) => {
    const context = contextOf(run);
    const all = storedTables(context, {
      runId: run.id,
      output: run.status !== 'FAILED',
      values: mode === 'FULL',
      produced: run.inputs.map((input) => input.upstream.length > 0),
      shared: run.inputs.map((own) => inputs.some((other) => other !== own && other.entity === own.entity)),
    });
    const kept =
      mode === 'KEY_DERIVABLE'
        ? all.filter(({ role }) => role === 'output' || role === 'errors')
        : (sample?.(run, all) ?? all);
    const ranges = keepsLineage({ lineage_mode: mode }) ? [] : keyRangeTables(context);
    return [...laidOut(context, kept, last.plan.execution.adjoint_storage), ...ranges];
  };
}

/** Writes a run's folder, with those of the runs that fed it inside. The manifest comes last. */
export async function writeRun(last: Run, sink: RunSink, options: WriteOptions): Promise<Manifest> {
  const { adjoint_storage } = last.plan.execution;
  const lineage_mode = options.mode ?? last.plan.execution.lineage_mode;
  const upstream = allRuns(last).slice(0, -1);
  const names = fileNames(upstream.map(({ plan }) => plan.mapping));
  const folders = new Map(upstream.map((run, index) => [run, `upstream/${names[index]}/`]));
  const files: StoredFile[] = [];
  const tablesOf = filesOf(last, lineage_mode);
  const text = async (path: string, content: string): Promise<StoredFile> => {
    const file = await sink.file(path, new TextEncoder().encode(content));
    files.push(file);
    return file;
  };

  async function write(run: Run): Promise<RunEntry> {
    const folder = folders.get(run) ?? '';
    const stored = tablesOf(run);
    const tables: RunEntry['tables'] = {};
    for (const [index, { path, query }] of stored.entries()) {
      options.signal?.throwIfAborted();
      options.onProgress?.({ label: `Writing ${folder}${path}`, fraction: index / stored.length });
      const written = await sink.table(folder + path, query);
      tables[path] = written.map((file) => file.path);
      files.push(...written);
    }
    await text(`${folder}plan.json`, json(ownPlan(run.plan), 0));
    const ledgerFile = await text(
      `${folder}ledger.json`,
      json(storedLedger(run.ledger, lineage_mode, adjoint_storage)),
    );
    if (!run.ledger.verification.accounting_balanced)
      await text(`${folder}ACCOUNTING_FAILURE.txt`, failureReport(run.ledger));
    const entry = entryOf(run, folders, tables, options.bindings);
    const { namespace = 'cdme', later } = options;
    await text(
      folder + LINEAGE_FILE,
      await lineageText({ entry, plan: run.plan, ledger: run.ledger, ledgerFile, namespace, later }),
    );
    return entry;
  }

  const entries: RunEntry[] = [];
  for (const run of upstream) entries.push(await write(run));
  const own = await write(last);
  // A registry may lie outside the project's folder, but its copy must lie inside this one.
  for (const [path, content] of Object.entries(options.files))
    await text(`project/${path.replace(/(?<=^|\/)\.\.(?=\/)|:/g, '__')}`, content);
  const about = {
    format_version: RUN_FORMAT,
    product_version: PRODUCT_VERSION,
    engine: last.engine.name,
    lineage_mode,
    adjoint_storage,
  } as const;
  const manifest: Manifest = { ...about, ...own, project: options.project, upstream: entries, files };
  await sink.file(MANIFEST, new TextEncoder().encode(json(manifest)));
  return manifest;
}
