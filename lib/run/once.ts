import type { Engine } from '../engine/engine';

/** Remembers answers about an engine's tables, by a key that names them. A loaded table never changes, and no name is used twice. */
export function oncePerEngine<T>(): (engine: Engine, key: string, ask: () => Promise<T>) => Promise<T> {
  const answers = new WeakMap<Engine, Map<string, T>>();
  return async (engine, key, ask) => {
    const known = answers.get(engine) ?? new Map<string, T>();
    answers.set(engine, known);
    const answer = known.get(key) ?? (await ask());
    known.set(key, answer);
    return answer;
  };
}
