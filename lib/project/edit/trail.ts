import type { ValuePath } from '../diagnostic';
import { DOCUMENT, schemaWithin, type Schema } from '../schema/walk';
import { typeOf } from './order';
import { EditRefused } from './refused';
import type { Source } from './source';
import { indexOf, keyOf, type Collection, type Entry } from './tree';

/** One level on the way to a value. `schema` is that of the entry's value. */
export interface Level {
  parent: Collection;
  entry: Entry;
  schema: Schema | undefined;
}

/** How far a path leads in what is written: the levels passed, the last of them, and the rest of the path. */
export interface Trail extends Level {
  levels: Level[];
  rest: ValuePath;
}

export function follow({ root }: Source, path: ValuePath): Trail {
  const top = root.kind === 'map' ? root.entries[0] : undefined;
  if (root.kind !== 'map' || !top) throw new EditRefused('The document that was to be changed has no top key.');
  let level: Level = { parent: root, entry: top, schema: schemaWithin(DOCUMENT, keyOf(top) ?? '') };
  const levels = [level];
  for (const part of path) {
    const parent = level.entry.value;
    if (!('entries' in parent)) break;
    const entry = parent.entries[indexOf(parent, part)];
    if (!entry) break;
    level = { parent, entry, schema: schemaWithin(level.schema, part, typeOf(parent)) };
    levels.push(level);
  }
  return { ...level, levels, rest: path.slice(levels.length - 1) };
}
