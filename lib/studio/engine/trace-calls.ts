import type { Value } from '../../engine/engine';
import { numberFrom } from '../../run/context';
import type { Page } from '../../run/result';
import { item } from '../../sql/tables';
import { fateOf, searchKeys } from '../../trace/fate';
import { entityOf, RECORD_COLUMNS } from '../../trace/record-views';
import { countOf, readPage } from '../../trace/view';
import { outputView } from '../../trace/views';
import { rowsWhere } from '../../trace/where';
import { runOf, type EngineContext } from './context';
import { traceOf, trimTraces, type Cells } from './traces';

export interface SourceSummary {
  entity: string;
  run: string;
  input: number;
  records: number;
  /** Whether mappings made these records. */
  produced: boolean;
  /** The attributes that the cells are computed from. */
  attributes: string[];
  /** Indexes of columns in its view: the contribution's, if it has one, and those of `attributes`. */
  contribution?: number;
  attributeColumns: number[];
  /** The first source comes with its first rows, which are what a click is waiting for. */
  firstPage?: Page;
}

export interface StepSummary {
  run: string;
  mapping: string;
  step: string;
  /** The fields there that the cells are computed from. */
  fields: string[];
}

export interface TraceSummary {
  rows: number;
  sources: SourceSummary[];
  steps: StepSummary[];
  notices: string[];
}

/** As many as a grid asks for at a time. */
const FIRST_ROWS = 200;

export async function traceCells(context: EngineContext, run: string, cells: Cells): Promise<TraceSummary> {
  const { rows, sources, steps, notices } = await traceOf(runOf(context, run), cells);
  const summaries: SourceSummary[] = [];
  for (const { entity, run: from, input, produced, attributes, view, ids } of sources) {
    // Counting the ids spares a scan of the records.
    view.total ??= await numberFrom(from.engine, `SELECT count(DISTINCT id) AS n FROM (${ids}) i`);
    const all = item(from.inputs, input).hasValues ? entityOf(from, input).attributes : [];
    const first = view.columns.length - all.length;
    summaries.push({
      entity,
      run: from.id,
      input,
      records: view.total,
      produced,
      attributes,
      firstPage: summaries.length === 0 ? await readPage(view, { offset: 0, limit: FIRST_ROWS }) : undefined,
      contribution: first > RECORD_COLUMNS.length ? RECORD_COLUMNS.length : undefined,
      attributeColumns: all.flatMap(({ name }, at) => (attributes.includes(name) ? [first + at] : [])),
    });
  }
  const passed = steps.map(({ run: from, step, fields }) => ({
    run: from.id,
    mapping: from.plan.mapping,
    step,
    fields,
  }));
  return { rows, sources: summaries, steps: passed, notices };
}

/** How many of a trace's rows there were after each of its steps. */
export async function countSteps(context: EngineContext, run: string, cells: Cells): Promise<number[]> {
  const counts: number[] = [];
  for (const { count } of (await traceOf(runOf(context, run), cells)).steps) counts.push(await count());
  return counts;
}

export async function recomputeCells(context: EngineContext, id: string, cells: Cells) {
  const run = runOf(context, id);
  const trace = await traceOf(run, cells);
  await trimTraces(run);
  return trace.recompute();
}

/** The run and the output row that a record was, for an entity that mappings make. */
export async function originOf(context: EngineContext, run: string, input: number, record: number) {
  const { table, upstream } = item(runOf(context, run).inputs, input);
  const found = item(await context.engine.query(`SELECT producer, origin FROM ${table} WHERE rowid = ${record}`), 0);
  return { run: item(upstream, Number(found.producer)).id, row: Number(found.origin) };
}

/** The id of the one output row that has each of some keys. It gives none unless it finds them all. */
export async function rowsKeyed(context: EngineContext, id: string, keys: [column: string, value: Value][][]) {
  const run = runOf(context, id);
  const found: number[] = [];
  for (const key of keys) {
    const { query } = rowsWhere(
      run,
      key.map(([name, value]) => [name, value === null ? null : String(value)]),
    );
    const { rows } = await readPage(outputView(run, query), { offset: 0, limit: 2 });
    if (rows.length !== 1) return [];
    found.push(item(rows, 0).id);
  }
  return found;
}

export async function recordFate(context: EngineContext, run: string, entity: string, id: number) {
  const { outputs, ...fate } = item(await fateOf(runOf(context, run), { entity, id }), 0);
  return { ...fate, reached: await countOf(outputs) };
}

export const findKeys = async (context: EngineContext, run: string, text: string) =>
  searchKeys(runOf(context, run), text);
