import { parse } from 'yaml';
import { alignment } from '../places';
import { tailEnd } from './comments';
import { columnAt, indentOf, lineAt, lineEnd, startsLine } from './lines';
import { printBlock, printBracketed, printUnder } from './print';
import { isPrintable, isScalarValue, printScalar } from './scalars';
import type { Source } from './source';
import { applyEdits, editsBetween, insertion, type TextEdit } from './text-edits';
import { isBlockCollection, isBlockScalar, keyOf, type Collection, type Entry, type ScalarNode } from './tree';

/** Changes only the words that differ in a text of several lines, if it then reads as it should. */
function reword(raw: string, before: string, after: string, inFlow: boolean): string | undefined {
  const offsets = alignment(raw, before);
  const edits = editsBetween(before, after).map(({ start, end, text }) => ({
    start: offsets[start] ?? raw.length,
    end: offsets[end] ?? raw.length,
    text,
  }));
  const reworded = applyEdits(raw, edits);
  // The indentation must hold too, which a reading of the scalar alone cannot tell.
  const margins = (text: string): string => text.split('\n').map(indentOf).join('|');
  if (margins(reworded) !== margins(raw) || !isPrintable(after.replaceAll('\n', ''))) return undefined;
  try {
    const read: unknown = parse(inFlow ? `[${reworded}]` : `- ${reworded}\n`, { version: '1.1', logLevel: 'error' });
    return Array.isArray(read) && read.length === 1 && read[0] === after ? reworded : undefined;
  } catch {
    return undefined;
  }
}

/** A `|` or `>` text stays one if it can. */
function printAsBlock(raw: string, value: string, lineBreak: string): string | undefined {
  const lines = value.replace(/\n$/, '').split('\n');
  const margin = /\n( +)\S/.exec(raw)?.[1];
  if (!margin || !/^\S(.*\S)?\n?$/s.test(value) || !lines.every(isPrintable) || /^[|>][-+]?\d/.test(raw))
    return undefined;
  const header = (lines.length === 1 ? raw[0] : '|') + (value.endsWith('\n') ? '' : '-') + headerComment(raw);
  return [header, ...lines.map((line) => line && margin + line)].join(lineBreak);
}

const headerComment = (text: string): string => /^[^\n]*?([ \t]+#[^\r\n]*)/.exec(text)?.[1] ?? '';

/** Puts one scalar in the place of another, keeping its quotes and its line breaks. */
export function replaceScalar({ text, style }: Source, node: ScalarNode, value: unknown, inFlow: boolean): TextEdit {
  const raw = text.slice(node.start, node.end);
  const block = isBlockScalar(node);
  const kept =
    typeof value === 'string' && raw.includes('\n')
      ? (reword(raw, node.text, value, inFlow) ?? (block ? printAsBlock(raw, value, style.lineBreak) : undefined))
      : undefined;
  // The quotes of an empty text were nobody's choice.
  const quotes = node.text === '' ? 'PLAIN' : node.style;
  const printed = printScalar(value, inFlow, style.json ? 'QUOTE_DOUBLE' : quotes);
  return { start: node.start, end: node.end, text: kept ?? printed + (block ? headerComment(raw) : '') };
}

/** Whether `replaceScalar` can give an entry this value. */
export const takesScalar = (node: Entry['value'], value: unknown): node is ScalarNode =>
  node.kind === 'scalar' && node.start < node.end && !node.tagged && isScalarValue(value);

function replaceInFlow({ text, style }: Source, entry: Entry, value: unknown): TextEdit {
  const margin = startsLine(text, entry.start) ? indentOf(lineAt(text, entry.start)) : undefined;
  const body = printBracketed(value, style, margin);
  if (!entry.key) return { start: entry.start, end: entry.end, text: body };
  return { start: entry.key.end, end: entry.end, text: `: ${body}` };
}

/** Gives an entry a whole new value. The comment on its first line stays. */
export function replaceValue(source: Source, parent: Collection, entry: Entry, value: unknown): TextEdit[] {
  const { text, style } = source;
  if (takesScalar(entry.value, value)) return [replaceScalar(source, entry.value, value, parent.flow)];
  if (parent.flow) return [replaceInFlow(source, entry, value)];
  const newLine = style.lineBreak + ' '.repeat(columnAt(text, entry.start));
  const start = entry.afterMark ?? entry.end;
  const [first, ...rest] = entry.key ? [] : printBlock(value, style);
  const gap = ' '.repeat(style.dash.length);
  const { inline, below } = entry.key
    ? printUnder(keyOf(entry) ?? '', value, style)
    : { inline: gap.slice(1) + first, below: rest.map((line) => gap + line) };
  const head = entry.afterMark === undefined ? `${newLine}:${inline}` : inline;
  const body = below.map((line) => newLine + line).join('');
  if (!isBlockCollection(entry.value) && !isBlockScalar(entry.value)) {
    return [{ start, end: entry.end, text: head }, insertion(lineEnd(text, entry.end), body)];
  }
  const opensLine = isBlockScalar(entry.value) || entry.value.start > lineEnd(text, start);
  const comment = opensLine ? headerComment(text.slice(start, lineEnd(text, start))) : '';
  return [{ start, end: tailEnd(text, entry), text: head + comment + body }];
}
