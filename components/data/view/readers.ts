import type { BindingDocument } from '@/lib/project/schema/binding';
import { locate } from '@/lib/sources/locate';
import { dataStore } from '@/lib/studio/engine/data-store';
import { mayRead, type Data } from '../staging';

/** The names of the entities that read each file, by its path. */
export type Readers = ReadonlyMap<string, string[]>;

/** It goes by the paths alone, and opens no file. */
export async function readersOf(bindings: BindingDocument[], data: Data): Promise<Readers> {
  const store = dataStore(() => data);
  async function filesOf({ type, location }: BindingDocument['physical']): Promise<string[]> {
    if (location === '') return [];
    if (type === 'DELTA') return Object.keys(data).filter((path) => mayRead(location, path));
    // A location that is refused reads nothing, and the preview says why.
    const found = await locate(store, location, type).catch(() => undefined);
    return found?.files.map(({ path }) => path) ?? [];
  }
  const readers = new Map<string, string[]>();
  for (const { entity, physical } of bindings) {
    for (const path of new Set([...(await filesOf(physical)), ...(physical.sample ? [physical.sample] : [])]))
      readers.set(path, [...(readers.get(path) ?? []), entity]);
  }
  return readers;
}
