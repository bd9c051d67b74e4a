import { create } from 'zustand';
import type { ProjectFiles } from '@/lib/project/documents';
import { findConfig } from '@/lib/project/layout';

/** The file that was last asked for. It may be gone, and come back with an undo. */
export const useWantedFile = create<{ file?: string }>(() => ({}));

export const showFile = (file: string): void => useWantedFile.setState({ file });

export function shownFile(files: ProjectFiles, wanted: string | undefined): string | undefined {
  if (wanted !== undefined && Object.hasOwn(files, wanted)) return wanted;
  return findConfig(Object.keys(files)) ?? Object.keys(files).sort()[0];
}
