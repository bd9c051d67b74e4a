import { DATE, INTEGER, STRING, type Type } from '../../../expression/types';
import { expression } from '../reference/expression';
import type { MeasureScope } from '../reference/measure';
import { scaleOf } from '../reference/values';
import { EXTREME, USUAL, type Weather } from './cells';
import type { Dice } from './dice';

export const SCALARS = ['Integer', 'Decimal', 'Double', 'String', 'Boolean', 'Date', 'Timestamp'] as const;
export type Kind = (typeof SCALARS)[number] | 'Array';

export interface Sight extends MeasureScope {
  /** Fields that differ in their last digits between engines. They are shown, but nothing is computed from them. */
  inexact: Set<string>;
  /** Half of the fields are picked from those whose path starts so. */
  focus?: string;
  weather: Weather;
}

export const written = (field: string): string => field.replace('Unit Price', '"Unit Price"');
const quoted = (text: string): string => `'${text.replaceAll("'", "''")}'`;

/** Makes the texts of well-typed expressions over the fields in sight. */
export function writer(dice: Dice, sight: Sight) {
  const fields = [...sight.fields]
    .filter(([name]) => !sight.inexact.has(name))
    .flatMap(([name, { type }]): { name: string; type: Type }[] =>
      type.kind === 'Struct'
        ? type.fields.map((each) => ({ ...each, name: `${name}.${each.name}` }))
        : [{ name, type }],
    );

  function literal(kind: Kind): string {
    if (kind === 'Array') return "SPLIT('a|b', '|')";
    const text = dice.pick((dice.chance(sight.weather.extremes) ? EXTREME[kind] : undefined) ?? USUAL[kind] ?? []);
    if (kind === 'String') return dice.chance(0.1) ? "''" : quoted(text);
    if (kind === 'Decimal') return text.includes('.') ? text : `${text}.0`;
    if (kind === 'Double') return text.includes('e') ? text : `${text}e0`;
    return kind === 'Date' || kind === 'Timestamp' ? `${kind.toUpperCase()} '${text}'` : text;
  }

  function field(kind: Kind): string | undefined {
    const fitting = fields.filter(({ type }) => type.kind === kind);
    const near = fitting.filter(({ name }) => sight.focus && name.startsWith(sight.focus));
    const chosen = dice.pick(near.length > 0 && dice.chance(0.7) ? near : fitting);
    return chosen && written(chosen.name);
  }

  const scalarKind = (): Kind => dice.pick([...SCALARS, 'Integer', 'Decimal', 'String']);
  const numberKind = (): Kind => dice.pick(['Integer', 'Integer', 'Decimal', 'Decimal', 'Double']);

  function compound(kind: Kind, depth: number): string {
    const of = (inner: Kind): string => make(inner, depth - 1);
    /** A value that converts to `to` on its own. */
    const upTo = (to: Kind): string =>
      of(to === 'Double' ? numberKind() : to === 'Decimal' ? dice.pick(['Decimal', 'Integer']) : to);
    const pair = (to: Kind): string[] => (dice.chance(0.5) ? [of(to), upTo(to)] : [upTo(to), of(to)]);
    const exact = (): string => upTo('Decimal');
    const moment = (): string => of(dice.pick(['Date', 'Timestamp']));
    const not = (): string => dice.pick(['', 'NOT ']);
    const unit = (of: Kind): string =>
      quoted(
        dice.pick(['year', 'quarter', 'month', 'week', 'day', ...(of === 'Date' ? [] : ['hour', 'minute', 'second'])]),
      );
    const other = scalarKind();

    const choices = [
      () => `CASE WHEN ${of('Boolean')} THEN ${pair(kind).join(' ELSE ')} END`,
      () => `CASE ${of(other)} WHEN ${of(other)} THEN ${of(kind)} WHEN ${literal(other)} THEN ${upTo(kind)} END`,
      () => `${dice.pick(['COALESCE', 'COALESCE', 'NULLIF', 'LEAST', 'GREATEST'])}(${pair(kind).join(', ')})`,
    ];
    const numbers = [
      ...[1, 2, 3].map(() => () => `(${pair(kind).join(dice.pick([' + ', ' - ', ' * ', ' * ', ' % ']))})`),
      () => `${dice.pick(['ABS', 'FLOOR', 'CEIL', 'ROUND', '-'])}(${of(kind)})`,
      () => `ROUND(${of(kind)}, ${dice.int(-2, 3)})`,
    ];
    /** Few texts are values of another type, so most of those that are cast have been made from one. */
    const castable = (from: Kind): string =>
      from === 'String' && kind !== 'Double' && dice.chance(0.7) ? `CAST(${of(kind)} AS String)` : of(from);
    const castTo =
      (type: string, ...from: Kind[]) =>
      () =>
        `CAST(${castable(dice.pick(from))} AS ${type})`;
    const moments = [
      () => `DATE_TRUNC(${unit(kind)}, ${of(kind)})`,
      () => `DATE_ADD(${unit(kind)}, ${of('Integer')}, ${of(kind)})`,
      castTo(kind, 'Date', 'Timestamp', 'Date', 'Timestamp', 'String'),
    ];
    const makers: Record<Kind, (() => string)[]> = {
      Integer: [
        ...numbers,
        castTo('Integer', 'Decimal', 'Double', 'String', 'Boolean'),
        () => `LENGTH(${of(dice.pick(['String', 'Array']))})`,
        () => `${dice.pick(['YEAR', 'QUARTER', 'MONTH', 'DAY'])}(${moment()})`,
        () => `HOUR(${of('Timestamp')})`,
        () => ((both) => `DATE_DIFF(${unit(both)}, ${of(both)}, ${of(both)})`)(dice.pick<Kind>(['Date', 'Timestamp'])),
      ],
      Decimal: [
        ...numbers,
        castTo(
          dice.pick(['Decimal(3,1)', 'Decimal(18,2)', 'Decimal(38,6)', 'Decimal(5,0)']),
          'Integer',
          'Decimal',
          'Double',
          'String',
        ),
        () => `DIVIDE(${exact()}, ${exact()}, ${dice.int(0, 6)})`,
      ],
      Double: [
        ...numbers,
        castTo('Double', 'Integer', 'Decimal', 'String'),
        () => `(${upTo('Double')} / ${upTo('Double')})`,
      ],
      String: [
        () => `(${of('String')} || ${of('String')})`,
        () => `${dice.pick(['UPPER', 'LOWER', 'TRIM'])}(${of('String')})`,
        () => `SUBSTRING(${[of('String'), ...dice.times(1, 2, () => of('Integer'))].join(', ')})`,
        () => `REPLACE(${of('String')}, ${of('String')}, ${of('String')})`,
        () => `HASH(${dice.times(1, 2, () => of(dice.pick(['String', 'Integer', 'Decimal', 'Date']))).join(', ')})`,
        castTo('String', 'Integer', 'Decimal', 'Boolean', 'Date', 'Timestamp'),
      ],
      Boolean: [
        ...[1, 2, 3].map(
          () => () => `(${pair(other).join(` ${dice.pick(['=', '!=', '<>', '<', '<=', '>', '>='])} `)})`,
        ),
        ...[' AND ', ' OR '].map((word) => () => `(${dice.times(2, 3, () => of('Boolean')).join(word)})`),
        () => `(NOT ${of('Boolean')})`,
        () => `(${of(other)} IS ${not()}NULL)`,
        () =>
          `(${of(other)} ${not()}IN (${dice.times(1, 3, () => dice.pick([literal(other), literal(other), field(other) ?? 'NULL'])).join(', ')}))`,
        () => `(${of(other)} ${not()}BETWEEN ${upTo(other)} AND ${upTo(other)})`,
        () => `(${of('String')} ${not()}LIKE ${dice.pick(["'a%'", "'_'", "'%b%'", "'%\\%'", of('String')])})`,
        () => `MATCHES(${of('String')}, ${dice.pick(["'^a'", "'\\d+'", "'(?i)b$'", "'^.$'", "'a\\|b'"])})`,
        () => `(${moment()} >= '2024-01-02')`,
        castTo('Boolean', 'String'),
      ],
      Date: moments,
      Timestamp: moments,
      Array: [() => `SPLIT(${of('String')}, ${dice.pick(["'|'", "'|'", "'.'", of('String')])})`],
    };
    return dice.one(...makers[kind], ...(kind === 'Array' ? [] : choices));
  }

  function make(kind: Kind, depth: number, simple = 0.25): string {
    if (depth <= 0 || dice.chance(simple)) return (dice.chance(0.8) ? field(kind) : undefined) ?? literal(kind);
    const text = compound(kind, depth);
    return scaleOf(expression(text, sight).type) > 30 ? make(kind, 0) : text;
  }

  /** Mostly a bare field, at times something deep. */
  function value(kind = scalarKind()): string {
    const depth = dice.pick([0, 0, 0, 1, 1, 2, 3]);
    return (depth === 0 ? field(kind) : undefined) ?? make(kind, depth || 1);
  }

  return {
    value,
    field,
    computed: () => make(dice.chance(0.5) ? numberKind() : scalarKind(), dice.int(1, 3), 0),
    number: () => value(numberKind()),
    /** True of most rows, so that later steps have some. */
    lenient: () =>
      `${make('Boolean', 2)} OR ${make('Boolean', 1)}${dice.chance(0.5) ? ` OR ${make('Boolean', 1)}` : ''}`,
    /** Likely to be shared by several rows. */
    shared: () =>
      dice.one(
        value,
        ...[INTEGER, STRING, DATE].map(
          ({ kind }) =>
            () =>
              field(kind as Kind) ?? value(),
        ),
      ),
    orderBy: () => dice.times(1, 2, () => `${value()}${dice.pick(['', ' ASC', ' DESC'])}`),
  };
}
