import type { AggregatorDocument, ProjectionDocument } from '../../../project/schema/mapping';
import type { Type } from '../../../expression/types';
import { expression } from '../reference/expression';
import { measure } from '../reference/measure';
import type { Dice } from './dice';
import { writer, type Sight } from './expressions';

export const AGGREGATORS: AggregatorDocument[] = [
  {
    name: 'SPREAD',
    inputs: ['value'],
    state: [
      { name: 'high', source: 'value', aggregation: 'MAX' },
      { name: 'low', source: 'value', aggregation: 'MIN' },
    ],
    finish: 'high - low',
  },
  {
    name: 'SHARE',
    inputs: ['value', 'chosen'],
    state: [
      { name: 'some', source: 'value', aggregation: 'SUM', where: 'chosen' },
      { name: 'whole', source: 'value', aggregation: 'SUM' },
    ],
    finish: 'DIVIDE(some, whole, 3)',
  },
];

/** `units` are what `per` may name. */
export function makeMeasure(dice: Dice, sight: Sight, name: string, units: string[]): ProjectionDocument {
  const { value, number, orderBy } = writer(dice, sight);
  const exact = () => value(dice.pick(['Integer', 'Decimal']));
  const call = dice.one<Partial<ProjectionDocument>>(
    () => ({ aggregation: 'SUM', source: number() }),
    () => ({ aggregation: 'SUM', source: exact() }),
    () => ({ aggregation: 'COUNT', source: dice.maybe(0.5, value) }),
    () => ({ aggregation: dice.pick(['MIN', 'MAX', 'COUNT_DISTINCT']), source: value() }),
    () => ({ aggregation: dice.pick(['AVG', 'STDDEV']), source: number() }),
    () => ({ aggregation: 'WEIGHTED_AVG', source: number(), with: { weight: number() } }),
    () => ({ aggregation: dice.pick(['ANY', 'ALL']), source: value('Boolean') }),
    () => ({ aggregation: 'TOP_N', source: value(), with: { n: String(dice.int(1, 3)) } }),
    () => ({ aggregation: dice.pick(['FIRST', 'LAST']), source: value(), with: { order_by: orderBy() } }),
    () =>
      dice.chance(0.5)
        ? { aggregation: 'SPREAD', source: number() }
        : { aggregation: 'SHARE', source: exact(), with: { chosen: value('Boolean') } },
  );
  return {
    name,
    ...call,
    where: dice.maybe(0.25, () => value('Boolean')),
    per: dice.maybe(0.25, () => dice.pick([...units, 'ROW'])),
  };
}

export interface Described {
  name: string;
  type: Type;
  inexact: boolean;
}

export function describe(field: ProjectionDocument, sight: Sight): Described {
  const { name, aggregation, source = '' } = field;
  if (!aggregation) return { name, type: expression(source, sight).type, inexact: sight.inexact.has(source) };
  const { type } = measure(field, sight);
  return {
    name,
    type,
    inexact: type.kind === 'Double' && ['SUM', 'AVG', 'STDDEV', 'WEIGHTED_AVG'].includes(aggregation),
  };
}

export function addField(sight: Sight, { name, type, inexact }: Described): void {
  sight.fields.set(name, { type, terms: [] });
  if (inexact) sight.inexact.add(name);
}
