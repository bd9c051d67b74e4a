import { parseType, resolveType } from '../../../expression/type-syntax';
import { decimal, type Type } from '../../../expression/types';
import type { BindingDocument } from '../../../project/schema/binding';
import type { AttributeDocument, EntityDocument, RelationshipDocument } from '../../../project/schema/model';
import { must } from '../reference/rows';
import { cellOf, type Weather } from './cells';
import type { Dice } from './dice';

export const NAMED_TYPE = { name: 'Price', base: 'Decimal(9,2)', refinement: 'value > -1' };
export const typeNamed = (text: string): Type => resolveType(must(parseType(text).value, text), () => decimal(9, 2));

export interface Made {
  entity: EntityDocument;
  binding?: BindingDocument;
  /** The attributes that hold Doubles added up in an engine's own order. */
  inexact?: string[];
}

const RULES: Record<string, Partial<AttributeDocument>[]> = {
  Integer: [{ refinement: 'value >= 0' }, { allowed_values: ['0', '1', '2', '3', '5', '12'] }],
  'Decimal(18,2)': [{ semantic_type: NAMED_TYPE.name }],
  Double: [{ refinement: 'value < 1000' }],
  String: [{ refinement: 'LENGTH(value) < 6' }, { allowed_values: ['a', 'b', 'B', 'ab', 'a|b', 'b|a|b', '12', '1.5'] }],
  Date: [{ refinement: "value >= '2024-01-01'" }],
};

export const withRule = (dice: Dice, attribute: AttributeDocument, share: number): AttributeDocument => ({
  ...attribute,
  ...dice.maybe(share, () => dice.pick([{ nullable: false }, ...(RULES[attribute.type] ?? [])])),
});

function relationship(dice: Dice, name: string, target: EntityDocument): RelationshipDocument {
  const key = target.grain?.key.join();
  const lookup = { name, target: target.name, cardinality: dice.pick(['N:1', 'N:1', '1:1'] as const) };
  const children = { name, target: target.name, cardinality: '1:N' } as const;
  return dice.one<RelationshipDocument>(
    () => ({ ...lookup, join_key: 'ref', ...(key !== 'id' && { target_key: 'id' }) }),
    () =>
      key === 'id,part' ? { ...lookup, join_key: ['ref', 'part'] } : { ...lookup, join_key: 'id', target_key: 'id' },
    () => ({ ...children, join_key: 'id', target_key: 'ref' }),
    () => ({
      ...children,
      ...dice.pick([
        { join_key: 'ref' },
        { join_key: 'part' },
        { join_key: ['id', 'part'], target_key: ['ref', 'part'] },
      ]),
    }),
  );
}

/** The epochs of a model, by the attribute that its records are placed by. */
export const EPOCHS = {
  day: ['2024', '2024', '2024', '2024-01', '2024-01', '2024-01-02', '2023-12-31..2024-01'],
  part: ['1', '2'],
};
export type EpochField = keyof typeof EPOCHS;

/** Every entity has `id`, `part`, `ref` and `day`, so that any can lead to any, itself included. */
export function makeEntities(dice: Dice, names: string[], field: EpochField): Made[] {
  const idType = dice.pick(['Integer', 'String']);
  const made = names.map((name): Made => {
    const time = dice.pick([undefined, undefined, 'EVENT', 'SNAPSHOT'] as const);
    const keys = [
      ['id'],
      ['id'],
      ['id'],
      ['id', 'part'],
      [],
      ...(time === 'EVENT'
        ? [
            ['id', field],
            ['id', field],
          ]
        : []),
    ];
    const payload = [
      { name: 'n', type: 'Integer' },
      {
        name: 'Unit Price',
        type: dice.pick(['Decimal(9,2)', 'Decimal(18,2)', 'Decimal(38,4)', 'Decimal(20,10)', 'Price']),
      },
      { name: 's', type: 'String' },
      ...[
        { name: 'x', type: 'Double' },
        { name: 'flag', type: 'Boolean' },
        { name: 'seen', type: 'Timestamp' },
        { name: 'list', type: 'Array<Integer>' },
        { name: 'info', type: 'Struct<size: Integer, label: String>' },
      ].filter(() => dice.chance(0.35)),
    ];
    const structure = [
      { name: 'id', type: idType },
      { name: 'part', type: 'Integer' },
      { name: 'ref', type: idType },
      { name: 'day', type: dice.pick(['Date', 'Date', 'Date', 'Timestamp']) },
    ];
    const attributes = [
      ...structure.map((attribute) => (dice.chance(0.25) ? { ...attribute, nullable: false } : attribute)),
      ...payload.map((attribute) => withRule(dice, attribute, 0.08)),
    ];
    const options = { delimiter: ',', decimal_mark: '.', skip_rows: 0, trim: false, encoding: 'utf-8' } as const;
    return {
      entity: { name, grain: { level: 'ATOMIC', key: dice.pick(keys) }, attributes },
      binding: {
        entity: name,
        physical: { type: 'CSV', location: `${name}.csv`, options },
        ...(time && { boundaries: { epoch: { field } }, generation_grain: time }),
      },
    };
  });
  for (const { entity } of made) {
    entity.relationships = dice.times(2, 4, (index) => relationship(dice, `r${index}`, dice.pick(made).entity));
  }
  return made;
}

/** One line of an entity's file. */
export function makeLine(dice: Dice, { entity, binding }: Made, position: number, weather: Weather): string {
  const repeats = binding?.generation_grain === 'SNAPSHOT' || entity.grain?.key.length === 2;
  const usual: Record<string, string> = {
    id: String(dice.chance(weather.dirt * 3) ? dice.int(1, 3) : repeats ? 1 + (position >> 1) : position + 1),
    part: String(1 + (position % 2)),
    ref: dice.chance(0.1) ? '' : String(dice.pick([1, 1, 2, 2, 3, 3, 4, 5, 9])),
  };
  const cells = entity.attributes.map(({ name, type }, index) => {
    if (index > 3) return dice.chance(0.12) ? '' : cellOf(dice, typeNamed(type), weather);
    return cellOf(dice, typeNamed(type), { ...weather, extremes: weather.extremes / 4 }, usual[name]);
  });
  if (dice.chance(weather.dirt)) cells.splice(1, ...dice.pick([[1], [0, 'extra']] as [number][]));
  return cells.map((cell) => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell)).join(',');
}
