import type { Expr } from '../typed';
import { INTEGER } from '../types';
import {
  ACCEPTS,
  constantOf,
  everywhere,
  typeOf,
  type Call,
  type FunctionDefinition,
  type Parameter,
} from './definition';

const MONTHS: Record<string, number | undefined> = { year: 12, quarter: 3, month: 1 };
const SECONDS: Record<string, number | undefined> = { week: 604_800, day: 86_400, hour: 3600, minute: 60, second: 1 };
export const TIME_UNITS = [...Object.keys(MONTHS), ...Object.keys(SECONDS)];

const unit: Parameter = {
  name: 'unit',
  accepts: ACCEPTS.string,
  constant: (text) =>
    TIME_UNITS.includes(text.toLowerCase()) ? undefined : `must be one of '${TIME_UNITS.join("', '")}'`,
};
const moment = (name = 'moment'): Parameter => ({ name, accepts: ACCEPTS.moment });
const unitOf = (args: Expr[]): string => constantOf(args, 0).toLowerCase();

const part = (name: string, help: string): FunctionDefinition => ({
  name,
  help,
  parameters: [moment()],
  returns: 'Integer',
  result: () => INTEGER,
  sql: everywhere(({ args }) => `CAST(${name.toLowerCase()}(${args[0]}) AS BIGINT)`),
});

const inCalendar = (value: string, result: string): string =>
  `CASE WHEN year(${value}) BETWEEN 1 AND 9999 THEN CAST(${value} AS ${result}) END`;

/** A count that leaves the calendar is null before the engine can throw on it. */
function amountOf({ args, exprs }: Call): { months: boolean; amount: string } {
  const months = MONTHS[unitOf(exprs)];
  const size = months ?? SECONDS[unitOf(exprs)] ?? 1;
  const most = Math.ceil((months ? 120_000 : 316_000_000_000) / size);
  return {
    months: months !== undefined,
    amount: `CASE WHEN ${args[1]} BETWEEN -${most} AND ${most} THEN ${args[1]} * ${size} END`,
  };
}

function difference({ args: [, from, to], exprs }: Call, seconds: (moment: string) => string, over: string): string {
  const name = unitOf(exprs);
  const months = MONTHS[name];
  const count = (value = ''): string =>
    months
      ? `((CAST(year(${value}) AS BIGINT) * 12 + month(${value}) - 1) ${over} ${months})`
      : seconds(`date_trunc('${name}', CAST(${value} AS TIMESTAMP))`);
  return `((${count(to)} - ${count(from)}) ${over} ${SECONDS[name] ?? 1})`;
}

export const TIME_FUNCTIONS: FunctionDefinition[] = [
  part('YEAR', 'The year, in UTC.'),
  part('QUARTER', 'The quarter, from 1 to 4, in UTC.'),
  part('MONTH', 'The month, from 1 to 12, in UTC.'),
  part('DAY', 'The day of the month, in UTC.'),
  part('HOUR', 'The hour, from 0 to 23, in UTC.'),
  {
    name: 'DATE_TRUNC',
    help: `The start of the unit that holds the moment, in UTC. The units are ${TIME_UNITS.join(', ')}. A week starts on Monday.`,
    parameters: [unit, moment()],
    returns: "the moment's type",
    result: (args) => typeOf(args, 1),
    // DuckDB 1.4's optimizer takes date_trunc for never null, and folds tests of that away. The CASE tells it otherwise.
    sql: everywhere(
      ({ args: [, value], exprs, result }) =>
        `CASE WHEN ${value} IS NOT NULL THEN CAST(date_trunc('${unitOf(exprs)}', ${value}) AS ${result}) END`,
    ),
  },
  {
    name: 'DATE_ADD',
    help: 'The moment a number of units later, or earlier for a negative number. A month after 31 January is the last day of February.',
    parameters: [unit, { name: 'count', accepts: ACCEPTS.integer }, moment()],
    returns: "the moment's type",
    result: (args) => typeOf(args, 2),
    problem: (args) =>
      typeOf(args, 2).kind === 'Date' && (SECONDS[unitOf(args)] ?? Infinity) < 86_400
        ? `A Date has no ${unitOf(args)}s. CAST it to a Timestamp first.`
        : undefined,
    overflows: true,
    sql: {
      duckdb(call) {
        const { months, amount } = amountOf(call);
        const interval = months ? `to_months(CAST(${amount} AS INTEGER))` : `to_microseconds(${amount} * 1000000)`;
        return inCalendar(call.once(`CAST(${call.args[2]} AS TIMESTAMP) + ${interval}`), call.result);
      },
      spark(call) {
        const { months, amount } = amountOf(call);
        const start = `CAST(${call.args[2]} AS TIMESTAMP)`;
        const moved = months
          ? `timestampadd(MONTH, CAST(${amount} AS INT), ${start})`
          : `timestamp_micros(unix_micros(${start}) + ${amount} * 1000000)`;
        return inCalendar(call.once(moved), call.result);
      },
    },
  },
  {
    name: 'DATE_DIFF',
    help: 'How many starts of the unit lie after `from`, up to `to`. It is negative if `to` is earlier. From 31 January to 1 February is one month.',
    parameters: [unit, moment('from'), moment('to')],
    returns: 'Integer',
    result: () => INTEGER,
    sql: {
      duckdb: (call) => difference(call, (value) => `(epoch_us(CAST(${value} AS TIMESTAMP)) // 1000000)`, '//'),
      spark: (call) => difference(call, (value) => `unix_seconds(${value})`, 'div'),
    },
  },
];
