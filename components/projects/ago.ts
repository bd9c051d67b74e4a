const UNITS: [Intl.RelativeTimeFormatUnit, number][] = [
  ['year', 365 * 86_400_000],
  ['month', 30 * 86_400_000],
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
];
const FORMAT = new Intl.RelativeTimeFormat('en-US');

/** Such as "5 minutes ago". */
export function ago(time: number): string {
  const elapsed = Date.now() - time;
  const [unit, length] = UNITS.find(([, length]) => elapsed >= length) ?? [];
  return unit && length ? FORMAT.format(-Math.floor(elapsed / length), unit) : 'just now';
}
