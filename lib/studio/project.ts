import { create } from 'zustand';
import type { ProjectFiles } from '../project/documents';
import { applyDelta, deltaBetween, isEmpty, joined, patched, surviving } from './history';
import type { Content, DataFile, Patch, Step } from './history';

export interface ProjectState extends Content {
  /** Empty until a project is open. */
  id: string;
  name: string;
  /** Counts the projects opened, so that whatever belongs to the last one can be dropped. */
  opened: number;
  /** What to show first, for a project that has not been looked at before. */
  start?: { mapping?: string; epoch?: string };
  past: readonly Step[];
  future: readonly Step[];
}

export interface EditOptions {
  /** What was done, such as "Rename Order". */
  label: string;
  /**
   * `step` (the default) is one undo step. `merge` joins the step before if that has the same label and is recent, as
   * in typing. `none` is not the user's own gesture, such as a change on disk.
   */
  undo?: 'step' | 'merge' | 'none';
  /** Side files and data files to set or remove in the same step. */
  side?: Patch<string>;
  data?: Patch<DataFile>;
}

const MERGE_WITHIN_MS = 1000;
const MAX_STEPS = 500;

export const useProject = create<ProjectState>(() => ({
  id: '',
  name: '',
  opened: 0,
  files: {},
  side: {},
  data: {},
  past: [],
  future: [],
}));

export type OpenedProject = Pick<ProjectState, 'id' | 'name' | 'files' | 'start'> & Partial<Content>;

export function openProject({ id, name, files, side = {}, data = {}, start }: OpenedProject): void {
  const opened = useProject.getState().opened + 1;
  useProject.setState({ id, name, files, side, data, start, opened, past: [], future: [] });
}

export const renameProject = (name: string): void => useProject.setState({ name });

/** Replaces the project's documents with `files`. Every change to a project comes through here. */
export function edit(files: ProjectFiles, { label, undo = 'step', side, data }: EditOptions): void {
  const state = useProject.getState();
  const wanted = { files, side: patched(state.side, side), data: patched(state.data, data) };
  const after = deltaBetween(state, wanted);
  if (isEmpty(after)) return;
  const content = applyDelta(state, after);
  if (undo === 'none') {
    useProject.setState({ ...content, past: surviving(state.past, after), future: surviving(state.future, after) });
    return;
  }
  const now = Date.now();
  const step = { label, before: deltaBetween(content, state), after, openSince: undo === 'merge' ? now : undefined };
  const last = state.past.at(-1);
  const joins = undo === 'merge' && last?.label === label && now - (last.openSince ?? -Infinity) < MERGE_WITHIN_MS;
  const past = joins ? [...state.past.slice(0, -1), joined(last, step)] : [...state.past, step];
  useProject.setState({ ...content, past: past.slice(-MAX_STEPS), future: [] });
}

/** Changes side files or data files, and no document. */
export const editAside = (options: EditOptions): void => edit(useProject.getState().files, options);

const closed = (step: Step): Step => ({ ...step, openSince: undefined });

export function undo(): void {
  const state = useProject.getState();
  const step = state.past.at(-1);
  if (!step) return;
  const past = state.past.slice(0, -1).map(closed);
  useProject.setState({ ...applyDelta(state, step.before), past, future: [...state.future, closed(step)] });
}

export function redo(): void {
  const state = useProject.getState();
  const step = state.future.at(-1);
  if (!step) return;
  const future = state.future.slice(0, -1);
  useProject.setState({ ...applyDelta(state, step.after), past: [...state.past, step], future });
}

/** Calls `reset` whenever another project is opened. */
export function onProjectOpened(reset: () => void): () => void {
  return useProject.subscribe((state, previous) => {
    if (state.opened !== previous.opened) reset();
  });
}

export function dataFileOf(blob: Blob): DataFile {
  return { blob, size: blob.size, stamp: crypto.getRandomValues(new Uint32Array(3)).join('-') };
}
