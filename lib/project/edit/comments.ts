import { columnAt, endsLine, indentOf, lineAt, lineEnd, lineStart, nextLine, startsLine } from './lines';
import type { Collection, Entry } from './tree';

const isComment = (line: string): boolean => /^\s*#/.test(line);

/** Where an entry's own text and comma end. */
export const afterComma = (entry: Entry): number => (entry.comma === undefined ? entry.end : entry.comma + 1);

/** Whether an entry shares its lines with no other entry and no bracket. */
export const standsAlone = (text: string, entry: Entry): boolean =>
  startsLine(text, entry.start) && endsLine(text, afterComma(entry));

/** Where an entry ends with its comments: the one on its last line, and those indented under it. */
export function tailEnd(text: string, entry: Entry): number {
  const column = columnAt(text, entry.start);
  let end = lineEnd(text, afterComma(entry));
  for (let at = nextLine(text, end); at < text.length; at = nextLine(text, at)) {
    const line = lineAt(text, at);
    if (isComment(line) && indentOf(line).length > column) end = at + line.length;
    else if (line.trim() !== '') break;
  }
  return end;
}

/** The start of an entry's first line, or of the comment lines directly above it. */
export function leadStart(text: string, parent: Collection, index: number): number {
  const previous = parent.entries[index - 1];
  const limit = previous ? tailEnd(text, previous) : 0;
  let start = lineStart(text, parent.entries[index]?.start ?? parent.start);
  while (
    start - 1 > limit &&
    lineStart(text, start - 1) > limit &&
    isComment(lineAt(text, lineStart(text, start - 1)))
  ) {
    start = lineStart(text, start - 1);
  }
  return start;
}
