import { leadStart, tailEnd } from './comments';
import { columnAt, lineAt, lineStart, nextLine, skip, startsLine } from './lines';
import { printItem, printPair, suitsBraces } from './print';
import type { Source } from './source';
import { deletion, insertion, type TextEdit } from './text-edits';
import type { Collection, Entry } from './tree';

/** What is added to a collection. `key` is its own key in a map, and the list's key in a list. */
export interface Addition {
  index: number;
  key: string;
  value: unknown;
}

const BLANK_LINES = /(?:[ \t]*\r?\n)*/y;

/** Whether a blank line parts the two entries nearest to an index. */
function isSpaced(text: string, { entries }: Collection, index: number): boolean {
  const second = Math.min(Math.max(index, 1), entries.length - 1);
  const [above, below] = [entries[second - 1], entries[second]];
  return above !== undefined && below !== undefined && /\n[ \t]*\r?\n/.test(text.slice(above.end, below.start));
}

function linesOf({ style }: Source, parent: Collection, { index, key, value }: Addition): string[] {
  if (parent.kind === 'map') return printPair(key, value, style);
  const neighbour = parent.entries[Math.max(0, index - 1)]?.value;
  const braces = neighbour?.kind === 'map' ? neighbour.flow : suitsBraces(key, [value], style);
  return printItem(value, braces, style);
}

export function addToBlock(source: Source, parent: Collection, addition: Addition): TextEdit[] {
  const { text, style } = source;
  const margin = ' '.repeat(columnAt(text, parent.start));
  const lines = linesOf(source, parent, addition);
  const body = lines.join(style.lineBreak + margin);
  const spaced = (parent.kind === 'list' || lines.length > 1) && isSpaced(text, parent, addition.index);
  const gap = style.lineBreak.repeat(spaced ? 2 : 1);
  const previous = parent.entries[addition.index - 1];
  if (previous) return [insertion(tailEnd(text, previous), gap + margin + body)];
  if (!startsLine(text, parent.start)) return [insertion(parent.start, body + style.lineBreak + margin)];
  return [insertion(leadStart(text, parent, 0), margin + body + gap)];
}

/** Removes an entry that is not the only one. The comment above a list's item is about it, and goes with it. */
export function removeFromBlock({ text }: Source, parent: Collection, entry: Entry): TextEdit[] {
  const index = parent.entries.indexOf(entry);
  let end = nextLine(text, tailEnd(text, entry));
  if (!startsLine(text, entry.start)) return [deletion(entry.start, skip(text, end, /\s*/y))];
  let start = parent.kind === 'list' ? leadStart(text, parent, index) : lineStart(text, entry.start);
  const afterBlanks = skip(text, end, BLANK_LINES);
  if (index === 0) end = afterBlanks;
  else if (afterBlanks > end || index === parent.entries.length - 1) {
    while (lineAt(text, lineStart(text, start - 1)).trim() === '') start = lineStart(text, start - 1);
  }
  return [deletion(start, end)];
}
