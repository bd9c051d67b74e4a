import type { Change } from '../diagnostic';
import { replaceValue } from './replace';
import type { Source } from './source';
import type { TextEdit } from './text-edits';
import type { Trail } from './trail';
import { contains, type TreeNode } from './tree';
import { valueOf } from './values';

/**
 * Writes out the aliases that a change would otherwise reach or break: the one that its path goes through, those of
 * an anchor whose value changes or goes, and those that a move could put before their anchor.
 */
export function detachAliases(source: Source, change: Change, { levels, parent, entry, rest }: Trail): TextEdit[] {
  const around = new Set(levels.map((level): TreeNode => level.parent));
  const whole = rest.length === 0 && change.kind !== 'insert';
  if (!whole) around.add(entry.value);
  const isRedefined = (node: TreeNode): boolean =>
    source.anchors.some((other) => other !== node && other.anchor === node.anchor);

  function isAffected(alias: TreeNode, target: TreeNode | undefined): boolean {
    if (alias === entry.value && !whole) return true;
    if (!target) return false;
    if (around.has(target)) return true;
    if (!whole || change.kind === 'renameKey') return false;
    if (change.kind !== 'move') return contains(entry, target) && !contains(entry, alias);
    if (isRedefined(target)) return true;
    return contains(parent, target) && contains(parent, alias) && contains(entry, target) !== contains(entry, alias);
  }

  return source.aliases
    .filter(({ alias }) => isAffected(alias, alias.target))
    .flatMap((use) => replaceValue(source, use.parent, use.entry, valueOf(use.alias)));
}
