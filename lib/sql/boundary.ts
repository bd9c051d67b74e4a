import type { Fold, Frame, Group, Measure, Window, WindowMeasure } from '../compiler/plan';
import { decimal, digitsOf, INTEGER, isTemporal, STRING } from '../expression/types';
import { allOf, clause, column, columns, orderingSql } from './clauses';
import type { Grouping, Typed } from './dialect';
import { attributeColumn } from './records';
import { item, typeOf, type SqlContext } from './tables';

/** The name of the flag that is true in one row of each record that a measure counts once. */
const onceFlag = ({ per, where }: Pick<Measure, 'per' | 'where'>): string => `once_${per}_${where ?? 'all'}`;

/** The rows with the flags that `per` needs. Of a record's rows in one partition, the first in `order` counts. */
function withOnceFlags(
  rows: string,
  measures: Pick<Measure, 'per' | 'where'>[],
  partition: string[],
  order: string[] = [],
): string {
  const flags = measures.flatMap((measure) => {
    if (measure.per === undefined) return [];
    const [record, ...admitted] = columns([measure.per, measure.where ?? measure.per]);
    const number = `row_number() OVER (PARTITION BY ${[...partition, record, ...admitted].join(', ')} ORDER BY ${order.join(', ') || record})`;
    return [`${record} IS NOT NULL AND ${number} = 1 AS ${onceFlag(measure)}`];
  });
  return flags.length > 0 ? `(SELECT *, ${[...new Set(flags)].join(', ')} FROM ${rows} r)` : rows;
}

/** A measure's value in the rows that it admits, and null in the others. */
export function admitted(context: SqlContext, measure: Pick<Measure, 'value' | 'per' | 'where' | 'always'>): Typed {
  const { where, per } = measure;
  const value = measure.always ? undefined : measure.value;
  const conditions = [
    ...(where === undefined ? [] : [column(where)]),
    ...(per === undefined ? [] : [onceFlag(measure)]),
  ];
  const sql = value === undefined ? '1' : column(value);
  return {
    sql: conditions.length > 0 ? `CASE WHEN ${allOf(conditions)} THEN ${sql} END` : sql,
    type: value === undefined ? INTEGER : typeOf(context, value),
  };
}

function aggregates(context: SqlContext, measures: Measure[]): Grouping['aggregates'] {
  return measures.map((measure) => {
    const order = measure.order?.map(({ slot, ...direction }) => ({ sql: column(slot), ...direction }));
    return [
      column(measure.slot),
      { kind: measure.kind, value: admitted(context, measure), n: measure.n, order, over: '' },
    ];
  });
}

const MEMBERS: Grouping['aggregates'][number] = [
  'members',
  { kind: 'COUNT', value: { sql: '1', type: INTEGER }, over: '' },
];
const least = (name: string, value: Typed): Grouping['aggregates'][number] => [name, { kind: 'MIN', value, over: '' }];

function grouped({ dialect }: SqlContext, grouping: Grouping): string {
  if (dialect.grouped) return dialect.grouped(grouping);
  const { rows, keys } = grouping;
  const items = [...keys, ...grouping.aggregates.map(([name, each]) => `${dialect.aggregate(each)} AS ${name}`)];
  return `SELECT ${items.join(',\n    ')}\n  FROM ${rows} r${clause('GROUP BY', keys)}`;
}

/** The rows of groups or of a fold, ready for `admitted`. */
export const membersOf = (rows: string, measures: Measure[], by: number[]): string =>
  withOnceFlags(rows, measures, columns(by));

/** The groups of `rows`, a relation of rows that are all alive. */
export function groupQuery(context: SqlContext, { by, fields, measures, strategy }: Group, rows: string): string {
  const carried = fields.filter(({ record }) => record === undefined);
  const others = carried
    .filter(({ from }) => !by.includes(from))
    .map(({ slot, from }) => least(column(slot), { sql: column(from), type: typeOf(context, from) }));
  const groups = grouped(context, {
    rows: membersOf(rows, measures, by),
    keys: columns(by),
    aggregates: [MEMBERS, ...others, ...aggregates(context, measures)],
    strategy,
  });
  const fetched = context.plan.records.filter(({ id }) => fields.some(({ record }) => record === id));
  const values = [
    ...carried.filter(({ from }) => by.includes(from)).map(({ slot, from }) => `g.${column(from)} AS ${column(slot)}`),
    ...fetched.flatMap(({ id, attributes }) =>
      fields
        .filter(({ record }) => record === id)
        .map(({ slot, from }) => `${attributeColumn(attributes.indexOf(from), `e${id}`)} AS ${column(slot)}`),
    ),
  ];
  const joins = fetched.map(({ id, input }) => {
    const { table } = item(context.inputs, input);
    const records = { rows: `SELECT * FROM ${table}`, alias: `e${id}`, keys: ['rowid'], id: `g.${column(id)}` };
    const sent = strategy?.type === 'BROADCAST' && context.dialect.spread?.(records, strategy).rows;
    return `\n${context.layout?.sure.includes(id) ? '' : 'LEFT '}JOIN ${sent ? `(${sent})` : table} e${id} ON e${id}.rowid = g.${column(id)}`;
  });
  return `SELECT ${['g.*', ...values].join(', ')}\nFROM (\n  ${groups}\n) g${joins.join('')}`;
}

/** What each row's children come to. `children` is a relation with the columns of the fold's children. */
export function foldQuery(
  context: SqlContext,
  { children: { id }, measures, strategy }: Fold,
  children: string,
  mayFail: boolean,
): string {
  const failed = (sql: string): string => `CASE WHEN fate <> 0 THEN ${sql} END`;
  // A fate is padded in front of its detail, so that the least text is the detail of the least fate.
  const detail = failed(`lpad(CAST(fate AS ${context.dialect.type(STRING)}), 7, '0') || detail`);
  const failure = [
    least('failed', { sql: failed('fate'), type: INTEGER }),
    least('why', { sql: detail, type: STRING }),
  ];
  const folded = grouped(context, {
    rows: membersOf(children, measures, [id]),
    keys: [column(id)],
    aggregates: [MEMBERS, ...(mayFail ? failure : []), ...aggregates(context, measures)],
    strategy,
  });
  const items = [
    `${column(id)} AS parent`,
    'members',
    ...(mayFail ? ['failed AS fate', 'substr(why, 8) AS detail'] : ['CAST(NULL AS INTEGER) AS fate']),
    ...columns(measures.map(({ slot }) => slot)),
  ];
  return `SELECT ${items.join(', ')}\nFROM (\n  ${folded}\n) f`;
}

const windowOrder = ({ order }: Window): string[] =>
  order.map(({ slot, descending }) => orderingSql({ sql: column(slot), descending }));

/** The one value that a RANGE's offsets are measured along, as a number with room for them. */
function rangeOrder(context: SqlContext, window: Window, { start, end }: Frame): string[] {
  const offsets = [start, end].flatMap((bound) => (bound === null || bound === '0' ? [] : [bound]));
  const [first] = window.order;
  if (!first || offsets.length === 0) return windowOrder(window);
  const { dialect } = context;
  const value = { sql: column(first.slot), type: typeOf(context, first.slot) };
  const number = isTemporal(value.type) ? { sql: dialect.sinceEpoch(value), type: decimal(19, 6) } : value;
  const { whole, scale: own } = digitsOf(number.type);
  const scale = Math.max(own, ...offsets.map((bound) => bound.split('.')[1]?.length ?? 0));
  const sql =
    number.type.kind === 'Double'
      ? number.sql
      : `TRY_CAST(${number.sql} AS ${dialect.type(decimal(Math.max(whole, 12) + 1 + scale, scale))})`;
  return [orderingSql({ sql, descending: first.descending })];
}

/** An OVER clause for a frame. With `recorded`, rows have their `position` already, and some may be left out. */
export function overClause(context: SqlContext, window: Window, frame: Frame, recorded: boolean): string {
  const partition = clause('PARTITION BY', columns(window.partition)).trim();
  if (frame.start === null && frame.end === null) return ` OVER (${partition})`;
  const bound = (offset: string | null, side: string): string =>
    offset === null
      ? `UNBOUNDED ${side}`
      : offset === '0'
        ? 'CURRENT ROW'
        : offset.startsWith('-')
          ? `${offset.slice(1)} PRECEDING`
          : `${offset} FOLLOWING`;
  const order =
    frame.unit === 'RANGE' ? rangeOrder(context, window, frame) : recorded ? ['position'] : fullOrder(window);
  const between = `${recorded ? 'RANGE' : frame.unit} BETWEEN ${bound(frame.start, 'PRECEDING')} AND ${bound(frame.end, 'FOLLOWING')}`;
  return ` OVER (${partition} ORDER BY ${order.join(', ') || 'NULL IS NULL'} ${between})`;
}

/** The window's order with its ties broken, which leaves no two rows equal. */
const fullOrder = (window: Window): string[] => [
  ...windowOrder(window),
  ...columns(window.ties).map((sql) => orderingSql({ sql })),
];

function windowValue(context: SqlContext, window: Window, measure: WindowMeasure, recorded: boolean): string {
  const { kind, frame } = measure;
  const ordered = (order: string[]): string =>
    ` OVER (${clause('PARTITION BY', columns(window.partition)).trim()} ORDER BY ${order.join(', ') || 'NULL IS NULL'})`;
  const all = recorded ? ['position'] : fullOrder(window);
  const value = admitted(context, measure);
  switch (kind) {
    case 'ROW_NUMBER':
      return `CAST(row_number()${ordered(all)} AS BIGINT)`;
    case 'RANK':
    case 'DENSE_RANK':
      return `CAST(${kind.toLowerCase()}()${ordered(windowOrder(window))} AS BIGINT)`;
    case 'SHIFT': {
      if (recorded) return `first_value(${value.sql})${overClause(context, window, frame, true)}`;
      const offset = Number(frame.start);
      return `${offset < 0 ? 'lag' : 'lead'}(${value.sql}, ${Math.abs(offset)})${ordered(all)}`;
    }
    default:
      return context.dialect.aggregate({ kind, value, over: overClause(context, window, frame, recorded) });
  }
}

/** The window's values for each of `rows`, a relation of rows that are all alive, with their `rowid` as `parent`. */
export function windowQuery(context: SqlContext, window: Window, rows: string, recorded = false): string {
  const position: WindowMeasure = { slot: -1, kind: 'ROW_NUMBER', frame: { unit: 'ROWS', start: null, end: '0' } };
  const items = [
    'parent',
    recorded ? 'position' : `${windowValue(context, window, position, false)} AS position`,
    ...window.measures.map(
      (measure) => `${windowValue(context, window, measure, recorded)} AS ${column(measure.slot)}`,
    ),
  ];
  return `SELECT ${items.join(',\n    ')}\nFROM ${withOnceFlags(rows, window.measures, columns(window.partition), recorded ? ['position'] : fullOrder(window))} r`;
}
