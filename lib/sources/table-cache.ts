import type { Engine } from '../engine/engine';
import type { LoadedTable } from './source';

export interface CacheKey {
  entity: string;
  /** Which of an entity's tables it is. One run may need several: a pruned one and a whole one, say. */
  role: string;
  /** All else that the table depends on. A table of the same role with other content supersedes it. */
  content: string;
}

/** Superseded tables are kept a while, because earlier runs are traced through them, and an edit is often undone. */
const SUPERSEDED = { tables: 12, values: 30_000_000 };
const TABLES_PER_ENTITY = 32;
const TABLES = 1000;

interface Entry extends CacheKey {
  loaded: LoadedTable;
  values: number;
}

export function tableCache(engine: Engine) {
  /** The most recently used comes first. */
  let entries: Entry[] = [];

  function isKept(): (entry: Omit<Entry, 'loaded'>) => boolean {
    const current = new Map<string, Set<string>>();
    const room = { ...SUPERSEDED, all: TABLES };
    return ({ entity, role, values }) => {
      const roles = current.get(entity) ?? new Set();
      current.set(entity, roles);
      if (roles.has(role)) return --room.tables >= 0 && (room.values -= values) >= 0;
      return roles.add(role).size <= TABLES_PER_ENTITY && --room.all >= 0;
    };
  }

  async function keepOnly(test: (entry: Entry) => boolean): Promise<void> {
    const all = entries;
    entries = all.filter(test);
    for (const entry of all)
      if (!entries.includes(entry)) await engine.query(`DROP TABLE IF EXISTS ${entry.loaded.table}`);
  }

  return {
    async get(key: CacheKey, width: number, make: () => Promise<LoadedTable>): Promise<LoadedTable> {
      let entry = entries.find(
        (old) => old.entity === key.entity && old.role === key.role && old.content === key.content,
      );
      if (!entry) {
        // Room is made first, so that the old and the new version of a large table are never held together.
        const kept = isKept();
        kept({ ...key, values: 0 });
        await keepOnly(kept);
        const loaded = await make();
        entry = { ...key, loaded, values: loaded.records * width };
      }
      entries = [entry, ...entries.filter((other) => other !== entry)];
      return entry.loaded;
    },
    clear: () => keepOnly(() => false),
  };
}
