/** A span of time in milliseconds: from `start`, up to but not including `end`. */
export interface Period {
  start: number;
  end: number;
}

function single(text: string): Period | undefined {
  const [, year, month, day] = /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?$/.exec(text.trim()) ?? [];
  const first = `${year}-${month ?? '01'}-${day ?? '01'}`;
  const date = new Date(first);
  const start = date.getTime();
  if (Number.isNaN(start) || !date.toISOString().startsWith(first)) return undefined;
  if (day) return { start, end: date.setUTCDate(date.getUTCDate() + 1) };
  return { start, end: date.setUTCMonth(date.getUTCMonth() + (month ? 1 : 12)) };
}

/** The time that an epoch covers, if it is a year, a month, a day or a range of them. */
export function periodOf(epoch: string): Period | undefined {
  const ends = epoch.split('..');
  const [first, last] = [single(ends[0]!), single(ends.at(-1)!)];
  return first && last && ends.length <= 2 ? { start: first.start, end: last.end } : undefined;
}

export const overlap = (a: Period, b: Period): boolean => a.start < b.end && b.start < a.end;
