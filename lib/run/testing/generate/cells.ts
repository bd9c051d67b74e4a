import type { Type } from '../../../expression/types';
import type { Dice } from './dice';

/** Few values, so that groups, ties and matches are common. */
export const USUAL: Record<string, string[]> = {
  Integer: ['0', '1', '1', '2', '2', '3', '5', '-1', '-4', '12'],
  Decimal: ['0', '1', '1.5', '2.5', '-2.5', '0.05', '10.25', '1.50', '-0.45', '7.99'],
  Double: ['0', '0.5', '1', '-1.5', '2.5', '0.1', '1.005', '100', '2e3'],
  String: ['a', 'a', 'b', 'B', 'ab', 'a|b', 'b|a|b', '12', '1.5', ' a ', '2024-01-31', 'true'],
  Boolean: ['true', 'false', 'true'],
  Date: ['2024-01-01', '2024-01-02', '2024-01-02', '2024-01-31', '2024-02-29', '2023-12-31'],
  Timestamp: [
    '2024-01-01T00:00:00Z',
    '2024-01-01T00:00:01Z',
    '2024-01-02T10:30:00Z',
    '2024-01-31T23:59:59.999999Z',
    '2024-02-01T00:30:00+02:00',
    '2024-02-29 12:00:00',
  ],
  Array: ['[1,2]', '[]', '[3]', '[2,2,null]', '[5,0,1]'],
  Struct: ['{"size":1,"label":"a"}', '{"size":2,"label":null}', '{"size":null,"label":"b"}'],
};

export const EXTREME: Record<string, string[]> = {
  Integer: ['9223372036854775807', '-9223372036854775808', '9007199254740993', '3037000500', '2147483648'],
  Double: ['1e308', '-1e308', '1e-300', '9.3e18', '123456789012345678'],
  String: [
    "it's",
    '"q"',
    'a\\b',
    '%',
    '_',
    'é',
    '😀x',
    '\uffee',
    'a,b',
    '${epoch}',
    '-- ;',
    '9223372036854775808',
    '0x1F',
  ],
  Date: ['9999-12-31', '0001-01-01', '1969-12-31'],
  Timestamp: ['9999-12-31T23:59:59.999999Z', '0001-01-01T00:00:00Z', '1969-12-31T23:59:59.5Z'],
};

const UNREADABLE: Record<string, string[]> = {
  Integer: ['1.5', 'x', '0x1F', '9223372036854775808'],
  Decimal: ['x', '0.00000000001', `1${'0'.repeat(38)}`],
  Double: ['NaN', 'inf', '1e999'],
  Boolean: ['maybe'],
  Date: ['2024-02-30', 'soon', '2024-01-01T10:00:00Z'],
  Timestamp: ['2024-01-01T25:00:00Z', 'x'],
  Array: ['["x"]', '7'],
  Struct: ['{"size":1.5}'],
};

/** How often a cell is unusual in each way. */
export interface Weather {
  dirt: number;
  extremes: number;
}

function extremesOf(type: Type): string[] | undefined {
  if (type.kind !== 'Decimal') return EXTREME[type.kind];
  const largest = `${'9'.repeat(type.precision - type.scale)}.${'9'.repeat(type.scale)}`;
  return [largest, `-${largest}`, `0.${'1'.padStart(type.scale, '0')}`];
}

/** `usual` is the text when the weather leaves it alone. */
export function cellOf(dice: Dice, type: Type, weather: Weather, usual = dice.pick(USUAL[type.kind] ?? [''])): string {
  if (dice.chance(weather.dirt)) return dice.pick(['', ...(UNREADABLE[type.kind] ?? [])]);
  return dice.chance(weather.extremes) ? dice.pick(extremesOf(type) ?? [usual]) : usual;
}
