import type { Addition } from './block';
import { afterComma, leadStart, standsAlone, tailEnd } from './comments';
import { endsLine, indentOf, lineAt, lineEnd, lineStart, nextLine, skip, startsLine } from './lines';
import { printBracketed, printKey } from './print';
import type { Source } from './source';
import { deletion, insertion, type TextEdit } from './text-edits';
import type { Collection, Entry } from './tree';

/** Adds to a collection in brackets or braces that has at least one entry. */
export function addToFlow({ text, style }: Source, parent: Collection, { index, key, value }: Addition): TextEdit[] {
  const next = parent.entries[index];
  const neighbour = next ?? parent.entries.at(-1);
  if (!neighbour) return [];
  const margin = startsLine(text, neighbour.start) ? indentOf(lineAt(text, neighbour.start)) : undefined;
  const spread = parent.kind === 'map' || neighbour.end > lineEnd(text, neighbour.start);
  const label = parent.kind === 'map' ? `${printKey(key, true, style)}: ` : '';
  const body = label + printBracketed(value, style, spread ? margin : undefined);
  if (next) {
    if (margin === undefined) return [insertion(next.start, `${body}, `)];
    return [insertion(leadStart(text, parent, index), `${margin}${body},${style.lineBreak}`)];
  }
  const separator = margin === undefined ? ' ' : style.lineBreak + margin;
  if (!standsAlone(text, neighbour)) return [insertion(neighbour.end, `,${separator}${body}`)];
  const end = tailEnd(text, neighbour);
  if (neighbour.comma !== undefined) return [insertion(end, `${separator}${body},`)];
  return [insertion(neighbour.end, ','), insertion(end, separator + body)];
}

export function removeFromFlow({ text }: Source, parent: Collection, entry: Entry): TextEdit[] {
  const index = parent.entries.indexOf(entry);
  const previous = parent.entries[index - 1];
  const around = text.slice(parent.start, entry.start) + text.slice(entry.end, parent.end);
  if (parent.entries.length === 1 && !around.includes('#')) return [deletion(parent.start + 1, parent.end - 1)];
  // JSON allows no comma after the last entry.
  const comma = entry.comma === undefined ? previous?.comma : undefined;
  const lastComma = comma === undefined ? [] : [deletion(comma, comma + 1)];
  if (standsAlone(text, entry)) {
    const start = parent.kind === 'list' ? leadStart(text, parent, index) : lineStart(text, entry.start);
    return [...lastComma, deletion(start, nextLine(text, tailEnd(text, entry)))];
  }
  const end = afterComma(entry);
  const isLast = entry.comma === undefined || endsLine(text, end);
  if (previous && isLast && !text.slice(previous.end, entry.start).includes('#'))
    return [deletion(previous.end, entry.end)];
  if (endsLine(text, end)) return [...lastComma, deletion(entry.start, end)];
  return [...lastComma, deletion(entry.start, skip(text, end, /[ \t]*/y))];
}
