import { Refusal } from '../engine/refusal';
import { advice, nearest } from '../project/nearest';
import { contextOf, countRows, originOf } from '../run/context';
import type { Run } from '../run/result';
import { allRuns } from '../run/run';
import { column, unionAll } from '../sql/clauses';
import { lineageQuery } from '../sql/replay';
import { item } from '../sql/tables';
import { compare, type Field, type Recomputed } from './compare';
import { contributionsOf, type Contributions } from './contributions';
import { replayVisited } from './recompute';
import { entityOf, recordsView } from './record-views';
import { withLineage } from './sampled';
import { Scratch } from './scratch';
import type { View } from './view';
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
      valued && !whole && slots.length === 1 ? await contributionsOf(scratch, walk.visited, item(slots, 0)) : undefined;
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
