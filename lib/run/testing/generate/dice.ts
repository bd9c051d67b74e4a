/** The choices that one number from fast-check stands for. */
export interface Dice {
  int(low: number, high: number): number;
  chance(share: number): boolean;
  pick<T>(items: readonly T[]): T;
  /** Calls one of the makers. */
  one<T>(...makers: (() => T)[]): T;
  times<T>(low: number, high: number, make: (index: number) => T): T[];
  maybe<T>(share: number, make: () => T): T | undefined;
}

export function diceOf(seed: number): Dice {
  let state = seed | 0;
  function next(): number {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }
  const int = (low: number, high: number): number => low + Math.floor(next() * (high - low + 1));
  const pick = <T>(items: readonly T[]): T => items[int(0, items.length - 1)] as T;
  return {
    int,
    pick,
    chance: (share) => next() < share,
    one: (...makers) => pick(makers)(),
    times: (low, high, make) => Array.from({ length: int(low, high) }, (_, index) => make(index)),
    maybe: (share, make) => (next() < share ? make() : undefined),
  };
}
