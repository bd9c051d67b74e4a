import { concrete, slotExpr } from '../../expression/convert';
import { slotsOf, type Expr } from '../../expression/typed';
import { INTEGER, UNKNOWN, type Type } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { Catalog, ResolvedMapping } from '../catalog';
import type { Boundary, Chain, Op, Operation, PlanInput, PlanRecord, Point, Slot, Stage } from '../plan';
import type { Unit } from '../unit';
import { Dependencies, type Fact } from './dependencies';
import { nonAdditiveOf } from './non-additive';

/** What the compiler knows of a slot beyond what a run needs. */
export interface Traits {
  tag?: string;
  allowedValues?: string[];
  /** Why it must not be summed, such as "an average". */
  nonAdditive?: string;
  neverNull?: boolean;
  /** What one value of it stands for, in a user's words. */
  grain?: string;
  /** For a ROW_NUMBER, its partition. */
  numbers?: Fact[];
}

/** What a point says of itself, beside its step. */
export interface Purpose {
  /** The field or rule within the step. */
  name?: string;
  expected: string;
  at: ValuePath;
  shows?: number[];
}

/** Gathers a mapping's plan as its steps are compiled. */
export class Builder {
  readonly slots: Slot[] = [];
  readonly traits: Traits[] = [];
  readonly records: PlanRecord[] = [];
  readonly inputs: PlanInput[] = [];
  /** The mappings that make each entity that has been read. */
  readonly producers = new Map<string, ResolvedMapping[]>();
  readonly points: Point[] = [];
  readonly stages: Stage[] = [];
  readonly dependencies = new Dependencies();
  /** The step that is being compiled: 0 is the source, and 1 the first morphism. */
  step = { index: 0, name: '' };
  /** The pass that operations are added to. */
  chain: Chain = { id: 0, ops: [], keeps: [] };
  /** Whether some hop chooses its records by the epoch. */
  usesEpoch = false;

  constructor(
    readonly catalog: Catalog,
    readonly unit: Unit,
  ) {}

  slot(label: string, type: Type, traits: Traits = {}): number {
    this.traits.push(traits);
    return this.slots.push({ label, type }) - 1;
  }

  id(label: string): number {
    return this.slot(label, INTEGER);
  }

  read(slot: number): Expr {
    return slotExpr(slot, this.slots[slot]?.type ?? UNKNOWN, this.traits[slot]?.tag);
  }

  traitsOf(expr: Expr): Traits {
    const known = expr.kind === 'slot' ? this.traits[expr.slot] : { nonAdditive: nonAdditiveOf(this, expr) };
    return { ...known, tag: expr.tag };
  }

  point({ name, expected, at, shows = [] }: Purpose): number {
    const label = name === undefined ? this.step.name : `${this.step.name}.${name}`;
    return this.points.push({ step: this.step.index, label, expected, shows, at }) - 1;
  }

  add(operation: Operation, purpose: Purpose): void {
    const reads = 'condition' in operation ? operation.condition : 'expr' in operation ? operation.expr : undefined;
    const op: Op = { ...operation, point: this.point({ shows: [...slotsOf([reads])], ...purpose }) };
    this.chain.ops.push(op);
  }

  /** Computes an expression into a slot of its own. A row for which that fails is an error. */
  derive(written: Expr, label: string, purpose: Purpose, traits = this.traitsOf(written)): number {
    const expr = concrete(written);
    const slot = this.slot(label, expr.type, traits);
    const total = expr.kind === 'slot' ? this.slots[expr.slot]?.total : undefined;
    Object.assign(this.slots[slot] ?? {}, { expr, total });
    this.dependencies.define(slot, expr);
    this.add({ kind: 'derive', slot, expr }, purpose);
    return slot;
  }

  /** The slot that holds an expression's value, which is a new one only if it must be. A CAST may change just the tag. */
  hold(expr: Expr, purpose: Purpose): number {
    return expr.kind === 'slot' && expr.tag === this.traits[expr.slot]?.tag
      ? expr.slot
      : this.derive(expr, purpose.expected, purpose);
  }

  /** Ends the stage, and starts one whose rows come in with the id `next`. */
  cut(boundary: Boundary, next: number): void {
    this.stages.push({ ...this.chain, boundary });
    this.chain = { id: next, ops: [], keeps: [] };
  }
}
