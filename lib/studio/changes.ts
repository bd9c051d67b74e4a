import type { Change, Fix } from '../project/diagnostic';
import { applyChanges } from '../project/edit/apply';
import { notifyFailure } from './notifications';
import { edit, useProject, type EditOptions } from './project';

/** Makes changes to the YAML as one edit. If they cannot be made, the user is told why, and it gives false. */
export function applyEdit(changes: readonly Change[], options: EditOptions): boolean {
  try {
    edit(applyChanges(useProject.getState().files, changes), options);
    return true;
  } catch (error) {
    notifyFailure(`Not done: ${options.label}`, error);
    return false;
  }
}

export const applyFix = (fix: Fix): boolean => applyEdit(fix.changes, { label: fix.title });
