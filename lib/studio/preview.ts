import { create } from 'zustand';
import type { Progress } from '../sources/source';
import type { RunSummary } from './engine/summary';

export interface PreviewState {
  /** The last run of the selected mapping. */
  run?: RunSummary;
  /** The text no longer says what `run` did, and cannot run as it is. */
  stale: boolean;
  busy: boolean;
  progress?: Progress;
  /** Why the last attempt gave no run. */
  failure?: { code?: string; message: string };
  /** The epoch that the selected mapping runs with, if it needs one. */
  epoch?: string;
}

export const usePreview = create<PreviewState>(() => ({ stale: false, busy: false }));
