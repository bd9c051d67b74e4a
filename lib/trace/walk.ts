/** Walks a run's recorded lineage backwards, from some rows and slots to all that fed them. */
import type { Fold, Frame, Group, Measure, PlanRecord, Window } from '../compiler/plan';
import { idsOf, inputsOfMeasure, outputsOfBoundary } from '../compiler/slots';
import { contextOf } from '../run/context';
import type { Run } from '../run/result';
import { overClause } from '../sql/boundary';
import { column, columns, sameIn } from '../sql/clauses';
import { chainOf, type Pass } from '../sql/pass';
import { incomingOf, lineageQuery, neededIn } from '../sql/replay';
import { item, lastStage, madeTable, rowsTable } from '../sql/tables';
import type { Scratch } from './scratch';

/** Some rows of one pass, and what is wanted of them. */
export interface Demand {
  run: Run;
  pass: Pass;
  /** A table of their lineage. */
  rows: string;
  slots: number[];
  /** All that took part in the rows is wanted, and not only what fed the slots. */
  whole: boolean;
  /** Whether the rows' own records are sources. They are not when only the frames of windows are read. */
  own: boolean;
  /** The last step that counts, for a trace that starts before the end of a stage. */
  upTo?: number;
}

/** A demand that has been met, with every slot that its pass needs for it. */
export interface Visited extends Demand {
  needed: Set<number>;
  /** The records that its rows are made of. */
  records: PlanRecord[];
}

/** Whether slots of a stage are computed from anything but the frames of windows. */
export function readsOwnRow({ plan }: Run, stage: number, slots: number[]): boolean {
  let [leaves, framed] = [slots, false];
  for (let index = stage; ; index -= 1) {
    const chain = item(plan.stages, index);
    const needed = [...neededIn(chain, leaves)];
    const boundary = plan.stages[index - 1]?.boundary;
    const incoming = incomingOf(chain, needed);
    if (needed.some((slot) => !incoming.includes(slot) && !plan.slots[slot]?.expr)) return true;
    const made = boundary ? outputsOfBoundary(boundary) : [];
    if (boundary?.kind !== 'window' && incoming.some((slot) => !boundary || made.includes(slot))) return true;
    framed ||= incoming.some((slot) => made.includes(slot));
    leaves = incoming.filter((slot) => !made.includes(slot));
    if (leaves.length === 0) return !framed;
  }
}

/** Measures that admit the same rows, by the slot of their `where`. With `all`, they are all met by every row. */
function byAdmission(measures: Measure[], all: boolean): Map<number | undefined, number[]> {
  const groups = new Map<number | undefined, number[]>(all ? [[undefined, []]] : []);
  for (const measure of measures) {
    const where = all ? undefined : measure.where;
    groups.set(where, [...(groups.get(where) ?? []), ...inputsOfMeasure(measure)]);
  }
  return groups;
}

const mirrored = ({ unit, start, end }: Frame): Frame => {
  const negated = (bound: string | null): string | null =>
    bound === null || bound === '0' ? bound : bound.startsWith('-') ? bound.slice(1) : `-${bound}`;
  return { unit, start: negated(end), end: negated(start) };
};

export class Walk {
  readonly visited: Visited[] = [];

  constructor(private readonly scratch: Scratch) {}

  /** Meets a demand on the rows of a pass that `rest` chooses: see `lineageQuery`. */
  private async ask(demand: Omit<Demand, 'rows' | 'own'> & { own?: boolean }, rest: string): Promise<Visited> {
    const { run, pass, slots, whole } = demand;
    const rows = await this.scratch.store(lineageQuery(contextOf(run), pass, rest));
    return this.visit({ ...demand, rows, own: demand.own ?? (whole || readsOwnRow(run, pass.stage, slots)) });
  }

  async visit(demand: Demand): Promise<Visited> {
    const { run, pass, upTo = Infinity } = demand;
    const { plan } = run;
    const chain = chainOf(run, pass);
    const needed = neededIn(chain, demand.slots);
    const ids = idsOf({ ...chain, ops: chain.ops.filter(({ point }) => item(plan.points, point).step <= upTo) });
    const visited = { ...demand, needed, records: demand.own ? plan.records.filter(({ id }) => ids.includes(id)) : [] };
    this.visited.push(visited);
    for (const record of visited.records) await this.upstream(visited, record);
    const boundary = pass.children ? undefined : plan.stages[pass.stage - 1]?.boundary;
    const incoming = incomingOf(chain, needed);
    const back = {
      demand,
      ids: `SELECT ${column(chain.id)} FROM ${demand.rows}`,
      pass: { stage: pass.stage - 1 },
      incoming,
    };
    if (boundary?.kind === 'group') await this.group(back, boundary);
    if (boundary?.kind === 'fold') await this.fold(back, boundary);
    if (boundary?.kind === 'window') await this.window(back, boundary);
    return visited;
  }

  private async upstream({ run, rows, needed, whole }: Visited, record: PlanRecord): Promise<void> {
    const { table, upstream } = item(run.inputs, record.input);
    const names = item(run.plan.inputs, record.input)
      .entity.attributes.filter((_, index) => whole || needed.has(item(record.attributes, index)))
      .map(({ name }) => name);
    for (const [producer, from] of upstream.entries()) {
      const slots = from.plan.columns.filter(({ name }) => names.includes(name)).map(({ slot }) => slot);
      const origins = `SELECT origin FROM ${table} WHERE producer = ${producer} AND rowid IN (SELECT ${column(record.id)} FROM ${rows})`;
      await this.ask(
        { run: from, pass: { stage: lastStage(from) }, slots, whole },
        `WHERE r.fate = 0 AND r.rowid IN (${origins})`,
      );
    }
  }

  private async group(
    { demand: { run, whole, own }, ids, pass, incoming }: Back,
    { by, fields, measures }: Group,
  ): Promise<void> {
    if (!own && incoming.length === 0) return;
    const carried = fields.filter(({ slot }) => incoming.includes(slot)).map(({ from }) => from);
    const wanted = measures.filter(({ slot }) => incoming.includes(slot));
    const groups = byAdmission(wanted, whole);
    if (carried.length > 0 || groups.size === 0) groups.set(undefined, [...(groups.get(undefined) ?? []), ...carried]);
    const chosen = await this.scratch.store(
      `SELECT ${[...columns(by), 'members'].join(', ')} FROM ${madeTable(run, pass.stage)} WHERE rowid IN (${ids})`,
    );
    for (const [where, slots] of groups) {
      await this.ask(
        { run, pass, slots, whole },
        `JOIN ${chosen} g ON ${sameIn(columns(by), 'r', 'g')} WHERE r.fate = 0${where === undefined ? '' : ` AND r.${column(where)}`}`,
      );
    }
  }

  private async fold({ demand: { run, whole, own }, ids, pass, incoming }: Back, fold: Fold): Promise<void> {
    const wanted = fold.measures.filter(({ slot }) => incoming.includes(slot));
    const slots = incoming.filter((slot) => !outputsOfBoundary(fold).includes(slot));
    for (const [where, inputs] of byAdmission(wanted, whole)) {
      const rest = `WHERE r.${column(fold.children.id)} IN (${ids})${where === undefined ? '' : ` AND r.${column(where)}`}`;
      const { needed } = await this.ask(
        { run, pass: { ...pass, children: true }, slots: inputs, whole, own: true },
        rest,
      );
      slots.push(...incomingOf(fold.children, needed));
    }
    if (own || slots.length > 0)
      await this.ask({ run, pass, slots, whole, own }, `WHERE r.fate = 0 AND r.rowid IN (${ids})`);
  }

  /** A row is in the frame of some wanted row just if a wanted row is in its own frame, mirrored. That takes one pass. */
  private async window({ demand: { run, whole, own }, ids, pass, incoming }: Back, window: Window): Promise<void> {
    const slots = incoming.filter((slot) => !outputsOfBoundary(window).includes(slot));
    const { rows } = await this.ask({ run, pass, slots, whole, own }, `WHERE r.fate = 0 AND r.rowid IN (${ids})`);
    const frames = new Map<string, { frame: Frame; inputs: number[] }>();
    for (const measure of window.measures.filter(({ slot }) => incoming.includes(slot))) {
      const key = JSON.stringify(measure.frame);
      const ordered =
        measure.value === undefined && measure.kind !== 'COUNT' ? window.order.map(({ slot }) => slot) : [];
      frames.set(key, {
        frame: measure.frame,
        inputs: [...(frames.get(key)?.inputs ?? []), ...inputsOfMeasure(measure), ...ordered],
      });
    }
    const partition = columns(window.partition);
    const neighbours = `SELECT ${['m.parent', 'm.position', ...columns([...window.partition, ...window.order.map(({ slot }) => slot)], 'r'), 'w.row_id AS wanted'].join(', ')}
FROM ${rowsTable(run, pass.stage)} r JOIN ${madeTable(run, pass.stage)} m ON m.parent = r.rowid
JOIN (SELECT DISTINCT ${partition.join(', ') || '1 AS one'} FROM ${rows}) p ON ${sameIn(partition, 'r', 'p')} LEFT JOIN ${rows} w ON w.row_id = r.rowid`;
    for (const { frame, inputs } of frames.values()) {
      const framed = `SELECT parent, count(wanted)${overClause(contextOf(run), window, mirrored(frame), true)} AS n FROM (${neighbours}) n`;
      await this.ask(
        { run, pass, slots: inputs, whole },
        `WHERE r.fate = 0 AND r.rowid IN (SELECT parent FROM (${framed}) f WHERE n > 0)`,
      );
    }
  }
}

/** A demand on its way back over a boundary. */
interface Back {
  demand: Demand;
  /** A query of the ids that its rows came in with. */
  ids: string;
  /** The stage before the boundary. */
  pass: Pass;
  incoming: number[];
}

export const visitsOf = (visited: Visited[], run: Run, { stage, children }: Pass): Visited[] =>
  visited.filter((each) => each.run === run && each.pass.stage === stage && !each.pass.children === !children);

/** The lineage of all the rows that were visited, each once. */
export const unionOf = (visits: Visited[]): string =>
  visits.length === 1 ? item(visits, 0).rows : `(${visits.map(({ rows }) => `SELECT * FROM ${rows}`).join(' UNION ')})`;
