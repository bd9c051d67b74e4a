/**
 * How one piece of plain data differs from the one before. A large project's compilation is megabytes, which take
 * longer to copy to the page than to make; a keystroke changes a few values of it. What did not change also keeps its
 * identity on the page, so views of it need not be drawn again.
 */
export type Difference =
  | { is: unknown }
  /** An object's or a Map's new keys, in order, if they changed, and the values that differ. */
  | { keys?: unknown[]; values: Map<unknown, Difference> }
  /** A list's items that differ, then a stretch of it that is replaced. */
  | { items: Map<number, Difference>; at: number; removed: number; added: unknown[] };

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;

function ofLists(before: unknown[], after: unknown[]): Difference | undefined {
  const shared = Math.min(before.length, after.length);
  // Where the length changed, the items at the end have moved and are matched from there.
  let tail = 0;
  if (before.length !== after.length) {
    while (tail < shared && !differenceOf(before[before.length - 1 - tail], after[after.length - 1 - tail])) tail += 1;
  }
  const at = shared - tail;
  let items: Map<number, Difference> | undefined;
  for (let index = 0; index < at; index += 1) {
    const difference = differenceOf(before[index], after[index]);
    if (difference) (items ??= new Map()).set(index, difference);
  }
  if (!items && before.length === after.length) return undefined;
  return {
    items: items ?? new Map(),
    at,
    removed: before.length - shared,
    added: after.slice(at, after.length - tail),
  };
}

function ofKeyed<K>(was: K[], keys: K[], compare: (key: K) => Difference | undefined): Difference | undefined {
  let values: Map<unknown, Difference> | undefined;
  for (const key of keys) {
    const difference = compare(key);
    if (difference) (values ??= new Map()).set(key, difference);
  }
  if (was.length === keys.length && was.every((key, at) => key === keys[at])) return values && { values };
  return { keys, values: values ?? new Map() };
}

/** Undefined when the two are equal. */
function differenceOf(before: unknown, after: unknown): Difference | undefined {
  if (Object.is(before, after)) return undefined;
  if (Array.isArray(before) && Array.isArray(after)) return ofLists(before, after);
  if (before instanceof Map && after instanceof Map) {
    return ofKeyed([...before.keys()], [...after.keys()], (key) => differenceOf(before.get(key), after.get(key)));
  }
  if (!isRecord(before) || !isRecord(after)) return { is: after };
  return ofKeyed(Object.keys(before), Object.keys(after), (key) =>
    differenceOf(Object.hasOwn(before, key) ? before[key] : undefined, after[key]),
  );
}

/** What `before` became. It is left as it was. */
function applyDifference(before: unknown, difference: Difference | undefined): unknown {
  if (!difference) return before;
  if ('is' in difference) return difference.is;
  if ('items' in difference) {
    const { items, at, removed, added } = difference;
    const list = (before as unknown[]).map((item, index) => applyDifference(item, items.get(index)));
    return [...list.slice(0, at), ...added, ...list.slice(at + removed)];
  }
  const old = before instanceof Map ? before : new Map(Object.entries(before as object));
  const entries = (difference.keys ?? [...old.keys()]).map((key): [unknown, unknown] => [
    key,
    applyDifference(old.get(key), difference.values.get(key)),
  ]);
  return before instanceof Map ? new Map(entries) : Object.fromEntries(entries);
}

/** The two ends of a channel that carries only what changed. Every message must arrive, in order. */
export function sender<T>(): (value: T) => Difference | undefined {
  let last: unknown;
  return (value) => differenceOf(last, (last = value));
}

export function receiver<T>(): (difference: Difference | undefined) => T {
  let last: unknown;
  return (difference) => (last = applyDifference(last, difference)) as T;
}
