import { aType } from '../../expression/agree';
import { concrete, UNCHECKED } from '../../expression/convert';
import type { AggregationDefinition } from '../../expression/functions/aggregations';
import type { Expr } from '../../expression/typed';
import type { ValuePath } from '../../project/diagnostic';
import type { ProjectionDocument } from '../../project/schema/mapping';
import type { Measure, Ordering } from '../plan';
import type { Unit } from '../unit';
import type { Builder, Purpose, Traits } from './builder';
import { admitted, lower, type Finish, type Request } from './monoids';

/** A projection with an aggregation, in a mapping or in an aggregator's state. */
export interface Written {
  document: ProjectionDocument;
  unit: Unit;
  at: ValuePath;
  /** Check the expression, or the `order_by`, at a path below `at`. */
  check(path: ValuePath, as?: 'value' | 'condition'): Expr;
  /** `guard` keeps an item from being evaluated where the field's `where` leaves the row out. */
  order(path: ValuePath, written: string | string[], guard: (expr: Expr) => Expr): Ordering[];
}

/** What is the same for all the aggregations that make one field. */
export interface Setting {
  measures: Measure[];
  purpose: Purpose;
  where?: number;
  per?: number;
  /** The slots that break ties in an order. */
  ties: number[];
}

export interface Aggregated {
  finish: Finish;
  /** The values that must not repeat. */
  counted: Expr[];
  /** The values that are summed or averaged. */
  added: Expr[];
  /** The value of which the result is one row's, as for MAX. */
  picked?: Expr;
  traits: Traits;
}

export const FAILED: Aggregated = { finish: () => ({ expr: UNCHECKED }), counted: [], added: [], traits: {} };
const MOST_TOP = 10_000;

/** Reports the keys under `with` that are not wanted or are missing. Gives whether all that are wanted are there. */
export function checkWith({ document, unit, at }: Written, aggregation: string, wanted: string[]): boolean {
  const given = Object.keys(document.with ?? {});
  const strays = given.filter((key) => !wanted.includes(key));
  const takes = wanted.length > 0 ? `takes ${wanted.join(' and ')}` : 'takes nothing';
  for (const key of strays)
    unit.report('INVALID_CONFIG', `${aggregation} ${takes} under "with", not ${key}.`, { path: [...at, 'with', key] });
  const missing = wanted.find((key) => !given.includes(key) || document.with?.[key]?.length === 0);
  if (missing === undefined || strays.length > 0 || unit.damaged(at)) return missing === undefined;
  if (missing !== 'order_by')
    unit.report('INVALID_CONFIG', `${aggregation} needs "with: {${missing}: ...}".`, { path: at });
  else
    unit.report(
      'NOT_A_MONOID',
      `${aggregation} depends on the order of the rows. Say which with "with: {order_by: [...]}".`,
      { path: at },
    );
  return false;
}

/** Reports a missing source. Gives whether there is one. */
export function hasSource(
  { document, unit, at }: Pick<Written, 'unit' | 'at'> & { document: { source?: string } },
  what: string,
): boolean {
  if (document.source === undefined && !unit.damaged(at))
    unit.report('INVALID_CONFIG', `${what} needs a source.`, { path: at });
  return document.source !== undefined;
}

/** The value at a path, if it is of a type that the aggregation takes. */
export function accepted(unit: Unit, path: ValuePath, definition: AggregationDefinition, given: Expr): Expr {
  const { name, accepts } = definition;
  const expr = concrete(given, accepts.usual);
  if (expr.type.kind === 'Unknown' || accepts.kinds.includes(expr.type.kind)) return expr;
  unit.report('TYPE_MISMATCH', `${name} needs ${accepts.text}, but this is ${aType(expr.type)}.`, { path });
  return UNCHECKED;
}

/** The slot of a field's `where`, together with the condition around it. */
export function whereOf(
  builder: Builder,
  { document, check, at }: Written,
  { where: outer, purpose }: Setting,
): number | undefined {
  if (document.where === undefined) return outer;
  const own = check([...at, 'where'], 'condition');
  const both: Expr = outer === undefined ? own : { kind: 'and', operands: [builder.read(outer), own], type: own.type };
  return builder.hold(both, { ...purpose, expected: document.where });
}

export function builtIn(
  builder: Builder,
  written: Written,
  definition: AggregationDefinition,
  setting: Setting,
): Aggregated {
  const { document, unit, at } = written;
  const { name, needs } = definition;
  const take = (path: ValuePath): Expr => accepted(unit, path, definition, written.check(path));
  const sourced = name === 'COUNT' ? document.source !== undefined : hasSource(written, name);
  const value = sourced ? take([...at, 'source']) : undefined;
  const request: Request = { name, value, where: whereOf(builder, written, setting), per: setting.per };
  if (!checkWith(written, name, needs ? [needs] : []) || (!sourced && name !== 'COUNT')) return FAILED;
  const [path, given = ''] = [[...at, 'with', needs ?? ''], document.with?.[needs ?? '']];
  if (needs === 'weight') request.weight = take(path);
  if (needs === 'order_by')
    request.order = [
      ...written.order(path, given, (expr) => admitted(builder, request.where, expr)),
      ...setting.ties.map((slot) => ({ slot, descending: false })),
    ];
  if (needs === 'n') {
    request.n = /^\d+$/.test(String(given)) ? Number(given) : 0;
    if (request.n < 1 || request.n > MOST_TOP)
      unit.report('INVALID_CONFIG', `n must be a whole number from 1 to ${MOST_TOP}.`, { path });
  }
  const inputs = [value, request.weight].flatMap((each) => each ?? []);
  if (inputs.some(({ type }) => type.kind === 'Unknown')) return FAILED;
  // A weighted value counts as often as its weight does, so the two are judged as their product.
  const counted: Expr[] =
    value && request.weight
      ? [{ kind: 'arithmetic', operator: '*', left: value, right: request.weight, type: value.type }]
      : inputs;
  const picked = definition.keepsTag && !definition.countsRepeats ? value : undefined;
  const kept = picked ? builder.traitsOf(picked) : {};
  return {
    finish: lower(builder, setting.measures, request, setting.purpose),
    counted: definition.countsRepeats ? counted : [],
    added: definition.adds ? inputs : [],
    picked,
    traits: {
      tag: definition.keepsTag ? value?.tag : undefined,
      allowedValues: kept.allowedValues,
      nonAdditive: definition.nonAdditive ?? kept.nonAdditive,
    },
  };
}

/** Computes a finished aggregation into a slot. Call it once the stage has been cut. */
export function finishInto(
  builder: Builder,
  { finish, traits }: Pick<Aggregated, 'finish' | 'traits'>,
  label: string,
  purpose: Purpose,
): number {
  const { expr, total } = finish();
  const own = builder.traitsOf(expr);
  const slot = builder.derive(expr, label, purpose, {
    ...traits,
    tag: traits.tag ?? own.tag,
    nonAdditive: traits.nonAdditive ?? own.nonAdditive,
  });
  if (total !== undefined) Object.assign(builder.slots[slot] ?? {}, { total });
  return slot;
}
