import { INTEGER, type Type } from '../../../expression/types';
import { listOf } from '../../../project/schema/common';
import type { MorphismOf, WindowFieldDocument } from '../../../project/schema/mapping';
import { attempt, type Chain } from './chain';
import { expression, ordering, type Ordering } from './expression';
import { measure } from './measure';
import { must, sourcesOf, unique, withCells, type Cell, type Row } from './rows';
import { compare, DAY, fingerprint, groupBy, read, scaleOf, type Datum } from './values';

type Step = MorphismOf<'WINDOW'>;

/** Where a row lies in relation to a bound of the current row's frame: before it (negative), on it or after it. */
function sideOf(order: Ordering, bound: string, current: Row, other: Row): number {
  const item = order.items[0];
  const [own, theirs] = [item?.evaluate(current) ?? null, item?.evaluate(other) ?? null];
  if (bound === 'CURRENT' || !item || own === null || theirs === null) return order.compare(other, current);
  const sign = item.descending ? -1 : 1;
  if (typeof own === 'number') return sign * compare(theirs, own + sign * Number(bound));
  const digits = read(bound, { kind: 'Decimal', precision: 38, scale: scaleOf(item.type) }) as bigint;
  const unit = item.type.kind === 'Date' ? DAY : item.type.kind === 'Timestamp' ? 1_000_000n : 1n;
  return sign * compare(theirs, (own as bigint) + BigInt(sign) * digits * unit);
}

function frameOf(step: Step, order: Ordering, rows: Row[], index: number): Row[] {
  const {
    type = 'ROWS',
    start = 'UNBOUNDED',
    end = order.items.length > 0 ? 'CURRENT' : 'UNBOUNDED',
  } = step.frame ?? {};
  const side = (bound: string, other: Row, position: number): number => {
    if (bound === 'UNBOUNDED') return 0;
    if (type === 'RANGE') return sideOf(order, bound, must(rows[index], 'row'), other);
    return position - index - (bound === 'CURRENT' ? 0 : Number(bound));
  };
  return rows.filter((other, position) => side(start, other, position) >= 0 && side(end, other, position) <= 0);
}

interface WindowField {
  type: Type;
  reads: string[];
  check(row: Row): unknown;
  /** The value for one of a partition's sorted rows, and the rows that it came from. */
  at(rows: Row[], index: number): { value: Datum; from: Row[] };
}

function windowField(chain: Chain, step: Step, order: Ordering, field: WindowFieldDocument): WindowField {
  switch (field.function) {
    case 'ROW_NUMBER':
    case 'RANK':
    case 'DENSE_RANK':
      return {
        type: INTEGER,
        reads: order.items.flatMap((item) => item.reads),
        check: () => undefined,
        at(rows, index) {
          const tied = (row: Row) =>
            field.function !== 'ROW_NUMBER' && order.compare(row, must(rows[index], 'row')) === 0;
          const from = rows.filter((row, at) => at <= index || tied(row));
          const starts = from.flatMap((row, at) =>
            at > 0 && order.compare(row, must(rows[at - 1], 'row')) === 0 ? [] : [at + 1],
          );
          const place = { ROW_NUMBER: index + 1, RANK: starts.at(-1), DENSE_RANK: starts.length }[
            String(field.function)
          ];
          return { value: BigInt(must(place, 'place')), from };
        },
      };
    case 'LAG':
    case 'LEAD': {
      const { type, reads, evaluate } = expression(must(field.source, 'source'), chain);
      const offset = (field.with?.offset ?? 1) * (field.function === 'LAG' ? -1 : 1);
      return {
        type,
        reads,
        check: evaluate,
        at(rows, index) {
          const other = rows[index + offset];
          return other ? { value: evaluate(other), from: [other] } : { value: null, from: [] };
        },
      };
    }
    default: {
      const { name, source, per } = field;
      const { type, reads, check, over } = measure({ name, source, per, aggregation: field.function }, chain);
      return {
        type,
        reads,
        check,
        at(rows, index) {
          const from = frameOf(step, order, rows, index);
          return { value: over(from), from };
        },
      };
    }
  }
}

export function window(chain: Chain, step: Step): void {
  const partitionBy = listOf(step.partition_by).map((text) => expression(text, chain));
  const order = ordering(step.order_by, chain);
  const fields = step.fields.map((field) => ({ name: field.name, ...windowField(chain, step, order, field) }));
  const sound = attempt(chain, chain.rows, (row) => {
    for (const each of [...partitionBy, ...order.items]) each.evaluate(row);
    for (const field of fields) field.check(row);
    return [row];
  });
  const partitions = groupBy(sound, (row) => fingerprint(partitionBy.map((each) => each.evaluate(row))));
  chain.rows = [...partitions.values()].map(order.sort).flatMap((rows) =>
    attempt(chain, rows, (row) => {
      const cells = fields.map(({ name, at, reads }): [string, Cell] => {
        const { value, from } = at(rows, rows.indexOf(row));
        return [name, { value, own: false, sources: unique(from.flatMap((other) => sourcesOf(other, reads))) }];
      });
      return [withCells(row, cells)];
    }),
  );
  const wholeRow = [...(chain.rows[0]?.parts.keys() ?? [])];
  for (const { name, type } of fields) chain.fields.set(name, { type, terms: [wholeRow] });
}
