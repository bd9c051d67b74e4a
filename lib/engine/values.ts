/** The JSON form of each kind of value, from the numbers that engines store. */

const MICROS_PER_DAY = 86_400_000_000n;

export function integerValue(value: bigint): number | string {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value.toString();
}

export function decimalValue(unscaled: bigint, scale: number): string {
  const digits = (unscaled < 0n ? -unscaled : unscaled).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, point)}${scale > 0 ? '.' : ''}${digits.slice(point)}`;
}

/** JSON has no NaN and no infinity. */
export const doubleValue = (value: number): number | string => (Number.isFinite(value) ? value + 0 : String(value));

export function dateValue(days: number): string {
  const date = new Date(days * 86_400_000);
  if (Number.isNaN(date.getTime())) return days < 0 ? '-infinity' : 'infinity';
  return date.toISOString().slice(0, -'T00:00:00.000Z'.length);
}

export function timestampValue(micros: bigint): string {
  const ofDay = ((micros % MICROS_PER_DAY) + MICROS_PER_DAY) % MICROS_PER_DAY;
  const time = new Date(Number(ofDay / 1000n)).toISOString().slice(11, 19);
  const fraction = `.${String(ofDay % 1_000_000n).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${dateValue(Number((micros - ofDay) / MICROS_PER_DAY))}T${time}${fraction}Z`;
}

export const bytesValue = (bytes: Uint8Array): string => new TextDecoder().decode(bytes);
