import type { Compilation, ScopeInfo } from '@/lib/compiler/compilation';
import { quotePath } from '@/lib/expression/tokens';
import { branchesOf, fieldsOn, madeFields, nearbyFields, rootOf, type Branch, type Reachable } from '../gestures/reach';

export type TreeRow = { id: string; depth: number } & (
  { kind: 'field'; field: Reachable; label: string } | { kind: 'branch'; branch: Branch; open: boolean }
);

const MAX_FOUND = 100;

/** The dot tells a relationship from an attribute of the same name. */
const branchId = (path: readonly string[]): string => `${quotePath(path)}.`;

const fieldRow = (field: Reachable, depth: number, label = field.path.at(-1) ?? ''): TreeRow => ({
  kind: 'field',
  id: field.name,
  depth,
  field,
  label,
});

/** The rows on show. What is in scope is open unless `toggled` says otherwise, and what is only reachable is closed. */
export function treeRows(model: Compilation, scope: ScopeInfo, toggled: ReadonlyMap<string, boolean>): TreeRow[] {
  const below = (parent: Branch): TreeRow[] => [
    ...fieldsOn(parent).map((field) => fieldRow(field, parent.path.length)),
    ...branchesOf(model, scope, parent).flatMap((branch): TreeRow[] => {
      const id = branchId(branch.path);
      const open = toggled.get(id) ?? branch.inScope;
      return [{ kind: 'branch', id, depth: parent.path.length, branch, open }, ...(open ? below(branch) : [])];
    }),
  ];
  const root = rootOf(model, scope);
  return [...madeFields(scope).map((field) => fieldRow(field, 0)), ...(root ? below(root) : [])];
}

/** The fields, in scope or a few hops away, whose path holds the text. A whole name comes before a part of one. */
export function foundRows(model: Compilation, scope: ScopeInfo, search: string): TreeRow[] {
  const text = search.trim().toLowerCase();
  const isWhole = ({ path }: Reachable): number => Number(path.at(-1)?.toLowerCase() === text);
  return nearbyFields(model, scope)
    .filter(({ path }) => path.join('.').toLowerCase().includes(text))
    .sort((a, b) => isWhole(b) - isWhole(a))
    .slice(0, MAX_FOUND)
    .map((field) => fieldRow(field, 0, field.path.join('.')));
}

/** The row that a line from this path starts at: the field's own, or the closed branch that hides it. */
export function anchorOf(rows: TreeRow[], path: string[]): string | undefined {
  const ids = path
    .flatMap((_, index) => [quotePath(path.slice(0, index + 1)), branchId(path.slice(0, index + 1))])
    .slice(0, -1);
  return rows.find((row) => ids.includes(row.id) && (row.kind === 'field' || !row.open))?.id;
}
