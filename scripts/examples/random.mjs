/** A repeatable source of chance, so that the examples' files are the same on every machine. */
export function createRandom(seed) {
  let state = seed;
  const next = () => (state = (state * 48271) % 2147483647) / 2147483647;
  const int = (low, high) => low + Math.floor(next() * (high - low + 1));
  return {
    int,
    chance: (share) => next() < share,
    pick: (items) => items[int(0, items.length - 1)],
    /** Early items come up more often, as large customers and best sellers do. */
    favour: (items) => items[Math.floor(next() * (0.35 + 0.65 * next()) * items.length)],
  };
}
