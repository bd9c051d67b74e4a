// What `import ... from 'cdme-studio'` gives.
import { problemsOf } from '../cli/diagnostics';
import type { Problem } from '../cli/problem';
import { projectRoot, readProjectFolder } from '../cli/project-folder';
import { compile } from '../compiler/compile';
import type { LocalEngine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { loadProject } from '../project/load';
import type { Run as InnerRun } from '../run/result';
import { runMapping } from '../run/run';
import { diskStore } from '../sources/disk-store';
import { createLoader } from '../sources/loader';
import { entityOf } from '../trace/record-views';
import { traceOutput, type TracedSource } from '../trace/trace';
import { countOf, readPage, readRows, type View } from '../trace/view';
import { errorsView, outputView } from '../trace/views';
import { rowsWhere } from '../trace/where';
import type { Project, Row, Run, RunOptions, SourceRecord, Trace, TraceOptions } from './types';

export { Refusal } from '../engine/refusal';
export type { Problem } from '../cli/problem';
export type { Project, Row, Run, RunOptions, SourceRecord, Trace, TraceOptions, Value } from './types';

const openRuns = new WeakMap<Run, InnerRun>();

function innerOf(run: Run): InnerRun {
  const inner = openRuns.get(run);
  if (inner) return inner;
  throw new Refusal('RUN_CLOSED', 'The run is closed, and its rows are gone.');
}

/** Reads the documents of the project in a folder. */
export async function load(folder: string): Promise<Project> {
  return { folder: projectRoot(folder), files: await readProjectFolder(folder) };
}

/** Every problem in a project's documents. It reads no data. */
export function check({ files }: Project): Problem[] {
  return problemsOf(compile(loadProject(files)).diagnostics, files);
}

async function openEngine(name: string): Promise<LocalEngine> {
  if (name === 'duckdb') return (await import('../engine/native')).openNativeEngine();
  if (name === 'wasm') return (await import('../engine/wasm-node')).openWasmEngine();
  throw new Refusal('INVALID_OPTION', `The API has no engine "${name}". It has duckdb and wasm.`);
}

function publicRun(inner: InnerRun): Run {
  const { id, status, reason, notices, engine } = inner;
  const { accounting_balanced, input_count, partition_counts } = inner.ledger.verification;
  async function* rows(view: (inner: InnerRun) => View): AsyncIterable<Row> {
    for await (const page of readRows(view(innerOf(finished)))) yield* page;
  }
  const finished: Run = {
    id,
    status,
    reason,
    notices,
    ledger: {
      balanced: accounting_balanced,
      records: input_count,
      partitions: { AGGREGATED: 0, PASS_THROUGH: 0, FILTERED: 0, ERROR: 0, ...partition_counts },
    },
    output() {
      if (status === 'FAILED') throw new Refusal('RUN_FAILED', `The run failed, so it has no output. ${reason}`);
      return rows(outputView);
    },
    errors: () => rows(errorsView),
    close: async () => (openRuns.delete(finished) ? engine.close() : undefined),
  };
  openRuns.set(finished, inner);
  return finished;
}

/** Runs a mapping, after those that feed it, and proves its ledger. It writes no run folder. Close the run when done. */
export async function run(project: Project, mapping: string, options: RunOptions = {}): Promise<Run> {
  const compilation = compile(loadProject(project.files));
  const { epoch, signal, onProgress } = options;
  const engine = await openEngine(options.engine ?? 'duckdb');
  try {
    const loader = createLoader(engine, diskStore(project.folder));
    return publicRun(await runMapping({ compilation, mapping, engine, loader, epoch, signal, onProgress }));
  } catch (error) {
    await engine.close();
    throw error;
  }
}

async function recordsOf({ run, input, view }: TracedSource): Promise<SourceRecord[]> {
  // By position, since an attribute may be called `key` or `file` too.
  const { attributes } = entityOf(run, input);
  const { rows } = await readPage(view, { offset: 0, limit: await countOf(view) });
  return rows.map(({ values: [key, file, record, ...rest] }) => ({
    key: String(key),
    file: String(file),
    record: Number(record),
    values: Object.fromEntries(attributes.map(({ name }, at) => [name, rest.at(at - attributes.length) ?? null])),
  }));
}

/** The source records behind some of a run's output rows, or behind one column of them. */
export async function trace(run: Run, { where = {}, column }: TraceOptions = {}): Promise<Trace> {
  const inner = innerOf(run);
  const conditions = Object.entries(where).map(([name, value]): [string, string | null] => [
    name,
    value === null ? null : String(value),
  ]);
  const traced = await traceOutput(inner, {
    rows: rowsWhere(inner, conditions),
    columns: column === undefined ? undefined : [column],
  });
  try {
    const sources = new Map<string, SourceRecord[]>();
    for (const source of traced.sources) {
      sources.set(source.entity, (sources.get(source.entity) ?? []).concat(await recordsOf(source)));
    }
    const matches = (await traced.recompute())?.matches === true;
    return { rows: traced.rows, sources: Object.fromEntries(sources), matches };
  } finally {
    await traced.release();
  }
}
