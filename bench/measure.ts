export const median = (values: number[]): number => percentile(values, 0.5);

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(values.length * share))] ?? NaN;
}

export const geometricMean = (values: number[]): number =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

export async function timed<T>(work: () => Promise<T>): Promise<{ ms: number; result: T }> {
  const start = performance.now();
  const result = await work();
  return { ms: performance.now() - start, result };
}

/** The median of each side's times. The sides take turns, so that a slow spell of the machine falls on all. A first round warms up. */
export async function race<K extends string>(
  sides: Record<K, () => Promise<number>>,
  rounds: number,
  warmUp = 1,
): Promise<Record<K, number>> {
  const names = Object.keys(sides) as K[];
  const times = new Map(names.map((name) => [name, [] as number[]]));
  for (let round = -warmUp; round < rounds; round += 1) {
    for (const name of names) {
      const ms = await sides[name]();
      if (round >= 0) times.get(name)?.push(ms);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(times.get(name) ?? [])])) as Record<K, number>;
}

/** One line of the report. With `against`, it has a ratio. */
export interface Figure {
  what: string;
  ms?: number;
  against?: number;
  /** What is measured, where that is no time. */
  text?: string;
  target?: string;
}

export function figureText({ what, ms, against, text, target }: Figure): string {
  const time = (value?: number): string =>
    value === undefined ? '' : `${value < 20 ? value.toFixed(1) : Math.round(value).toLocaleString('en')} ms`;
  const ratio = ms !== undefined && against !== undefined ? `${(ms / against).toFixed(2)}×` : '';
  return `${what.padEnd(58)}${(text ?? time(ms)).padStart(12)}${time(against).padStart(12)}${ratio.padStart(9)}  ${target ?? ''}`.trimEnd();
}
