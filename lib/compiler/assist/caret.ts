import { isMap, isScalar, isSeq, type Document, type Scalar } from 'yaml';
import * as z from 'zod';
import type { ValuePath } from '../../project/diagnostic';
import { endsLine, lineEnd, lineStart } from '../../project/edit/lines';
import { readPiece, type ReadDocument } from '../../project/piece';
import { DOCUMENT, required, schemaWithin, type Schema } from '../../project/schema/walk';
import { scalarText } from '../../project/shape';
import { parseDocuments, splitDocuments } from '../../project/syntax';

/** Where a caret stands in YAML that may be half typed. */
export interface Caret {
  /** The document as it reads once the unfinished line is closed. */
  content: ReadDocument['content'];
  /** From the top key down to the value, or to the map when the caret is on a key. */
  path: ValuePath;
  /** The schema of what `path` names. */
  schema: Schema | undefined;
  /** On a key: the map's other keys and its `type`, and what the line still lacks. */
  key?: { siblings: string[]; type: unknown; needsColon: boolean };
  /** The line is a list's item that has no dash yet. */
  needsDash: boolean;
  /** The scalar's value, and the caret's offset in that. */
  text: string;
  offset: number;
  style: Scalar.Type;
  inFlow: boolean;
}

/** Letters that stand for the caret while the text is parsed. They make a scalar where there is none yet. */
const MARK = 'ǂǂ';
/** What may be missing at the end of a half-typed line. */
const CLOSERS = ['', '"', "'", ']', '}', ']}', '"]', '"}'];

type Found = Omit<Caret, 'content' | 'needsDash'>;

function find(node: unknown, path: ValuePath, schema: Schema | undefined, inFlow: boolean): Found | undefined {
  if (isScalar(node)) {
    const offset = scalarText(node).indexOf(MARK);
    const text = scalarText(node).replace(MARK, '');
    return offset === -1 ? undefined : { path, schema, text, offset, style: node.type ?? 'PLAIN', inFlow };
  }
  if (isSeq(node)) {
    const items = node.items.map((item, index) =>
      find(item, [...path, index], schemaWithin(schema, index), node.flow === true),
    );
    return items.find(Boolean);
  }
  if (!isMap(node)) return undefined;
  const type = node.get('type');
  const keys = node.items.map(({ key }) => (isScalar(key) ? scalarText(key) : ''));
  for (const [index, { key, value }] of node.items.entries()) {
    const name = keys[index] ?? '';
    const onKey = find(key, path, schema, node.flow === true);
    if (onKey) return { ...onKey, key: { siblings: keys.toSpliced(index, 1), type, needsColon: value === null } };
    const inner = find(value, [...path, name], schemaWithin(schema, name, type), node.flow === true);
    if (inner) return inner;
  }
  return undefined;
}

export function isMapSchema(schema: Schema | undefined): boolean {
  const bare = schema && required(schema);
  return bare instanceof z.ZodObject || bare instanceof z.ZodRecord || bare instanceof z.ZodDiscriminatedUnion;
}

interface Reading {
  text: string;
  addedColon?: boolean;
  needsDash?: boolean;
}

/** The ways in which the caret's line may be meant, the likeliest first. */
function readingsOf(piece: string, at: number): Reading[] {
  const [start, end] = [lineStart(piece, at), lineEnd(piece, at)];
  const [before, after] = [piece.slice(start, at), piece.slice(at, end)];
  const withLine = (line: string): string => piece.slice(0, start) + line + piece.slice(end);
  const line = before + MARK + after;
  const closed = CLOSERS.map((closer) => ({ text: withLine(line + closer) }));
  const word = /^[\p{L}\p{N}_]*/u.exec(after)?.[0] ?? '';
  if (!/^\s*(- +)*[\p{L}\p{N}_]*$/u.test(before) || !endsLine(after, word.length)) return closed;
  const alone = before + MARK + word;
  const dashed = alone.replace(/^\s*/, '$&- ');
  return [
    { text: withLine(`${alone}:`), addedColon: true },
    { text: withLine(`${dashed}:`), addedColon: true, needsDash: true },
    { text: withLine(line) },
    { text: withLine(dashed), needsDash: true },
  ];
}

function pieceAt(text: string, offset: number): { piece: string; at: number } {
  let at = offset;
  const pieces = splitDocuments(text);
  for (const piece of pieces.slice(0, -1)) {
    if (at < piece.length) return { piece, at };
    at -= piece.length;
  }
  return { piece: pieces.at(-1) ?? '', at };
}

/** What the caret is on. Nothing within a comment. */
export function caretAt(text: string, offset: number): Caret | undefined {
  const { piece, at } = pieceAt(text, offset);
  let best: { reading: Reading; found: Found; index: number; errors: number } | undefined;
  for (const reading of readingsOf(piece, at)) {
    const parsed = parseDocuments(reading.text);
    const documents: Document.Parsed[] = Array.isArray(parsed) ? parsed : [];
    const index = documents.findLastIndex((each) => each.range[0] <= at);
    const holder = documents[Math.max(0, index)];
    const found = find(holder?.contents, [], DOCUMENT, false);
    if (!holder || !found) continue;
    // A colon is meant only on a key of a map, and not, say, in a list of names or a folded expression.
    if (reading.addedColon && !(found.key && isMapSchema(found.schema))) continue;
    if (found.key && reading.addedColon) found.key.needsColon = true;
    if (!best || holder.errors.length < best.errors)
      best = { reading, found, index: Math.max(0, index), errors: holder.errors.length };
    if (best.errors === 0) break;
  }
  if (!best) return undefined;
  const content = readPiece(best.reading.text)[best.index]?.content;
  return { ...best.found, content, needsDash: best.reading.needsDash === true };
}
