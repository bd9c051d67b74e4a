import { BOOLEAN, type Type } from '../../../expression/types';
import type { AggregatorDocument, ProjectionDocument } from '../../../project/schema/mapping';
import { expression, ordering, type Expression, type Scope } from './expression';
import { MONOIDS } from './monoids';
import { cellFrom, EMPTY_ROW, KEY, must, plainCell, withCells, type Row } from './rows';
import { fingerprint, fitted, groupBy, toDouble, type Datum } from './values';

/** The compiler let through a mapping that counts a value twice, or whose key does not determine a column. */
export class Unsound extends Error {}

/** One aggregated field. */
export interface Measure {
  type: Type;
  /** The fields that it names. */
  reads: string[];
  /** Whether its `where` lets the row in. */
  admits(row: Row): boolean;
  /** Evaluates what it needs of one row, so that a fault costs that row and not its group. */
  check(row: Row): void;
  over(rows: Row[]): Datum;
}

export interface MeasureScope extends Scope {
  aggregators: AggregatorDocument[];
}

type Inner = Pick<Measure, 'type' | 'check' | 'over' | 'reads'>;

const EVERY_ROW: Expression = { type: BOOLEAN, evaluate: () => true, terms: [], reads: [] };

/** No two rows may give a term the same records. */
function assertCountedOnce(name: string, terms: string[][], rows: Row[]): void {
  for (const term of terms) {
    const present = rows.filter((row) => term.every((path) => row.parts.get(path) !== null));
    const repeated = present.some((a, index) =>
      present.slice(index + 1, index + 50).some((b) => term.every((path) => a.parts.get(path) === b.parts.get(path))),
    );
    if (repeated) throw new Unsound(`${name} counts a value of [${term}] twice.`);
  }
}

export function assertDetermined(name: string, { evaluate }: Expression, rows: Row[]): void {
  if (new Set(rows.map((row) => fingerprint(evaluate(row)))).size > 1) throw new Unsound(`${name} has several values.`);
}

function builtIn(field: ProjectionDocument, scope: MeasureScope): Inner {
  const monoid = must(MONOIDS[field.aggregation ?? ''], `aggregation ${field.aggregation}`);
  const source = field.source === undefined ? EVERY_ROW : expression(field.source, scope);
  const weight = field.with?.weight === undefined ? undefined : expression(String(field.with.weight), scope);
  const order = ordering(field.with?.order_by, scope);
  const inputs = [source, ...(weight ? [weight] : []), ...order.items];
  const type = monoid.type(source.type);
  const per = field.per === scope.root ? '' : field.per;
  const once = per === undefined || per === 'ROW' ? undefined : per;
  return {
    type,
    reads: [...inputs.flatMap((input) => input.reads), ...(order.items.length > 0 ? [KEY] : [])],
    check: (row) => inputs.forEach((input) => input.evaluate(row)),
    over(admitted) {
      let rows = admitted.filter((row) => source.evaluate(row) !== null && weight?.evaluate(row) !== null);
      if (once !== undefined) rows = rows.filter((row) => row.parts.get(once) !== null);
      if (order.items.length > 0) rows = order.sort(rows);
      if (once !== undefined && monoid.countsRepeats) {
        const copies = [...groupBy(rows, (row) => row.parts.get(once)).values()];
        for (const each of copies) assertDetermined(field.name, source, each);
        rows = copies.flatMap((each) => each.slice(0, 1));
      }
      // A weighted value is the product of the two, so it is the pair that must not repeat.
      const terms = weight ? source.terms.map((term) => [...term, ...weight.terms.flat()]) : source.terms;
      if (monoid.countsRepeats && per !== 'ROW') assertCountedOnce(field.name, terms, rows);
      const weights = weight ? rows.map((row) => toDouble(weight.evaluate(row), weight.type)) : [];
      const values = rows.map(source.evaluate);
      return fitted(monoid.of({ values, type: source.type, weights, n: Number(field.with?.n) }), type);
    },
  };
}

function composed(field: ProjectionDocument, aggregator: AggregatorDocument, scope: MeasureScope): Inner {
  const inputs = (aggregator.inputs ?? ['value']).map((name) => {
    const text = must(name === 'value' ? field.source : field.with?.[name], `input ${name}`);
    return { name, ...expression(String(text), scope) };
  });
  const inner = { ...scope, fields: new Map(inputs.map((input) => [input.name, input])) };
  const state = aggregator.state.map((part) => ({ name: part.name, ...measure({ ...part, per: field.per }, inner) }));
  const finish = expression(aggregator.finish, {
    ...scope,
    fields: new Map(state.map(({ name, type }) => [name, { type, terms: [] }])),
  });
  const withInputs = (row: Row): Row =>
    withCells(
      row,
      inputs.map((input) => [input.name, cellFrom(row, input.reads, input.evaluate(row))]),
    );
  return {
    type: finish.type,
    reads: inputs.flatMap((input) => input.reads),
    check: (row) => state.forEach((part) => part.check(withInputs(row))),
    over: (rows) =>
      finish.evaluate(
        withCells(
          EMPTY_ROW,
          state.map((part) => [part.name, plainCell(part.over(rows.map(withInputs)))]),
        ),
      ),
  };
}

export function measure(field: ProjectionDocument, scope: MeasureScope): Measure {
  const aggregator = scope.aggregators.find(({ name }) => name === field.aggregation);
  const inner = aggregator ? composed(field, aggregator, scope) : builtIn(field, scope);
  const where = field.where === undefined ? EVERY_ROW : expression(field.where, scope);
  const admits = (row: Row): boolean => where.evaluate(row) === true;
  return {
    type: inner.type,
    reads: [...inner.reads, ...where.reads],
    admits,
    check: (row) => void (admits(row) && inner.check(row)),
    over: (rows) => inner.over(rows.filter(admits)),
  };
}
