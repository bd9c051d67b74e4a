/** Makes a stored run's tables again, so that it can be traced, compared and verified like one that has just run. */
import { STRING } from '../../expression/types';
import { contextOf, execute, freshName } from '../../run/context';
import { checkRecordsOnce } from '../../run/inputs';
import type { Ledger, Run, RunInput } from '../../run/result';
import { allOf, column, columns, unionAll } from '../../sql/clauses';
import { nullOf } from '../../sql/expression';
import { attributeColumn } from '../../sql/records';
import { childrenTable, errorsTable, item, lastStage, madeTable, rowsTable, typeOf } from '../../sql/tables';
import { reread, type Rereading } from './derive';
import { entriesOf, keepsLineage, type RunEntry } from './manifest';
import { loadOutput } from './results';
import { noRowsOf, untracedRows } from './untraced';
import { readBack } from './storage';
import { loadTable, readLedger, readPlan, storeQuery, type StoredRun } from './stored';
import { madeColumns, outputLinks, storedTables, type StoredTable } from './tables';

export interface RestoreOptions extends Rereading {
  /** Take the tables as they are, even where their hashes do not match, and do not read the ledger: for verifying. */
  unchecked?: boolean;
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
    const origin = upstream.length > 0 ? undefined : JSON.stringify([entity, files]);
    const known = { entity, records, invalid, files, options, upstream, origin };
    const full = this.stored.manifest.lineage_mode === 'FULL';
    const again = upstream.length > 0 || full ? undefined : await reread(run.entry, run.plan, index, this.options);
    if (typeof again === 'object') {
      const { table } = await checkRecordsOnce(run.engine, item(run.plan.inputs, index).entity, again.table);
      return { ...known, table, hasValues: true };
    }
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
      parts.map(({ path, rows: which, slots: own, repeated }) => {
        const values = slots.map((slot) =>
          own.includes(slot) ? column(slot) : `${nullOf(dialect, typeOf(run, slot))} AS ${column(slot)}`,
        );
        const detail = which === 'failed' ? 'detail' : `${nullOf(dialect, STRING)} AS detail`;
        return `SELECT ${repeated ? 'DISTINCT ' : ''}${['row_id AS rowid', 'fate', detail, ...values].join(', ')} FROM ${run.loaded.get(path)}`;
      }),
    );
    const lacking = last
      ? plan.columns
          .map((each, index) => ({ ...each, index }))
          .filter(({ slot }, at, all) => !slots.includes(slot) && all.findIndex((each) => each.slot === slot) === at)
      : [];
    const partly = last && run.sampled && entry === this.stored.manifest;
    const output =
      entry.status === 'FAILED' || (lacking.length === 0 && !partly)
        ? undefined
        : await loadOutput(this.stored, entry, plan, this.options.unchecked);
    const all = [...slots, ...lacking.map(({ slot }) => slot)];
    const others = partly && output ? [untracedRows(this.stored, plan, output, all)] : [];
    if (lacking.length === 0) return void (await this.view(rowsTable(run, stage), unionAll([rows, ...others])));
    const values = lacking.map(
      ({ slot, type, index }) => `${output?.values[index] ?? nullOf(dialect, type)} AS ${column(slot)}`,
    );
    const on = allOf(
      plan.key.map((index) => `r.${column(item(plan.columns, index).slot)} IS NOT DISTINCT FROM o.c${index}`),
    );
    const joined = `SELECT r.*, ${values.join(', ')} FROM (SELECT * FROM (${rows}) u WHERE fate = 0) r${output ? ` LEFT JOIN ${output.from} ON ${on}` : ''}`;
    const left = `SELECT *, ${lacking.map(({ type }) => nullOf(dialect, type)).join(', ')} FROM (${rows}) u WHERE fate <> 0`;
    await this.view(rowsTable(run, stage), unionAll([joined, left, ...others]));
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
      sampled: !keepsLineage(stored.manifest),
      entry,
      loaded: new Map(),
    };
    const tables = tablesOfEntry(run, entry, false);
    const loadFile = (path: string): Promise<string> => loadTable(stored, entry, path, options.unchecked);
    const load = async (table: StoredTable): Promise<string> => {
      options.signal?.throwIfAborted();
      const query =
        run.sampled && !Object.hasOwn(entry.tables, table.path)
          ? noRowsOf(run, table)
          : await readBack(contextOf(run), tables, table, stored.manifest.adjoint_storage, loadFile);
      const name = query === undefined ? await loadFile(table.path) : await storeQuery(stored, query);
      run.loaded.set(table.path, name);
      return name;
    };
    for (const table of tables) {
      if (table.role === 'input') run.inputs[table.input] = await this.input(run, table.input, () => load(table));
      if (table.role === 'rows' || (table.role === 'links' && options.unchecked && !run.sampled)) await load(table);
      if (table.role === 'errors') await this.view(errorsTable(run), `SELECT * FROM ${await load(table)}`);
      if (table.role === 'made')
        await this.view(
          madeTable(run, table.stage),
          `SELECT ${madeColumns(run, table.stage).join(', ').replace('rowid', 'row_id AS rowid')} FROM ${await load(table)}`,
        );
      if (table.role === 'children') {
        await this.view(
          childrenTable(run, table.stage),
          `SELECT row_id AS rowid, fate, ${columns(table.slots).join(', ')} FROM ${await load(table)}`,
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
  for (const entry of entriesOf(stored.manifest)) await restorer.restore(entry);
  return [...restorer.runs.values()];
}
