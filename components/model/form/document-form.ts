import type { Compilation } from '@/lib/compiler/compilation';
import type { Change, Diagnostic, ValuePath } from '@/lib/project/diagnostic';
import type { AnyDocument } from '@/lib/project/documents';
import { startsWith, valueAt } from '@/lib/project/places';
import { applyEdit } from '@/lib/studio/changes';
import { setValue } from '../edits/changes';

/** One part of one document, as a form sees it. Paths are counted from that part. */
export interface Form {
  model: Compilation;
  document: AnyDocument;
  base: ValuePath;
  value(...path: ValuePath): unknown;
  problems(...path: ValuePath): Diagnostic[];
  /** The problems of this part that stand under none of `keys`, and so by no field. */
  problemsBesides(...keys: string[]): Diagnostic[];
  set(path: ValuePath, value: unknown): void;
  apply(label: string, changes: Change[]): void;
  within(...path: ValuePath): Form;
}

export function formOf(model: Compilation, document: AnyDocument, base: ValuePath = []): Form {
  const problems = (...path: ValuePath) =>
    model.diagnostics.filter(
      ({ at }) =>
        at?.file === document.file && at.document === document.index && startsWith(at.path, [...base, ...path]),
    );
  const apply = (label: string, changes: Change[]) => void applyEdit(changes, { label });
  return {
    model,
    document,
    base,
    problems,
    apply,
    value: (...path) => valueAt(document, [...base, ...path]),
    problemsBesides: (...keys) => problems().filter(({ at }) => !keys.includes(String(at?.path[base.length]))),
    set: (path, value) =>
      apply(`Set ${String(path.at(-1)).replaceAll('_', ' ')}`, [setValue(document, [...base, ...path], value)]),
    within: (...path) => formOf(model, document, [...base, ...path]),
  };
}
