import { fateAt, fateBase, type Outcome } from '../compiler/fates';
import type { Expr } from '../expression/typed';
import { STRING } from '../expression/types';
import { allOf, anyOf, caseOf, column } from './clauses';
import { emit, nullOf, textOf } from './expression';
import type { Pipeline } from './pipeline';
import { item, typeOf, type SqlContext } from './tables';

/** Keeps track of each row's fate as a pass is written. The first way out that a row meets is the one that it takes. */
export class Router {
  private settled?: string;
  private conditions: string[] = [];
  private pending: [when: string, fate: string | number][] = [];
  /** The points at which rows can fail, each with what it adds to its `shows`. */
  private readonly failing = new Map<number, string | undefined>();
  private readonly inherited: [when: string, detail: string][] = [];
  /** The filters whose conditions are columns already, by their points. */
  readonly judged = new Map<number, string>();

  constructor(
    readonly context: SqlContext,
    readonly pipeline: Pipeline,
  ) {}

  exit(point: number, outcome: Outcome, when: string): void {
    this.pending.push([when, fateAt(point, outcome)]);
    if (outcome !== 'FILTERED' && !this.failing.has(point)) this.failing.set(point, undefined);
  }

  /** Rows come with a fate of their own where `fate` is not null. */
  inherit(fate: string, detail?: string): void {
    this.pending.push([`${fate} IS NOT NULL`, fate]);
    if (detail) this.inherited.push([`${fate} IS NOT NULL`, detail]);
  }

  /** Adds a text, where that is not null, to the detail of a point's errors. */
  explain(point: number, text: string): void {
    this.failing.set(point, text);
  }

  /** An expression's value. Rows for which it fails leave at the point. */
  value(point: number, expr: Expr): string {
    const { sql, faults } = emit({ dialect: this.context.dialect, pipeline: this.pipeline }, expr);
    for (const { when, code } of faults) this.exit(point, code, when);
    return sql;
  }

  /** Each row's fate so far. Undefined while no row can have left. */
  fate(): string | undefined {
    const earlier: [string, string][] = this.settled ? [[`${this.settled} <> 0`, this.settled]] : [];
    if (this.pending.length > 0)
      this.settled = this.pipeline.define(this.pipeline.fresh('fate'), caseOf([...earlier, ...this.pending], 0));
    this.pending = [];
    return this.settled;
  }

  /** A value in the rows that are still in the chain, and null in the others. */
  whileAlive(value: string): string {
    const fate = this.fate();
    return fate ? `CASE WHEN ${fate} = 0 THEN ${value} END` : value;
  }

  /** Whether a row has one of these fates, which are all those of the filters so far. The engine is quickest with bare conditions. */
  among(fates: number[]): { holds: string; fails: string } {
    const filters = !this.settled && this.pending.every(([, fate]) => fates.includes(Number(fate)));
    const holds = filters ? anyOf(this.pending.map(([when]) => when)) : `${this.fate()} IN (${fates.join(', ')})`;
    return { holds, fails: filters ? allOf(this.conditions) : `NOT ${holds}` };
  }

  /** A filter's way out. */
  keepIf(point: number, condition: string): void {
    this.conditions.push(condition);
    this.exit(point, 'FILTERED', `NOT COALESCE(${condition}, FALSE)`);
  }

  /** Leaves out the rows that have one of these fates, which are all those of the filters so far. */
  drop(fates: number[]): void {
    this.pipeline.filter(this.among(fates).fails);
    this.conditions = [];
    this.pending = this.pending.filter(([, fate]) => !fates.includes(Number(fate)));
  }

  /** What an error row's values were. Undefined while no row can have failed in a way that has any. */
  detail(): string | undefined {
    const { dialect, plan } = this.context;
    const fate = this.fate();
    const branches = [...this.failing].map(([point, more]): [string, string] => {
      const shown = valuesText(this.context, item(plan.points, point).shows);
      return [
        `${fate} BETWEEN ${fateBase(point) + 1} AND ${fateBase(point) + 99}`,
        more ? `${shown} || COALESCE(${more}, '')` : shown,
      ];
    });
    const all = [...this.inherited, ...branches];
    return all.length > 0 ? `CASE WHEN ${fate} % 100 <> 0 THEN ${caseOf(all, nullOf(dialect, STRING))} END` : undefined;
  }
}

/** Such as `price = 0.10, units = 0`. */
function valuesText(context: SqlContext, slots: number[]): string {
  const { dialect, plan } = context;
  const parts = slots.slice(0, 20).map((slot, index) => {
    const label = dialect.string(`${index > 0 ? ', ' : ''}${plan.slots[slot]?.label} = `);
    return `${label} || COALESCE(${textOf(dialect, { sql: column(slot), type: typeOf(context, slot) })}, 'null')`;
  });
  return parts.join(' || ') || "''";
}
