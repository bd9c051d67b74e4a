import type { Change } from '../diagnostic';
import { lineBreakOf } from './lines';
import { planChange, renameKey } from './plan';
import { replaceScalar, takesScalar } from './replace';
import { readSource, type Source } from './source';
import { applyEdits, type TextEdit } from './text-edits';
import { follow } from './trail';
import type { Collection, Entry } from './tree';
import { holds } from './values';

/**
 * The edit for a change that leaves the document's shape alone, unless an earlier one has touched its path.
 * A rename makes thousands of these, and they can share one reading of the text.
 */
function editInPlace(source: Source, change: Change, touched: Set<Collection | Entry>): TextEdit | undefined {
  const trail = follow(source, change.at.path);
  const { parent, entry, levels, rest } = trail;
  if (rest.length > 0 || source.aliases.length > 0) return undefined;
  if (levels.some((level) => touched.has(level.parent) || touched.has(level.entry))) return undefined;
  if (change.kind === 'renameKey') {
    touched.add(parent);
    return renameKey(source, trail, change.name);
  }
  if (change.kind !== 'set' || change.value === undefined || holds(entry.value, change.value)) return undefined;
  touched.add(entry);
  return takesScalar(entry.value, change.value)
    ? replaceScalar(source, entry.value, change.value, parent.flow)
    : undefined;
}

/** Makes changes, in order, to one document of a text. */
export function editDocument(file: string, text: string, index: number, changes: readonly Change[]): string {
  // With a break after the last line, no edit has to treat that line differently.
  const added = text.endsWith('\n') ? '' : lineBreakOf(text);
  let source = readSource(file, text + added, index);
  let pending: TextEdit[] = [];
  const touched = new Set<Collection | Entry>();
  // Reading the result again also means that text which is not YAML is never handed back.
  const commit = (edits: TextEdit[]): void => {
    if (edits.length > 0) source = readSource(file, applyEdits(source.text, edits), index);
    pending = [];
    touched.clear();
  };

  const stack = changes.toReversed();
  for (let change = stack.pop(); change; change = stack.pop()) {
    const edit = editInPlace(source, change, touched);
    if (edit) {
      pending.push(edit);
      continue;
    }
    commit(pending);
    const { edits = [], then = [] } = planChange(source, change);
    commit(edits);
    stack.push(...then.toReversed());
  }
  commit(pending);
  return added ? source.text.replace(/\r?\n$/, '') : source.text;
}
