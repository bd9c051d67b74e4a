import { isAlias, isCollection, isMap, isNode, isPair, isScalar, type Document, type Node, type Scalar } from 'yaml';
import { scalarText } from '../shape';
import { resolveAliases } from '../syntax';
import { lineEnd, lineStart, nextToken, skip } from './lines';

interface Extent {
  /** From the first character to after the last, without anchor, tag, comment or line break. */
  start: number;
  end: number;
  anchor?: string;
  tagged?: boolean;
}

export interface ScalarNode extends Extent {
  kind: 'scalar';
  value: unknown;
  /** The value as text: for a number, its digits as written. */
  text: string;
  style: Scalar.Type;
}

export interface AliasNode extends Extent {
  kind: 'alias';
  target?: TreeNode;
}

export interface Collection extends Extent {
  kind: 'map' | 'list';
  flow: boolean;
  entries: Entry[];
}

export type TreeNode = ScalarNode | AliasNode | Collection;

/** A map's key and value, or a list's item with its dash. */
export interface Entry {
  start: number;
  end: number;
  key?: TreeNode;
  /** The offset after the colon or the dash. An item in brackets and a key alone in braces have none. */
  afterMark?: number;
  value: TreeNode;
  /** The offset of the comma that follows it in brackets or braces. */
  comma?: number;
}

/** One document with the exact extent of each part, which the library's own ranges blur with comments and breaks. */
export interface Tree {
  root: TreeNode;
  aliases: { alias: AliasNode; parent: Collection; entry: Entry }[];
  anchors: TreeNode[];
}

export const isBlockScalar = (node: TreeNode): boolean => node.kind === 'scalar' && node.style.startsWith('BLOCK');
export const isBlockCollection = (node: TreeNode): boolean => 'entries' in node && !node.flow;
export const isEmpty = (node: TreeNode): boolean => node.kind === 'scalar' && node.value === null;
export const contains = (outer: Extent, inner: Extent): boolean => outer.start <= inner.start && inner.end <= outer.end;
export const keyOf = (entry: Entry): string | undefined => (entry.key?.kind === 'scalar' ? entry.key.text : undefined);

export function indexOf(collection: Collection, part: string | number): number {
  if (collection.kind === 'map') return collection.entries.findIndex((entry) => keyOf(entry) === String(part));
  return typeof part === 'number' && part < collection.entries.length ? part : -1;
}

export function buildTree(text: string, parsed: Document.Parsed): Tree {
  const targets = text.includes('*') ? resolveAliases(parsed) : undefined;
  const anchored = new Map<Node | undefined, TreeNode>();
  const aliases: Tree['aliases'] = [];

  function readEntry(parent: Collection, item: unknown, start: number): Entry {
    const key = isPair(item) ? read(item.key, start) : undefined;
    const mark = key ? nextToken(text, key.end) : start;
    const afterMark = (key ? text[mark] === ':' : !parent.flow) ? mark + 1 : undefined;
    const value = read(isPair(item) ? item.value : item, afterMark ?? key?.end ?? start);
    const entry: Entry = { start, end: value.end, key, afterMark, value };
    const next = nextToken(text, entry.end);
    if (parent.flow && text[next] === ',') entry.comma = next;
    if (value.kind === 'alias') aliases.push({ alias: value, parent, entry });
    return entry;
  }

  function read(node: unknown, from: number): TreeNode {
    const [start, end] = (isNode(node) && node.range) || [from, from];
    if (isAlias(node)) return { kind: 'alias', start, end, target: anchored.get(targets?.get(node)) };
    const props = isNode(node) ? { anchor: node.anchor, tagged: node.tag !== undefined } : {};
    if (!isCollection(node)) {
      const { value = null, type: style = 'PLAIN' } = isScalar(node) ? node : {};
      const written = isScalar(node) ? scalarText(node) : '';
      const scalar: ScalarNode = { kind: 'scalar', start, end, value, text: written, style, ...props };
      if (start === end) scalar.start = scalar.end = skip(text, from, /(?:[ \t]+[&!][^\s,\]}]*)*/y);
      if (isBlockScalar(scalar)) {
        const body = text.slice(start, end);
        const keepsBreaks = /^[|>]\d?\+/.test(body);
        scalar.end = lineEnd(text, start + (keepsBreaks ? body.replace(/\r?\n$/, '') : body.trimEnd()).length);
      }
      if (isNode(node) && node.anchor) anchored.set(node, scalar);
      return scalar;
    }
    const flow = node.flow === true;
    const collection: Collection = { kind: isMap(node) ? 'map' : 'list', start, end, flow, entries: [], ...props };
    if (node.anchor) anchored.set(node, collection);
    // An anchor on the first key stands before the map's own range.
    if (!flow) collection.start -= /(?:[&!]\S* +)*$/.exec(text.slice(lineStart(text, start), start))?.[0].length ?? 0;
    let at = flow && /[[{]/.test(text[start] ?? '') ? start + 1 : collection.start;
    for (const item of node.items) {
      const entry = readEntry(collection, item, nextToken(text, at));
      collection.entries.push(entry);
      at = entry.comma === undefined ? entry.end : entry.comma + 1;
    }
    if (!flow) collection.end = at;
    return collection;
  }

  return { root: read(parsed.contents, 0), aliases, anchors: [...anchored.values()] };
}
