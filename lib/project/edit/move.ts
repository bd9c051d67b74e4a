import { afterComma, leadStart, standsAlone, tailEnd } from './comments';
import { lineStart } from './lines';
import type { TextEdit } from './text-edits';
import type { Collection } from './tree';

type Stretch = readonly [start: number, end: number];

/** Reorders a list by refilling its places, so that commas and blank lines stay and comments go with their items. */
export function moveItem(text: string, list: Collection, from: number, to: number): TextEdit[] {
  const first = Math.min(from, to);
  const entries = list.entries.slice(first, Math.max(from, to) + 1);
  const alone = entries.every((entry) => standsAlone(text, entry));
  const places = entries.map((entry, offset): Stretch[] => {
    const lead: Stretch[] = alone ? [[leadStart(text, list, first + offset), lineStart(text, entry.start)]] : [];
    const tail: Stretch[] = alone || !list.flow ? [[afterComma(entry), tailEnd(text, entry)]] : [];
    return [...lead, [entry.start, entry.end], ...tail];
  });
  const contents = places.map((stretches) => stretches.map((stretch) => text.slice(...stretch)));
  contents.splice(to - first, 0, ...contents.splice(from - first, 1));
  return places.flatMap((stretches, place) =>
    stretches.map(([start, end], part) => ({ start, end, text: contents[place]?.[part] ?? '' })),
  );
}
