import { create } from 'zustand';
import type { Value } from '../engine/engine';
import type { Recomputed } from '../trace/compare';
import { callEngine, useEngine } from './engine/client';
import { withUpstream, type RunSummary } from './engine/summary';
import type { recordFate, TraceSummary } from './engine/trace-calls';
import type { Cells } from './engine/traces';
import { isAbort, messageOf } from './notifications';
import { showSide } from './panels';
import { usePreferences } from './preferences';
import { usePreview } from './preview';
import { onProjectOpened } from './project';

/** What a trace passes through, for the chain and the model to light up. */
export interface Lit {
  /** The rows that took part after each step, by mapping. */
  steps: Record<string, Record<string, number>>;
  /** The attributes that the traced column is computed from, by entity. */
  attributes: Record<string, string[]>;
  /** How many records of each entity took part. */
  records: Record<string, number>;
}

export type Key = [column: string, value: Value][];

/** Backwards from some cells. `run` is the trail's own run, or one that fed it. */
export interface CellsCrumb {
  kind: 'cells';
  run: string;
  cells: Cells;
  /** What tells each row from the others, where that is known. */
  keys: Key[];
  /** The value that was clicked, to show until the trace has come. */
  value?: Value;
}

/** Forwards from a record. */
export interface FateCrumb {
  kind: 'fate';
  entity: string;
  id: number;
  key: string;
}

export type Crumb = CellsCrumb | FateCrumb;

/** What is known of the trail's last crumb. It comes in parts, the quickest first. */
export interface Findings {
  trace?: TraceSummary;
  /** The rows after each of the trace's steps. */
  stepRows?: number[];
  /** Null when the records' values are not at hand. */
  recomputed?: Recomputed | null;
  fate?: Awaited<ReturnType<typeof recordFate>>;
  failure?: string;
}

interface TraceState extends Findings {
  /** The run that the trail began in. */
  run?: RunSummary;
  trail: Crumb[];
  lit?: Lit;
}

export const useTrace = create<TraceState>(() => ({ trail: [] }));

let attempt = new AbortController();

function restart(state: TraceState): AbortSignal {
  attempt.abort();
  attempt = new AbortController();
  useTrace.setState(state, true);
  return attempt.signal;
}

export const clearTrace = (): void => void restart({ trail: [] });

function litBy({ sources, steps }: TraceSummary, stepRows: number[], target: string, columns: string[]): Lit {
  const ofMapping = (name: string) =>
    steps.flatMap(({ mapping, step }, at) => (mapping === name ? [[step, stepRows[at]]] : []));
  return {
    steps: Object.fromEntries(steps.map(({ mapping }) => [mapping, Object.fromEntries(ofMapping(mapping))])),
    attributes: Object.fromEntries([
      [target, columns],
      ...sources.map(({ entity, attributes }) => [entity, attributes]),
    ]),
    records: Object.fromEntries(sources.map(({ entity, records }) => [entity, records])),
  };
}

async function investigate(run: RunSummary, crumb: Crumb, signal: AbortSignal): Promise<void> {
  const learn = (found: Partial<TraceState>): void => void (signal.aborted || useTrace.setState(found));
  try {
    if (crumb.kind === 'fate')
      return learn({ fate: await callEngine('recordFate', [run.id, crumb.entity, crumb.id], { signal }) });
    const args: [string, Cells] = [crumb.run, crumb.cells];
    const trace = await callEngine('traceCells', args, { signal });
    learn({ trace });
    // The grids ask for their first rows as they appear, and those should not queue behind the rest.
    await new Promise((resolve) => setTimeout(resolve, 30));
    const stepRows = await callEngine('countSteps', args, { signal });
    const target = withUpstream(run).find(({ id }) => id === crumb.run)?.plan.target ?? '';
    learn({ stepRows, lit: litBy(trace, stepRows, target, crumb.cells.step === undefined ? crumb.cells.columns : []) });
    learn({ recomputed: (await callEngine('recomputeCells', args, { signal })) ?? null });
  } catch (error) {
    if (!isAbort(error)) learn({ failure: messageOf(error) });
  }
}

function show(run: RunSummary, trail: Crumb[]): void {
  const crumb = trail.at(-1);
  if (crumb) void investigate(run, crumb, restart({ run, trail }));
  else clearTrace();
}

/** Starts a new trail in a run that the engine holds, and shows it. */
export function startTrail(run: RunSummary, crumb: Crumb): void {
  show(run, [crumb]);
  showSide('trace');
  if (crumb.kind === 'cells') usePreferences.setState({ hasTraced: true });
}

export function walkOn(crumb: Crumb): void {
  const { run, trail } = useTrace.getState();
  if (run) show(run, [...trail, crumb]);
}

export function walkBackTo(index: number): void {
  const { run, trail } = useTrace.getState();
  if (run) show(run, trail.slice(0, index + 1));
}

/** Adds a cell to those that the trail began with, or takes it away if it is among them. */
export function toggleCell(run: RunSummary, cell: CellsCrumb): void {
  const { trail, run: traced } = useTrace.getState();
  const first = trail[0];
  const [row, column] = [cell.cells.rows[0], cell.cells.columns[0]];
  const alike = traced?.id === run.id && first?.kind === 'cells' && first.cells.step === cell.cells.step;
  if (!alike || first.cells.rows === 'all' || typeof row !== 'number' || column === undefined)
    return startTrail(run, cell);
  let [rows, columns, keys] = [first.cells.rows, first.cells.columns, first.keys];
  const at = rows.indexOf(row);
  if (at < 0)
    [rows, keys] = [
      [...rows, row],
      [...keys, ...cell.keys],
    ];
  if (!columns.includes(column)) columns = [...columns, column];
  else if (at >= 0 && rows.length > 1) [rows, keys] = [rows.toSpliced(at, 1), keys.toSpliced(at, 1)];
  else if (at >= 0) columns = columns.filter((each) => each !== column);
  if (columns.length === 0) return clearTrace();
  startTrail(run, { kind: 'cells', run: run.id, cells: { ...first.cells, rows, columns }, keys });
}

/** Traces the same output cells in the run that an edit gave, if it still has them. */
async function carryOver(first: Crumb | undefined, run: RunSummary): Promise<void> {
  const names = run.plan.columns.map(({ name }) => name);
  const signal = restart({ trail: [] });
  if (first?.kind !== 'cells' || first.cells.step !== undefined) return;
  if (!first.cells.columns.every((name) => names.includes(name))) return;
  const keyed = () => callEngine('rowsKeyed', [run.id, first.keys], { signal }).catch(() => []);
  const rows = first.cells.rows === 'all' ? 'all' : await keyed();
  if (rows.length > 0 && !signal.aborted)
    show(run, [{ kind: 'cells', run: run.id, cells: { ...first.cells, rows }, keys: first.keys }]);
}

/** Keeps the trace true to the preview that it was made in. */
export function startTracing(): () => void {
  const stops = [
    onProjectOpened(clearTrace),
    useEngine.subscribe(({ generation }, previous) => generation !== previous.generation && clearTrace()),
    usePreview.subscribe(({ run }, previous) => {
      const { run: traced, trail } = useTrace.getState();
      if (run === previous.run || !traced || traced.id !== previous.run?.id) return;
      if (run) void carryOver(trail[0], run);
      else clearTrace();
    }),
  ];
  return () => stops.forEach((stop) => stop());
}
