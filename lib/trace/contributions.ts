/** Splits a total into what each record adds to it. */
import type { Measure, PlanRecord } from '../compiler/plan';
import { idsOf } from '../compiler/slots';
import { decimal, digitsOf, isNumeric, MAX_PRECISION, type Type } from '../expression/types';
import { contextOf } from '../run/context';
import type { Run } from '../run/result';
import { admitted, membersOf } from '../sql/boundary';
import { column, columns, sameIn } from '../sql/clauses';
import { chainOf, type Pass } from '../sql/pass';
import { lineageOf, lineageQuery, replayQuery } from '../sql/replay';
import { item, lastStage, madeTable, stageAt, typeOf } from '../sql/tables';
import type { Scratch } from './scratch';
import { unionOf, visitsOf, type Visited } from './walk';

/** What some records, or some groups, add to a total. */
export interface Share {
  run: Run;
  /** Whose ids these are: the records of one of the run's inputs, or the groups that a stage's boundary made. */
  of: { input: number } | { groupsOf: number };
  /** It has each `id` once, with its `amount`. */
  query: string;
  /** The leaves are the finest split, and together they add up to the total exactly. */
  leaf: boolean;
}

export interface Contributions {
  /** The type of each `amount`. */
  type: Type;
  shares: Share[];
}

/** Rows of a pass, each of which is in the total `weight` times. */
interface Weighted {
  run: Run;
  pass: Pass;
  /** A relation of their lineage, with `weight`. */
  rows: string;
}

/** The slot whose value a slot is a copy of. */
function originOf({ plan }: Pick<Run, 'plan'>, slot: number): number {
  const { expr } = item(plan.slots, slot);
  const exact =
    expr?.kind === 'cast' &&
    expr.type.kind === 'Decimal' &&
    expr.operand.type.kind !== 'Double' &&
    isNumeric(expr.operand.type) &&
    digitsOf(expr.operand.type).scale <= expr.type.scale;
  const copied = exact ? expr.operand : expr;
  return copied?.kind === 'slot' && item(plan.slots, slot).total === undefined ? originOf({ plan }, copied.slot) : slot;
}

class Splitter {
  readonly shares: Share[] = [];

  constructor(
    private readonly scratch: Scratch,
    private readonly type: Type,
    private readonly visited: Visited[],
  ) {}

  /** The rows of a pass that the ids lead to. `ids` has each `id` once, with its `weight`. */
  private async weighted(run: Run, pass: Pass, ids: string, on: string, condition = ''): Promise<Weighted> {
    const query = lineageQuery(contextOf(run), pass, `JOIN (${ids}) w ON ${on}${condition}`).replace(
      /^SELECT /,
      'SELECT w.weight, ',
    );
    return { run, pass, rows: await this.scratch.store(query) };
  }

  /** The rows of a stage that are in some groups `w`. They are among those that the trace found, which spares a scan. */
  private async members(run: Run, stage: number, groups: string, on: string): Promise<Weighted> {
    const found = unionOf(visitsOf(this.visited, run, { stage }));
    const rows = await this.scratch.store(`SELECT w.weight, r.* FROM ${found} r JOIN (${groups}) w ON ${on}`);
    return { run, pass: { stage }, rows };
  }

  private static incoming({ run, pass, rows }: Weighted, slot = chainOf(run, pass).id): string {
    return `SELECT ${column(slot)} AS id, CAST(sum(weight) AS BIGINT) AS weight FROM ${rows} r GROUP BY ${column(slot)}`;
  }

  /** The rows that some rows came from, over a fold or a window. */
  private parents(from: Weighted): Promise<Weighted> {
    return this.weighted(
      from.run,
      { stage: from.pass.stage - (from.pass.children ? 0 : 1) },
      Splitter.incoming(from),
      'w.id = r.rowid AND r.fate = 0',
    );
  }

  /** Credits amounts to the records that their rows are made of, back to the source or to the last group. */
  private credit(run: Run, pass: Pass, amounts: string, leaf: boolean, only?: number): void {
    const chain = chainOf(run, pass);
    const add = (of: Share['of'], slot: number, isLeaf: boolean): void => {
      const query = `SELECT ${column(slot)} AS id, sum(amount) AS amount FROM ${amounts} a WHERE ${column(slot)} IS NOT NULL GROUP BY ${column(slot)}`;
      this.shares.push({ run, of, query, leaf: isLeaf });
    };
    const records = run.plan.records.filter(({ id }) => idsOf(chain).includes(id) && (only ?? id) === id);
    const firsts = records.filter((record) => records.find(({ input }) => input === record.input) === record);
    for (const { id, input } of firsts) add({ input }, id, leaf && (id === chain.id || id === only));
    const before = pass.children ? pass.stage : pass.stage - 1;
    if (before < 0 || (only !== undefined && records.length > 0)) return;
    if (!pass.children && stageAt(run, before).boundary?.kind === 'group')
      return add({ groupsOf: before }, chain.id, leaf);
    const earlier = lineageQuery(
      contextOf(run),
      { stage: before },
      `JOIN ${amounts} a ON a.${column(chain.id)} = r.rowid AND r.fate = 0`,
    ).replace(/^SELECT /, 'SELECT a.amount, ');
    if (!pass.children || only !== undefined) this.credit(run, { stage: before }, `(${earlier})`, leaf, only);
  }

  /** Credits each row with a value, which is computed from `slots`. */
  private async creditValue(
    at: Weighted,
    slots: number[],
    value: (rows: string) => { from: string; sql: string },
    leaf: boolean,
    only?: number,
  ): Promise<void> {
    const { run, pass, rows } = at;
    const context = contextOf(run);
    const { from, sql } = value(`(${replayQuery(context, pass, rows, slots)})`);
    const amount = `CAST(COALESCE(${sql}, 0) AS ${context.dialect.type(this.type)}) * weight`;
    this.credit(
      run,
      pass,
      await this.scratch.store(
        `SELECT ${columns(idsOf(chainOf(run, pass))).join(', ')}, ${amount} AS amount FROM ${from} r`,
      ),
      leaf,
      only,
    );
  }

  /** The measure that a slot is the total of, if it is one that can be split: a group's or a fold's. */
  private static totalOf(run: Run, slot: number): { stage: number; measure: Measure } | undefined {
    const { total } = item(run.plan.slots, originOf(run, slot));
    for (const [stage, { boundary }] of run.plan.stages.entries()) {
      const measure =
        boundary && boundary.kind !== 'window' ? boundary.measures.find((each) => each.slot === total) : undefined;
      if (measure) return { stage, measure };
    }
    return undefined;
  }

  private async splitMeasure(from: Weighted, stage: number, measure: Measure, leaf: boolean): Promise<void> {
    const { run } = from;
    let after = from;
    while (after.pass.children || after.pass.stage > stage + 1) after = await this.parents(after);
    const { boundary } = stageAt(run, stage);
    const admits = ` WHERE r.fate = 0${measure.where === undefined ? '' : ` AND r.${column(measure.where)}`}`;
    const by = boundary?.kind === 'group' ? boundary.by : [chainOf(run, { stage, children: true }).id];
    const groups = `SELECT ${['i.weight', ...columns(by, 'g')].join(', ')} FROM ${madeTable(run, stage)} g JOIN (${Splitter.incoming(after)}) i ON i.id = g.rowid`;
    const members =
      boundary?.kind === 'group'
        ? await this.members(run, stage, groups, sameIn(columns(by), 'r', 'w') + admits)
        : await this.weighted(
            run,
            { stage, children: true },
            Splitter.incoming(after),
            `w.id = r.${column(item(by, 0))}`,
            admits,
          );
    if (measure.kind === 'SUM' && measure.value !== undefined && measure.per === undefined)
      return this.split(members, measure.value, leaf);
    const { sql } = admitted(contextOf(run), measure);
    const counted = measure.kind === 'COUNT' ? `CASE WHEN ${sql} IS NOT NULL THEN 1 END` : sql;
    const slots = [measure.value, measure.per].filter((slot) => slot !== undefined);
    await this.creditValue(
      members,
      slots,
      (rows) => ({ from: membersOf(rows, [measure], by), sql: counted }),
      leaf,
      measure.per,
    );
  }

  private async splitUpstream(from: Weighted, record: PlanRecord, slot: number, leaf: boolean): Promise<void> {
    const { run } = from;
    let at = from;
    while (!lineageOf(run, at.pass).includes(record.id)) at = await this.parents(at);
    const { table, upstream } = item(run.inputs, record.input);
    const { name } = item(item(run.plan.inputs, record.input).entity.attributes, record.attributes.indexOf(slot));
    for (const [producer, other] of upstream.entries()) {
      const ids = `SELECT t.origin AS id, i.weight FROM ${table} t JOIN (${Splitter.incoming(at, record.id)}) i ON i.id = t.rowid WHERE t.producer = ${producer}`;
      const made = other.plan.columns.find((each) => each.name === name);
      if (made)
        await this.split(
          await this.weighted(other, { stage: lastStage(other) }, ids, 'w.id = r.rowid AND r.fate = 0'),
          made.slot,
          leaf,
        );
    }
  }

  /** Splits the sum of a slot over some rows. Where the slot is itself a total, or comes from a mapping, it goes on down. */
  async split(at: Weighted, slot: number, leaf: boolean): Promise<void> {
    const { run } = at;
    const origin = originOf(run, slot);
    const total = Splitter.totalOf(run, slot);
    const produced = run.plan.records.find(
      ({ attributes, input }) => attributes.includes(origin) && item(run.inputs, input).upstream.length > 0,
    );
    const grouped = total && stageAt(run, total.stage).boundary?.kind === 'group';
    const mine = leaf && !grouped && !produced && !at.pass.children;
    await this.creditValue(at, [slot], (from) => ({ from, sql: column(slot) }), mine);
    if (total) await this.splitMeasure(at, total.stage, total.measure, leaf && !mine);
    else if (produced) await this.splitUpstream(at, produced, origin, leaf);
  }
}

/** What each record adds to the sum of a slot over the rows at which a walk started. */
export async function contributionsOf(
  scratch: Scratch,
  visited: Visited[],
  slot: number,
): Promise<Contributions | undefined> {
  const { run, pass, rows } = item(visited, 0);
  const own = typeOf(run, slot);
  if (!isNumeric(own)) return undefined;
  const type = own.kind === 'Double' ? own : decimal(MAX_PRECISION, digitsOf(own).scale);
  const splitter = new Splitter(scratch, type, visited);
  await splitter.split({ run, pass, rows: `(SELECT *, 1 AS weight FROM ${rows} r)` }, slot, true);
  return { type, shares: splitter.shares };
}
