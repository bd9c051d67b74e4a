import type { Value } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { decimal, digitsOf, isNumeric, MAX_PRECISION, type Type } from '../expression/types';
import { advice, nearest } from '../project/nearest';
import { contextOf, countRows, originOf } from '../run/context';
import type { Run } from '../run/result';
import { allRuns } from '../run/run';
import { column, unionAll } from '../sql/clauses';
import { lineageQuery, replayQuery } from '../sql/replay';
import { item, lastStage, rowsTable, typeOf } from '../sql/tables';
import { contributionsOf, type Contributions } from './contributions';
import { replayVisited } from './recompute';
import { entityOf, recordsView } from './record-views';
import { withLineage } from './sampled';
import { Scratch } from './scratch';
import { namedValue, type View } from './view';
import { asOfStep, fieldsView, rowsOfStep, stepNamed } from './views';
import { readsOwnRow, unionOf, Walk, type Visited } from './walk';

export interface TraceRequest {
  /** The step whose rows these are. Default: the output. */
  step?: string;
  /** Ids from that step's view: a list, a query of them, or all of its rows. */
  rows: number[] | { query: string } | 'all';
  /** The cells' columns. Without them, the whole rows are traced. */
  columns?: string[];
}

/** The records of one entity that took part, each once. */
export interface TracedSource {
  entity: string;
  run: Run;
  input: number;
  /** Whether mappings made these records. Their own sources are in the trace too. */
  produced: boolean;
  /** The attributes that the traced cells are computed from. */
  attributes: string[];
  /** A query of their ids. */
  ids: string;
  /** See `recordsView`. It has a `contribution` where one numeric column is traced and can be split among them. */
  view: View;
}

/** The rows that took part, as they were after one step. Any of them can be traced on from there. */
export interface TracedStep {
  run: Run;
  step: string;
  /** The fields in scope there that the traced cells are computed from. */
  fields: string[];
  /** It needs the inputs' values. */
  view: View;
  count(): Promise<number>;
}

export interface Recomputed {
  /** Whether every traced cell is what its sources give. */
  matches: boolean;
  /** The first MOST_CELLS rows' cells. */
  cells: { row: number; column: string; stored: Value; recomputed: Value }[];
  /** The sum over all the rows, if just one column of the output is traced and that can be added up. */
  total?: { stored: Value; recomputed: Value };
}

export interface Trace {
  /** How many rows were traced. */
  rows: number;
  sources: TracedSource[];
  /** Upstream mappings first, each in the order of its steps. */
  steps: TracedStep[];
  contributions?: Contributions;
  notices: string[];
  /** Computes the cells again from the traced records. Undefined if their values are not at hand. */
  recompute(): Promise<Recomputed | undefined>;
  /** Drops its tables, and with them its views. */
  release(): Promise<void>;
}

export const MOST_CELLS = 100;

type Field = { name: string; slot: number; noTotal?: boolean };

function fieldsOf(run: Run, step: number, names: string[] | undefined): Field[] {
  const { plan } = run;
  const all: Field[] = step === plan.steps.length - 1 ? plan.columns : item(plan.steps, step).fields;
  const known = all.map(({ name }) => name);
  return (names ?? known).map((name) => {
    const field = all.find((each) => each.name === name);
    if (field) return field;
    throw new Refusal('UNKNOWN_COLUMN', `There is no column "${name}".${advice(nearest(name, known), known)}`);
  });
}

function sourcesOf(visited: Visited[], contributions: Contributions | undefined): TracedSource[] {
  const uses = visited.flatMap((visit) =>
    visit.records.map((record) => ({ visit, record, origin: originOf(item(visit.run.inputs, record.input)) })),
  );
  const firsts = uses.filter((use) => uses.find(({ origin }) => origin === use.origin) === use);
  const order = allRuns(item(visited, 0).run).reverse();
  firsts.sort((a, b) => order.indexOf(a.visit.run) - order.indexOf(b.visit.run) || a.record.input - b.record.input);
  return firsts.map(({ visit: { run }, record: { input }, origin }) => {
    const own = uses.filter((use) => use.origin === origin);
    const entity = entityOf(run, input);
    const ids = unionAll(own.map(({ visit, record }) => `SELECT ${column(record.id)} AS id FROM ${visit.rows}`));
    const shares =
      contributions?.shares.filter(
        ({ run: from, of }) => 'input' in of && originOf(item(from.inputs, of.input)) === origin,
      ) ?? [];
    // Each mapping's first share of an entity is all that it adds through that entity; a later one is a part of the same.
    const amounts = shares
      .filter((share) => shares.find((each) => each.run === share.run) === share)
      .map(({ query }) => query);
    const join =
      amounts.length > 0
        ? `LEFT JOIN (SELECT id, sum(amount) AS amount FROM (${unionAll(amounts)}) a GROUP BY id) c ON c.id = t.rowid `
        : '';
    const extra =
      contributions && join ? [{ name: 'contribution', type: contributions.type, sql: 'COALESCE(c.amount, 0)' }] : [];
    const attributes = entity.attributes.filter((_, index) =>
      own.some(({ visit, record }) => visit.needed.has(item(record.attributes, index))),
    );
    const view = recordsView(run, input, { rest: `${join}WHERE t.rowid IN (${ids})`, extra });
    return {
      entity: entity.name,
      run,
      input,
      produced: item(run.inputs, input).upstream.length > 0,
      attributes: attributes.map(({ name }) => name),
      ids,
      view,
    };
  });
}

function stepsOf(visited: Visited[]): TracedStep[] {
  const start = item(visited, 0);
  return allRuns(start.run).flatMap((run) =>
    run.plan.steps.flatMap(({ name, stage }, step): TracedStep[] => {
      const visits = visited.filter(
        (each) => each.run === run && each.pass.stage === stage && !each.pass.children && step <= (each.upTo ?? step),
      );
      if (visits.length === 0) return [];
      const rows = asOfStep(run, step, unionOf(visits));
      const fields = fieldsOf(run, step, undefined).filter(({ slot }) => visits.some(({ needed }) => needed.has(slot)));
      return [
        {
          run,
          step: name,
          fields: fields.map((field) => field.name),
          view: fieldsView(run, step, rows),
          count: () => countRows(run.engine, `${rows} r`),
        },
      ];
    }),
  );
}

/** Sums of Doubles may differ in their last digits between engines, and between a window and its frame. */
const agree = (a: string, b: string, type: Type): string =>
  `(${a} IS NOT DISTINCT FROM ${b}${type.kind === 'Double' ? ` OR COALESCE(abs(${a} / 2 - ${b} / 2) <= 1e-9 * GREATEST(abs(${a}), abs(${b})), FALSE)` : ''})`;

async function compare(start: Visited, fields: Field[], recomputed: string, isOutput: boolean): Promise<Recomputed> {
  const { run, pass, rows, slots } = start;
  const { engine } = run;
  const stored = isOutput
    ? `SELECT r.rowid AS row_id, r.* FROM ${rowsTable(run, lastStage(run))} r WHERE r.rowid IN (SELECT row_id FROM ${rows})`
    : replayQuery(contextOf(run), pass, rows, slots);
  const from = `(${stored}) s LEFT JOIN ${recomputed} n ON n.row_id = s.row_id`;
  const typed = (sql: string, type: Type): string => `TRY_CAST(${sql} AS ${engine.dialect.type(type)})`;
  const pairs = fields.map(({ name, slot }) => ({
    name,
    type: typeOf(run, slot),
    sides: [`s.${column(slot)}`, `n.${column(slot)}`] as const,
  }));
  const items = pairs.flatMap(({ type, sides }, index) =>
    sides.map((sql, side) => `${typed(sql, type)} AS c${index}_${side}`),
  );
  const first = await engine.query(
    `SELECT s.row_id, ${items.join(', ')} FROM ${from} ORDER BY s.row_id LIMIT ${MOST_CELLS}`,
  );
  const cells = first.flatMap((row) =>
    pairs.map(({ name, type }, index) => ({
      row: Number(row.row_id),
      column: name,
      stored: namedValue(row[`c${index}_0`] ?? null, type),
      recomputed: namedValue(row[`c${index}_1`] ?? null, type),
    })),
  );
  const addsUp = isOutput && fields.length === 1 && !fields[0]?.noTotal;
  const summed = addsUp ? pairs.filter(({ type }) => isNumeric(type)) : [];
  const sums = summed.flatMap(({ type, sides }) => {
    const wide = type.kind === 'Decimal' ? decimal(MAX_PRECISION, digitsOf(type).scale) : type;
    return sides.map(
      (sql, side) =>
        `${typed(engine.dialect.aggregate({ kind: 'SUM', value: { sql, type }, over: '' }), wide)} AS sum${side}`,
    );
  });
  const same = pairs.map(({ type, sides }) => agree(...sides, type)).join(' AND ');
  const [all] = await engine.query(
    `SELECT ${[`count(CASE WHEN NOT (${same}) THEN 1 END) AS wrong`, ...sums].join(', ')} FROM ${from}`,
  );
  return {
    matches: all?.wrong === 0,
    cells,
    total: summed.length > 0 ? { stored: all?.sum0 ?? null, recomputed: all?.sum1 ?? null } : undefined,
  };
}

/** Finds, by the recorded lineage, every record behind some rows or cells. Release the trace when done with it. */
export async function traceOutput(run: Run, request: TraceRequest): Promise<Trace> {
  const { plan, engine } = run;
  const step = request.step === undefined ? plan.steps.length - 1 : stepNamed(run, request.step);
  const pass = { stage: item(plan.steps, step).stage };
  const fields = fieldsOf(run, step, request.columns?.length ? request.columns : undefined);
  const slots = fields.map(({ slot }) => slot);
  const whole = !request.columns?.length;
  const wanted = request.rows;
  const ids =
    wanted === 'all'
      ? undefined
      : Array.isArray(wanted)
        ? wanted.filter(Number.isSafeInteger).join(', ') || 'NULL'
        : wanted.query;
  const scratch = new Scratch(engine);
  try {
    const asked = await scratch.store(
      ids === undefined
        ? `SELECT * FROM ${rowsOfStep(run, step)} r`
        : lineageQuery(contextOf(run), pass, `WHERE r.rowid IN (${ids})`),
    );
    const { rows, notices } = await withLineage(scratch, run, asked);
    const walk = new Walk(scratch);
    const start = await walk.visit({
      run,
      pass,
      rows,
      slots,
      whole,
      own: whole || readsOwnRow(run, pass.stage, slots),
      upTo: step,
    });
    const valued = walk.visited.every((visit) =>
      visit.records.every(({ input }) => item(visit.run.inputs, input).hasValues),
    );
    const contributions =
      valued && !whole && slots.length === 1
        ? await contributionsOf(scratch, run, pass.stage, rows, item(slots, 0))
        : undefined;
    return {
      rows: await countRows(engine, rows),
      sources: sourcesOf(walk.visited, contributions),
      steps: stepsOf(walk.visited),
      contributions,
      notices,
      recompute: async () =>
        valued
          ? compare(start, fields, await replayVisited(scratch, walk.visited), step === plan.steps.length - 1)
          : undefined,
      release: () => scratch.release(),
    };
  } catch (error) {
    await scratch.release().catch(() => undefined);
    throw error;
  }
}
