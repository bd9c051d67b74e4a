import { INTEGER } from '../../../expression/types';
import type {
  MorphismDocument,
  MorphismOf,
  ProjectionDocument,
  WindowFieldDocument,
} from '../../../project/schema/mapping';
import { expression } from '../reference/expression';
import { joinPath, must } from '../reference/rows';
import type { Dice } from './dice';
import { EPOCHS, typeNamed, type EpochField, type Made } from './entities';
import { writer, type Sight } from './expressions';
import { addField, describe, makeMeasure } from './measures';

/** A mapping as far as it has been made. */
export interface Draft extends Sight {
  model: Made[];
  /** The entity at each path that has been followed. It is empty after an AGGREGATE. */
  reached: Map<string, Made>;
  /** A fold along this one finds the row's siblings. */
  lastHop?: Leg;
}

export function reach(draft: Draft, path: string, made: Made): void {
  draft.reached.set(path, made);
  for (const { name, type } of made.entity.attributes) {
    addField(draft, {
      name: joinPath(path, name),
      type: typeNamed(type),
      inexact: made.inexact?.includes(name) ?? false,
    });
  }
}

export const unitsOf = (draft: Draft): string[] => [...draft.reached.keys()].map((path) => path || (draft.root ?? ''));

interface Leg {
  path: string;
  made: Made;
  many: boolean;
}

/** One or two hops that have not been followed, from anywhere that has been reached. */
function makeHops(dice: Dice, draft: Draft): Leg[] {
  let path = dice.pick([...draft.reached.keys()]);
  let owner = draft.reached.get(path);
  const hop = (): Leg[] => {
    const open = owner?.entity.relationships?.filter(({ name }) => !draft.reached.has(joinPath(path, name)));
    const relationship = dice.pick(open ?? []);
    if (!relationship) return [];
    path = joinPath(path, relationship.name);
    owner = must(
      draft.model.find(({ entity }) => entity.name === relationship.target),
      relationship.target,
    );
    return [{ path, made: owner, many: relationship.cardinality === '1:N' }];
  };
  return dice.times(1, dice.pick([1, 2]), hop).flat();
}

function makeTime(dice: Dice, draft: Draft, hops: Leg[]): Partial<MorphismOf<'TRAVERSE'>> {
  const [field] = hops.flatMap(({ made }) => made.binding?.boundaries?.epoch?.field ?? []) as EpochField[];
  if (!field) return {};
  return dice.one<Partial<MorphismOf<'TRAVERSE'>>>(
    () => ({ temporal: dice.pick(['SAME_EPOCH', 'ALL', 'LATEST', 'AS_OF']) }),
    () => ({ temporal: dice.pick(['SAME_EPOCH', 'ALL', 'LATEST']) }),
    () => ({ temporal: 'EXACT', version: dice.pick(EPOCHS[field]) }),
    () => ({
      temporal: 'AS_OF',
      at: writer(dice, draft).value(field === 'part' ? 'Integer' : dice.pick(['Date', 'Date', 'Timestamp'])),
    }),
  );
}

function makeWindow(dice: Dice, draft: Draft, name: string): MorphismOf<'WINDOW'> {
  const write = writer(dice, draft);
  const bounds = (): { start: string; end: string } => {
    const [low = 0, high = 0] = [dice.int(-3, 2), dice.int(-2, 3)].sort((a, b) => a - b);
    const text = (offset: number): string =>
      Math.abs(offset) === 3 ? 'UNBOUNDED' : offset === 0 ? 'CURRENT' : String(offset);
    return { start: text(low), end: text(high) };
  };
  const order = dice.one<Partial<MorphismOf<'WINDOW'>>>(
    () => ({}),
    () => ({ order_by: write.orderBy() }),
    () => ({ order_by: write.orderBy(), frame: { type: 'ROWS', ...bounds() } }),
    () => ({
      order_by: write.orderBy(),
      frame: { type: 'RANGE', start: dice.pick(['UNBOUNDED', 'CURRENT']), end: 'CURRENT' },
    }),
    () => ({
      order_by: `${write.value(dice.pick(['Integer', 'Decimal', 'Date', 'Timestamp', 'Double']))}${dice.pick(['', ' DESC'])}`,
      frame: { type: 'RANGE', ...bounds() },
    }),
  );
  const growing = (order.frame?.start ?? 'UNBOUNDED') === 'UNBOUNDED';
  const per = growing ? dice.maybe(0.3, () => dice.pick(unitsOf(draft))) : undefined;
  const partition_by = dice.times(0, 1, write.shared);
  const fields = dice.times(1, 2, (index): WindowFieldDocument => ({
    name: `${name}_${index}`,
    ...dice.one<Omit<WindowFieldDocument, 'name'>>(
      () => ({ function: dice.pick(['SUM', 'SUM', 'AVG']), source: write.number(), per }),
      () => ({ function: dice.pick(['MIN', 'MAX', 'COUNT']), source: write.value(), per }),
      () => ({ function: order.order_by ? dice.pick(['ROW_NUMBER', 'RANK', 'DENSE_RANK']) : 'COUNT' }),
      () =>
        order.order_by
          ? {
              function: dice.pick(['LAG', 'LEAD']),
              source: write.value(),
              with: dice.maybe(0.5, () => ({ offset: dice.int(0, 2) })),
            }
          : { function: 'COUNT' },
    ),
  }));
  for (const field of fields) {
    const { name, source } = field;
    const aggregation = field.function === 'LAG' || field.function === 'LEAD' ? undefined : field.function;
    addField(draft, source ? describe({ name, source, aggregation }, draft) : { name, type: INTEGER, inexact: false });
  }
  return { name, type: 'WINDOW', partition_by, ...order, fields };
}

/** A key, at times a field that it may determine, and a measure for each of `throws`. */
export function makeGrouping(dice: Dice, draft: Draft, name: string, throws: Dice[]) {
  const write = writer(dice, draft);
  const plain = (suffix: string, source: string): ProjectionDocument => ({ name: `${name}_${suffix}`, source });
  const path = dice.pick([...draft.reached.keys()]);
  const own = draft.reached.get(path)?.entity.grain?.key.map((each) => joinPath(path, each)) ?? [];
  const byRecord = own.length > 0 && draft.fields.has(joinPath(path, 's')) && dice.chance(0.3);
  const keys = (byRecord ? own : dice.times(0, 2, write.shared)).map((source, index) => plain(`k${index}`, source));
  const determined = dice.maybe(byRecord ? 0.8 : 0.1, () => plain('d', byRecord ? joinPath(path, 's') : write.value()));
  const measures = throws.map((each, index) => makeMeasure(each, draft, `${name}_${index}`, unitsOf(draft)));
  return { key: keys.map((field) => field.name), fields: [...keys, ...(determined ? [determined] : []), ...measures] };
}

/** Undefined when the draft has no room for the step that the dice chose. */
export function makeStep(dice: Dice, draft: Draft, name: string): MorphismDocument | undefined {
  const write = writer(dice, draft);
  const on_missing = dice.maybe(0.6, () => dice.pick(['ERROR', 'FILTER', 'KEEP', 'KEEP'] as const));
  const strategy = dice.maybe(0.15, () => ({
    type: dice.pick(['PARTIAL', 'SALTED', 'BUCKETED'] as const),
    buckets: 3,
  }));
  switch (
    dice.pick([
      'FILTER',
      'VALIDATE',
      'DERIVE',
      'TRAVERSE',
      'TRAVERSE',
      'TRAVERSE',
      'FOLD',
      'FOLD',
      'FOLD',
      'EXPLODE',
      'WINDOW',
      'WINDOW',
      'AGGREGATE',
    ])
  ) {
    case 'FILTER':
      return { name, type: 'FILTER', predicate: write.lenient() };
    case 'VALIDATE':
      return {
        name,
        type: 'VALIDATE',
        expression: write.lenient(),
        severity: dice.maybe(0.5, () => dice.pick(['ERROR', 'WARNING'])),
      };
    case 'DERIVE': {
      const fields = dice.times(1, 2, (index) => {
        const field = { name: `${name}_${index}`, source: writer(dice, draft).value(dice.maybe(0.1, () => 'Array')) };
        addField(draft, describe(field, draft));
        return field;
      });
      return { name, type: 'DERIVE', fields };
    }
    case 'TRAVERSE': {
      const hops = makeHops(dice, draft);
      const [path, time] = [hops.at(-1)?.path, makeTime(dice, draft, hops)];
      if (!path) return undefined;
      draft.lastHop = hops.at(-1);
      for (const hop of hops) reach(draft, hop.path, hop.made);
      draft.focus = `${path}.`;
      return { ...time, name, type: 'TRAVERSE', path, on_missing };
    }
    case 'FOLD': {
      const hops = draft.lastHop?.many && dice.chance(0.3) ? [draft.lastHop] : makeHops(dice, draft);
      const [path, time] = [hops.at(-1)?.path, makeTime(dice, draft, hops)];
      if (!path || !hops.some(({ many }) => many)) return undefined;
      // The moment chooses the children, so it cannot be read from them.
      if (time.at?.includes(`${path}.`)) delete time.at;
      const inner = { ...draft, fields: new Map(draft.fields), reached: new Map(draft.reached), focus: `${path}.` };
      for (const hop of hops) reach(inner, hop.path, hop.made);
      const fields = dice.times(1, 3, (index) => makeMeasure(dice, inner, `${name}_${index}`, unitsOf(inner)));
      for (const field of fields) addField(draft, describe(field, inner));
      draft.focus = name;
      return { ...time, name, type: 'FOLD', path, fields, strategy };
    }
    case 'EXPLODE': {
      const path = write.value('Array');
      const { type } = expression(path, draft);
      addField(draft, { name: `${name}_0`, type: type.kind === 'Array' ? type.element : type, inexact: false });
      return { name, type: 'EXPLODE', path, as: `${name}_0`, on_missing };
    }
    case 'WINDOW':
      return makeWindow(dice, draft, name);
    default: {
      const { key, fields } = makeGrouping(
        dice,
        draft,
        name,
        dice.times(1, 3, () => dice),
      );
      const described = fields.map((field) => describe(field, draft));
      Object.assign(draft, { fields: new Map(), reached: new Map(), lastHop: undefined });
      for (const field of described) addField(draft, field);
      return { name, type: 'AGGREGATE', grain: { level: 'GROUP', key }, fields, strategy };
    }
  }
}
