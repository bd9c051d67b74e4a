import { aType } from '../../expression/agree';
import { concrete, UNCHECKED } from '../../expression/convert';
import { AGGREGATIONS } from '../../expression/functions/aggregations';
import type { Expr } from '../../expression/typed';
import { INTEGER, isNumeric, isTemporal, UNKNOWN } from '../../expression/types';
import type { ValuePath } from '../../project/diagnostic';
import type { MorphismOf, WindowFieldDocument } from '../../project/schema/mapping';
import { accepted, finishInto, hasSource } from '../chain/aggregate';
import type { Builder } from '../chain/builder';
import { lower } from '../chain/monoids';
import { REPEATED, RUNNING, spreadOf, warnNonAdditive } from '../chain/non-additive';
import { checkRepeats, resolvePer } from '../chain/repeats';
import { checkIn, checkOrder, holdComparable, rowKey, withField, type Scope } from '../chain/scope';
import { repeats } from '../chain/totals';
import type { Frame, Measure, Ordering, Window, WindowMeasure } from '../plan';
import { itemPaths } from '../unit';

type Step = MorphismOf<'WINDOW'>;

function checkFrame(builder: Builder, { frame }: Step, order: Ordering[], path: ValuePath): Frame {
  const { unit } = builder;
  if (!frame) return { unit: 'ROWS', start: null, end: order.length > 0 ? '0' : null };
  const at = [...path, 'frame'];
  const kind = frame.type ?? 'ROWS';
  const bound = (side: 'start' | 'end', text: string): string | null => {
    if (text === 'UNBOUNDED') return null;
    if ((kind === 'ROWS' ? /^[+-]?\d{1,9}$/ : /^[+-]?\d{1,12}(\.\d{1,6})?$/).test(text))
      return Number(text) === 0 ? '0' : text.replace('+', '');
    const message = `A bound is UNBOUNDED, CURRENT or a signed ${kind === 'ROWS' ? 'number of rows' : 'offset'}.`;
    if (text !== 'CURRENT')
      unit.unknown('INVALID_CONFIG', message, { path: [...at, side] }, text, ['UNBOUNDED', 'CURRENT']);
    return '0';
  };
  const [start, end] = [bound('start', frame.start ?? 'UNBOUNDED'), bound('end', frame.end ?? 'CURRENT')];
  const measured = [start, end].some((each) => each !== null && each !== '0');
  const { type } = builder.read(order[0]?.slot ?? -1);
  if (start !== null && end !== null && Number(start) > Number(end))
    unit.report('INVALID_CONFIG', 'This frame ends before it starts.', { path: at });
  else if (order.length === 0 && (start !== null || end !== null))
    unit.report('INVALID_CONFIG', 'This frame needs an order_by.', { path: at });
  else if (kind === 'RANGE' && measured && order.length > 1)
    unit.report('INVALID_CONFIG', 'A RANGE with an offset needs just one order_by item.', { path: at });
  else if (kind === 'RANGE' && measured && !isNumeric(type) && !isTemporal(type) && type.kind !== 'Unknown') {
    unit.report(
      'TYPE_MISMATCH',
      `A RANGE offset is measured along a number, a Date or a Timestamp, not ${aType(type)}.`,
      { path: at },
    );
  }
  return { unit: kind, start, end };
}

/** Why a value that is taken from another row does not add up. FAN_OUT cannot tell, as the result belongs to its own row. */
const borrowedOf = (builder: Builder, scope: Scope, value: Expr): string | undefined =>
  builder.traitsOf(value).nonAdditive ?? (repeats(builder, scope, value) ? REPEATED : undefined);

/** ROW_NUMBER, the ranks, LAG and LEAD: they have frames of their own, whatever the step's is. */
function positional(
  builder: Builder,
  scope: Scope,
  window: Window,
  field: WindowFieldDocument,
  at: ValuePath,
): () => number {
  const { unit, dependencies } = builder;
  const { name, function: kind } = field;
  const purpose = { name, expected: `${kind}(${field.source ?? ''})`, at };
  const add = (measure: WindowMeasure): (() => number) => {
    window.measures.push(measure);
    return () => measure.slot;
  };
  if (kind === 'ROW_NUMBER' || kind === 'RANK' || kind === 'DENSE_RANK') {
    if (field.source !== undefined)
      unit.report('INVALID_CONFIG', `${kind} takes no source: it follows the step's order_by.`, {
        path: [...at, 'source'],
      });
    const partition = window.partition.map((slot) => dependencies.factOfSlot(slot));
    const slot = builder.slot(name, INTEGER, { numbers: kind === 'ROW_NUMBER' ? partition : undefined });
    if (kind === 'ROW_NUMBER')
      dependencies.add(
        [...partition, slot],
        scope.rows.map(({ id }) => id),
      );
    return add({ slot, kind, frame: { unit: kind === 'ROW_NUMBER' ? 'ROWS' : 'RANGE', start: null, end: '0' } });
  }
  const expr = hasSource({ document: field, unit, at }, kind)
    ? concrete(checkIn(builder, scope, [...at, 'source']))
    : UNCHECKED;
  const offset = String((field.with?.offset ?? 1) * (kind === 'LAG' ? -1 : 1));
  const { tag, allowedValues } = builder.traitsOf(expr);
  const value = builder.hold(expr, purpose);
  return add({
    slot: builder.slot(name, expr.type, { tag, allowedValues, nonAdditive: borrowedOf(builder, scope, expr) }),
    kind: 'SHIFT',
    value,
    frame: { unit: 'ROWS', start: offset, end: offset },
  });
}

function aggregated(
  builder: Builder,
  scope: Scope,
  window: Window,
  frame: Frame,
  field: WindowFieldDocument,
  at: ValuePath,
): () => number {
  const { unit, dependencies } = builder;
  const { name, source } = field;
  const definition = AGGREGATIONS.get(field.function);
  const sourced =
    field.function === 'COUNT' ? source !== undefined : hasSource({ document: field, unit, at }, field.function);
  const path = [...at, 'source'];
  const value = definition && sourced ? accepted(unit, path, definition, checkIn(builder, scope, path)) : undefined;
  if (!definition || value?.type.kind === 'Unknown' || (!sourced && definition.name !== 'COUNT'))
    return () => builder.slot(name, UNKNOWN);
  const per = resolvePer(builder, scope, [...at, 'per'], field.per);
  const once = per === 'ROW' ? undefined : per?.record.id;
  if (once !== undefined && frame.start !== null)
    unit.report('UNSUPPORTED', '"per" needs a frame that starts at UNBOUNDED. AGGREGATE to that grain first.', {
      path: [...at, 'per'],
    });
  const key = window.partition.map((slot) => dependencies.factOfSlot(slot));
  if (value && definition.countsRepeats)
    checkRepeats(builder, scope, { at, aggregation: definition.name, text: source ?? '', values: [value], key, per });
  if (value && definition.adds && per !== 'ROW') warnNonAdditive(builder, definition.name, [value], path);
  const purpose = { name, expected: `${definition.name}(${source ?? ''})`, at };
  const measures: Measure[] = [];
  const finish = lower(builder, measures, { name: definition.name, value, per: once }, purpose);
  // Of these five aggregations, `lower` makes only measures that a window has.
  for (const { slot, kind, value: of, per: counted } of measures)
    window.measures.push({ slot, kind: kind as WindowMeasure['kind'], value: of, per: counted, frame });
  const moves = frame.start !== null || frame.end !== null;
  function nonAdditive(): string | undefined {
    if (definition?.countsRepeats)
      return moves ? RUNNING : per === 'ROW' ? undefined : spreadOf(builder, value ? [value] : [], once, key);
    return value && (moves ? borrowedOf(builder, scope, value) : builder.traitsOf(value).nonAdditive);
  }
  const traits = {
    tag: definition.keepsTag ? value?.tag : undefined,
    nonAdditive: definition.nonAdditive ?? nonAdditive(),
  };
  return () => finishInto(builder, { finish, traits }, name, purpose);
}

export function window(builder: Builder, scope: Scope, step: Step, path: ValuePath): Scope {
  const { unit, dependencies } = builder;
  const partition = itemPaths([...path, 'partition_by'], step.partition_by).map((at) =>
    holdComparable(builder, checkIn(builder, scope, at), at),
  );
  const order = checkOrder(builder, scope, [...path, 'order_by'], step.order_by);
  const frame = checkFrame(builder, step, order, path);
  const boundary: Window = {
    kind: 'window',
    step: builder.step.index,
    partition,
    order,
    ties: rowKey(scope),
    measures: [],
  };
  const finishes = step.fields.map((field, index) => {
    const at = [...path, 'fields', index];
    if (field.with && field.function !== 'LAG' && field.function !== 'LEAD')
      unit.report('INVALID_CONFIG', 'Only LAG and LEAD take an offset.', { path: [...at, 'with'] });
    if (unit.spoiled([...at, 'function'])) return () => builder.slot(field.name, UNKNOWN);
    return AGGREGATIONS.has(field.function)
      ? aggregated(builder, scope, boundary, frame, field, at)
      : positional(builder, scope, boundary, field, at);
  });
  builder.cut(boundary, builder.id(`the row before ${step.name}`));

  // A value of the whole partition is one record that all its rows repeat. Any other belongs to its row.
  const shared = partition.map((slot) => dependencies.factOfSlot(slot));
  const whole = builder.id(`the partition of ${step.name}`);
  dependencies.add(shared, [whole]);
  dependencies.add([whole], shared);
  for (const { slot, frame: own } of boundary.measures) {
    const owners = own.start === null && own.end === null ? [whole] : scope.rows.map(({ id }) => id);
    dependencies.add(owners, [slot]);
    dependencies.setTerms(slot, [owners]);
  }
  return step.fields.reduce(
    (before, { name }, index) =>
      withField(builder, before, name, finishes[index]?.() ?? -1, [...path, 'fields', index, 'name']),
    scope,
  );
}
