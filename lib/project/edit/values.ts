import { diffArrays } from 'diff';
import type { Address, Change } from '../diagnostic';
import { LIMITS } from '../limits';
import { EditRefused } from './refused';
import { isRecord, pairsOf, Verbatim } from './scalars';
import { keyOf, type TreeNode } from './tree';

/** What a node holds, with aliases written out. */
export function valueOf(node: TreeNode | undefined, budget = { left: LIMITS.aliasValues }, depth = 0): unknown {
  if (--budget.left < 0 || depth > 2 * LIMITS.yamlDepth) {
    throw new EditRefused(`This change would write out an alias of more than ${LIMITS.aliasValues} values.`);
  }
  const inner = (each: TreeNode | undefined): unknown => valueOf(each, budget, depth + 1);
  switch (node?.kind) {
    case undefined:
      throw new EditRefused('An alias here names no anchor. Mend the text first.');
    case 'alias':
      return inner(node.target);
    case 'scalar':
      return typeof node.value === 'string' ? node.value : new Verbatim(node.text || 'null');
    case 'list':
      return node.entries.map((entry) => inner(entry.value));
    case 'map':
      return Object.fromEntries(node.entries.map((entry) => [keyOf(entry) ?? '', inner(entry.value)]));
  }
}

/** Whether a node already says this. The loader reads a bare `1.50` as its text, so that text is no change either. */
export function holds(node: TreeNode | undefined, value: unknown): boolean {
  switch (node?.kind) {
    case undefined:
      return false;
    case 'alias':
      return holds(node.target, value);
    case 'scalar':
      return node.value === value || (node.value !== null && node.text === value);
    case 'list':
      return (
        Array.isArray(value) &&
        value.length === node.entries.length &&
        node.entries.every((entry, index) => holds(entry.value, value[index]))
      );
    case 'map': {
      const pairs = isRecord(value) ? new Map(pairsOf(value)) : undefined;
      return (
        pairs?.size === node.entries.length &&
        node.entries.every((entry) => holds(entry.value, pairs.get(keyOf(entry) ?? '')))
      );
    }
  }
}

function listDifferences(items: TreeNode[], values: unknown[], below: (index: number) => Address): Change[] {
  const comparator = (item: unknown, value: unknown): boolean => holds(item as TreeNode, value);
  const changes: Change[] = [];
  // Items that left are written over by those that came, and only the rest are removed or inserted.
  let [index, spare] = [0, 0];
  const dropSpare = (): void => {
    for (; spare > 0; spare -= 1) changes.push({ kind: 'remove', at: below(index) });
  };
  for (const part of diffArrays<unknown>(items, values, { comparator })) {
    if (part.removed) spare += part.count;
    else if (part.added) {
      for (const value of part.value) {
        changes.push({ kind: spare > 0 ? 'set' : 'insert', at: below(index++), value: value ?? null });
        spare = Math.max(0, spare - 1);
      }
    } else {
      dropSpare();
      index += part.count;
    }
  }
  dropSpare();
  return changes;
}

/** The smaller changes that give a map or a list a new value, so that the parts that stay keep their text. */
export function differences(node: TreeNode, value: unknown, at: Address): Change[] | undefined {
  if (!('entries' in node) || node.entries.length === 0) return undefined;
  const below = (part: string | number): Address => ({ ...at, path: [...at.path, part] });
  if (node.kind === 'list') {
    return Array.isArray(value)
      ? listDifferences(
          node.entries.map((entry) => entry.value),
          value,
          below,
        )
      : undefined;
  }
  if (!isRecord(value)) return undefined;
  const pairs = new Map(pairsOf(value));
  const gone = node.entries.flatMap((entry) => keyOf(entry) ?? []).filter((key) => !pairs.has(key));
  return [
    ...[...pairs].map(([key, each]): Change => ({ kind: 'set', at: below(key), value: each })),
    ...gone.map((key): Change => ({ kind: 'remove', at: below(key) })),
  ];
}
