/** Makes a stored run's tables again, so that it can be traced, compared and verified like one that has just run. */
import type { Plan } from '../../compiler/plan';
import { Refusal } from '../../engine/refusal';
import { STRING } from '../../expression/types';
import { contextOf, execute, freshName } from '../../run/context';
import { checkRecordsOnce } from '../../run/inputs';
import type { Ledger, Run, RunInput } from '../../run/result';
import { requestFor } from '../../run/run';
import type { SourceLoader } from '../../sources/source';
import { allOf, column, columns, unionAll } from '../../sql/clauses';
import { nullOf } from '../../sql/expression';
import { attributeColumn } from '../../sql/records';
import { lineageOf } from '../../sql/replay';
import { childrenTable, errorsTable, item, lastStage, madeTable, rowsTable, typeOf } from '../../sql/tables';
import type { RunEntry } from './manifest';
import { loadOutput } from './results';
import { loadTable, readLedger, readPlan, type StoredRun } from './stored';
import { madeColumns, outputLinks, storedTables, type StoredTable } from './tables';

export interface RestoreOptions {
  /** Reads the input files again, for their values. Without it, a run that kept only keys has only those. */
  loader?: SourceLoader;
  /** Take the tables as they are, even where their hashes do not match, and do not read the ledger: for verifying. */
  unchecked?: boolean;
  signal?: AbortSignal;
}

/** A restored run, with the table that each of its stored ones was loaded into. */
export type RestoredRun = Run & { entry: RunEntry; loaded: Map<string, string> };

export const tablesOfEntry = (
  run: Pick<Run, 'engine' | 'plan' | 'prefix' | 'inputs' | 'epoch'>,
  entry: RunEntry,
  values: boolean,
): StoredTable[] =>
  storedTables(contextOf(run), {
    runId: entry.run_id,
    output: entry.status !== 'FAILED',
    values,
    produced: entry.inputs.map(({ upstream }) => upstream.length > 0),
  });

/** An input as the run read it, if its files are still the same. Otherwise, why not. */
async function reread(
  stored: StoredRun,
  entry: RunEntry,
  plan: Plan,
  index: number,
  { loader, signal }: RestoreOptions,
): Promise<string | { table: string }> {
  const { entity, binding, files } = item(entry.inputs, index);
  const input = item(plan.inputs, index);
  const request =
    binding &&
    requestFor(plan, index, input, { epoch: entry.epoch ?? undefined, bindings: { [entity]: binding }, signal });
  if (!loader || !request) return 'its files are not at hand';
  try {
    const loaded = await loader.load(request);
    const same =
      loaded.files.length === files.length &&
      loaded.files.every(({ sha256, records }, at) => sha256 === files[at]?.sha256 && records === files[at]?.records);
    return same
      ? await checkRecordsOnce(stored.engine, input.entity, loaded.table)
      : `${binding?.physical.location} has changed since the run`;
  } catch (error) {
    if (error instanceof Refusal) return `its files cannot be read as they were (${error.message})`;
    throw error;
  }
}

/** The records of an input that mappings made: their keys as stored, and their values from those runs' outputs. */
function producedRecords(run: Pick<Run, 'engine' | 'plan'>, index: number, keys: string, upstream: Run[]): string {
  const { dialect } = run.engine;
  const parts = upstream.map((from, producer) => {
    const values = item(run.plan.inputs, index).entity.attributes.map(({ name, type }, at) => {
      const slot = from.plan.columns.find((each) => each.name === name)?.slot ?? -1;
      return `TRY_CAST(o.${column(slot)} AS ${dialect.type(type)}) AS ${attributeColumn(at)}`;
    });
    const rest = [
      ...values,
      'CAST(NULL AS SMALLINT) AS unread',
      `${nullOf(dialect, { kind: 'Array', element: STRING })} AS raw`,
    ];
    return `SELECT k.*, ${rest.join(', ')} FROM (${keys}) k LEFT JOIN ${rowsTable(from, lastStage(from))} o ON o.rowid = k.origin WHERE k.producer = ${producer}`;
  });
  return unionAll(parts);
}

class Restorer {
  readonly runs = new Map<string, RestoredRun>();

  constructor(
    private readonly stored: StoredRun,
    private readonly options: RestoreOptions,
  ) {}

  private async view(name: string, query: string): Promise<string> {
    const { engine, cleanup } = this.stored;
    cleanup.push(engine.dialect.drop(name, 'view'));
    await execute(engine, [engine.dialect.view(name, query)]);
    return name;
  }

  private async input(run: RestoredRun, index: number, load: () => Promise<string>): Promise<RunInput> {
    const { entity, records, invalid, files, options, upstream: folders } = item(run.entry.inputs, index);
    const upstream = folders.flatMap((folder) => this.runs.get(folder) ?? []);
    const known = { entity, records, invalid, files, options, upstream };
    const full = this.stored.manifest.lineage_mode === 'FULL';
    const again =
      upstream.length > 0 || full ? undefined : await reread(this.stored, run.entry, run.plan, index, this.options);
    if (typeof again === 'object') return { ...known, table: again.table, hasValues: true };
    if (again) run.traceNotices?.push(`Only the keys of ${entity} are shown: ${again}.`);
    const keys = `SELECT record AS rowid, source_key AS key, * FROM ${await load()}`;
    const table = await this.view(
      freshName(entity),
      upstream.length > 0 ? producedRecords(run, index, keys, upstream) : keys,
    );
    return { ...known, table, hasValues: !again && upstream.every(({ status }) => status !== 'FAILED') };
  }

  /** A stage's rows, from the files of those that went on, were filtered and failed. */
  private async stage(run: RestoredRun, stage: number, parts: (StoredTable & { role: 'rows' })[]): Promise<void> {
    const { dialect } = run.engine;
    const { plan, entry } = run;
    const last = stage === lastStage(run);
    const slots = [...new Set([...parts.flatMap((part) => part.slots), ...(last ? outputLinks(run) : [])])];
    const rows = unionAll(
      parts.map(({ path, slots: own, repeated }) => {
        const values = slots.map((slot) =>
          own.includes(slot) ? column(slot) : `${nullOf(dialect, typeOf(run, slot))} AS ${column(slot)}`,
        );
        const detail = path.includes('/failed_rows/') ? 'detail' : `${nullOf(dialect, STRING)} AS detail`;
        return `SELECT ${repeated ? 'DISTINCT ' : ''}${['row_id AS rowid', 'fate', detail, ...values].join(', ')} FROM ${run.loaded.get(path)}`;
      }),
    );
    const lacking = last
      ? plan.columns
          .map((each, index) => ({ ...each, index }))
          .filter(({ slot }, at, all) => !slots.includes(slot) && all.findIndex((each) => each.slot === slot) === at)
      : [];
    if (lacking.length === 0) return void (await this.view(rowsTable(run, stage), rows));
    const output =
      entry.status === 'FAILED' ? undefined : await loadOutput(this.stored, entry, plan, this.options.unchecked);
    const values = lacking.map(
      ({ slot, type, index }) => `${output?.values[index] ?? nullOf(dialect, type)} AS ${column(slot)}`,
    );
    const on = allOf(
      plan.key.map((index) => `r.${column(item(plan.columns, index).slot)} IS NOT DISTINCT FROM o.c${index}`),
    );
    const joined = `SELECT r.*, ${values.join(', ')} FROM (SELECT * FROM (${rows}) u WHERE fate = 0) r${output ? ` LEFT JOIN ${output.from} ON ${on}` : ''}`;
    const left = `SELECT *, ${lacking.map(({ type }) => nullOf(dialect, type)).join(', ')} FROM (${rows}) u WHERE fate <> 0`;
    await this.view(rowsTable(run, stage), unionAll([joined, left]));
  }

  async restore(entry: RunEntry): Promise<RestoredRun> {
    const { stored, options } = this;
    const plan = await readPlan(stored, entry);
    const run: RestoredRun = {
      id: entry.run_id,
      engine: stored.engine,
      plan,
      epoch: entry.epoch ?? undefined,
      startedAt: entry.started_at,
      durationMs: entry.duration_ms,
      status: entry.status,
      reason: entry.reason ?? undefined,
      errorRate: entry.error_rate,
      outputRows: entry.output_rows,
      // Whoever asks for the tables unchecked works the ledger out anew.
      ledger: options.unchecked ? ({} as Ledger) : await readLedger(stored, entry),
      inputs: entry.inputs.map((input) => ({ ...input, table: '', hasValues: false, upstream: [] })),
      prefix: `${freshName('run')}_`,
      notices: entry.notices,
      traceNotices: [...this.runs.values()].flatMap((each) => each.traceNotices ?? []),
      entry,
      loaded: new Map(),
    };
    const tables = tablesOfEntry(run, entry, false);
    const load = async ({ path }: StoredTable): Promise<string> => {
      options.signal?.throwIfAborted();
      const table = await loadTable(stored, entry, path, options.unchecked);
      run.loaded.set(path, table);
      return table;
    };
    for (const table of tables) {
      if (table.role === 'input') run.inputs[table.input] = await this.input(run, table.input, () => load(table));
      if (table.role === 'rows' || (table.role === 'links' && options.unchecked)) await load(table);
      if (table.role === 'errors') await this.view(errorsTable(run), `SELECT * FROM ${await load(table)}`);
      if (table.role === 'made')
        await this.view(
          madeTable(run, table.stage),
          `SELECT ${madeColumns(run, table.stage).join(', ').replace('rowid', 'row_id AS rowid')} FROM ${await load(table)}`,
        );
      if (table.role === 'children') {
        await this.view(
          childrenTable(run, table.stage),
          `SELECT row_id AS rowid, fate, ${columns(lineageOf(run, { stage: table.stage, children: true })).join(', ')} FROM ${await load(table)}`,
        );
      }
    }
    for (const stage of plan.stages.keys())
      await this.stage(
        run,
        stage,
        tables.filter((table) => table.role === 'rows').filter((table) => table.stage === stage),
      );
    run.traceNotices = [...new Set(run.traceNotices)];
    this.runs.set(entry.folder, run);
    return run;
  }
}

/** The stored run, last, after those that fed it. Their tables stay until `closeStored`. */
export async function restoreRuns(stored: StoredRun, options: RestoreOptions = {}): Promise<RestoredRun[]> {
  const restorer = new Restorer(stored, options);
  for (const entry of [...stored.manifest.upstream, stored.manifest]) await restorer.restore(entry);
  return [...restorer.runs.values()];
}

export async function restoreRun(stored: StoredRun, options: RestoreOptions = {}): Promise<Run> {
  return item((await restoreRuns(stored, options)).reverse(), 0);
}
