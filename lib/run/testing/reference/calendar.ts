import { must } from './rows';
import { dateOf, DAY, fault, floorDivide, microsOf } from './values';

const MONTHS: Record<string, bigint> = { year: 12n, quarter: 3n, month: 1n };
const MICROS: Record<string, bigint> = {
  week: 7n * DAY,
  day: DAY,
  hour: 3_600_000_000n,
  minute: 60_000_000n,
  second: 1_000_000n,
};
const A_MONDAY = microsOf('1970-01-05');

const monthOf = (moment: bigint): bigint => BigInt(dateOf(moment).getUTCFullYear() * 12 + dateOf(moment).getUTCMonth());

function startOfMonth(month: bigint): bigint {
  if (month < 0n || month > 130_000n) fault('OVERFLOW');
  return BigInt(new Date(0).setUTCFullYear(0, Number(month))) * 1000n;
}

/** Counts units from a fixed start. */
export function unitNumber(unit: string, moment: bigint): bigint {
  const months = MONTHS[unit];
  return months ? monthOf(moment) / months : floorDivide(moment - A_MONDAY, must(MICROS[unit], unit));
}

export function truncate(unit: string, moment: bigint): bigint {
  const months = MONTHS[unit];
  const number = unitNumber(unit, moment);
  return months ? startOfMonth(number * months) : A_MONDAY + number * must(MICROS[unit], unit);
}

export function addUnits(unit: string, count: bigint, moment: bigint): bigint {
  const months = MONTHS[unit];
  if (!months) return moment + count * must(MICROS[unit], unit);
  const month = monthOf(moment) + count * months;
  const sameDay = startOfMonth(month) + truncate('day', moment) - truncate('month', moment);
  const lastDay = startOfMonth(month + 1n) - DAY;
  return (sameDay < lastDay ? sameDay : lastDay) + moment - truncate('day', moment);
}

/** The first and the last microsecond of `2024`, `2024-12`, `2024-12-15` or `A..B`. */
export function epochRange(epoch: string): { first: bigint; last: bigint } {
  const [from = '', to = from] = epoch.split('..');
  const unit = must(['year', 'month', 'day'][to.split('-').length - 1], epoch);
  return { first: microsOf(from), last: addUnits(unit, 1n, microsOf(to)) - 1n };
}
