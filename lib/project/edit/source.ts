import { isJsonFile } from '../layout';
import { parseDocuments } from '../syntax';
import { columnAt, indentOf, lineAt, lineBreakOf, startsLine } from './lines';
import { DEFAULT_STYLE, type Style } from './print';
import { EditRefused } from './refused';
import { buildTree, isBlockCollection, type Tree, type TreeNode } from './tree';

/** One document, ready to be edited. */
export interface Source extends Tree {
  text: string;
  style: Style;
}

/** The first example of each habit, outer levels first. */
function habitsOf(text: string, root: TreeNode, json: boolean): Partial<Style> {
  const habits: Partial<Style> = {};
  const queue = [root];
  for (const node of queue) {
    if (!('entries' in node)) continue;
    const [first] = node.entries;
    if (first && node.flow && node.kind === 'map') {
      if (!startsLine(text, first.start)) habits.padding ??= first.start > node.start + 1 ? ' ' : '';
      else if (json) habits.indent ??= indentOf(lineAt(text, first.start));
    }
    for (const { start, key, value } of node.entries) {
      queue.push(value);
      if (!isBlockCollection(value)) continue;
      const gap = ' '.repeat(Math.max(0, columnAt(text, value.start) - columnAt(text, start)));
      if (key) habits[value.kind === 'map' ? 'indent' : 'listIndent'] ??= gap;
      else if (!startsLine(text, value.start)) habits.dash ??= `-${gap.slice(1)}`;
    }
  }
  return habits;
}

/** Reads one of a text's documents. Text with a slip in its syntax has no structure that an edit could rely on. */
export function readSource(file: string, text: string, index: number): Source {
  const all = parseDocuments(text);
  if (!Array.isArray(all) || all[index]?.errors.length) {
    throw new EditRefused(`${file} is not valid YAML at the moment. Mend its text first.`);
  }
  const parsed = all[index];
  if (!parsed) throw new EditRefused(`${file} no longer has the document that was to be changed.`);
  const tree = buildTree(text, parsed);
  const json = isJsonFile(file) && 'flow' in tree.root && tree.root.flow;
  const habits = habitsOf(text, tree.root, json);
  const listIndent = habits.indent ?? DEFAULT_STYLE.listIndent;
  return { ...tree, text, style: { ...DEFAULT_STYLE, listIndent, ...habits, json, lineBreak: lineBreakOf(text) } };
}
