import { create } from 'zustand';
import type { Plan } from '../compiler/plan';
import { Refusal } from '../engine/refusal';
import type { Progress } from '../sources/source';
import { useCompilation } from './compilation';
import { callEngine, restartEngine, useEngine, type CallOptions } from './engine/client';
import type { RunSummary } from './engine/summary';
import { defaultEpoch, type EpochCount } from './epochs';
import { isAbort, messageOf } from './notifications';
import { useProject } from './project';
import { useSelection } from './selection';
import { lastPlace, rememberPlace } from './whereabouts';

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
  /** The epochs in its data, oldest first. Absent if it needs none. */
  epochs?: EpochCount[];
  /** The user asked for every record of a large source, and not a sample. */
  whole: boolean;
}

/** A source with more records than this is previewed by a sample, so that an edit still shows at once. */
export const SAMPLE_RECORDS = 250_000;
/** Typing passes through texts that nobody wants to see run. */
const TYPING_PAUSE_MS = 80;
/** An engine's memory never shrinks, so the project after one with this much data gets a new engine. */
const FRESH_ENGINE_BYTES = 20_000_000;
export const CANCELLED = 'CANCELLED';

const INITIAL: PreviewState = { stale: false, busy: false, whole: false };

export const usePreview = create<PreviewState>(() => INITIAL);

/** What the last attempt was made from. An edit that leaves the plan as it was runs nothing. */
let attempted: unknown[] = [];
let attempt = new AbortController();
let chosen: { mapping?: string; epoch: string } | undefined;
let listed: { inputs: Plan['inputs']; data: unknown; epochs: EpochCount[] } | undefined;

/** The epoch that a plan runs with, if it needs one and there is one, and those in its data. */
export async function epochsFor(plan: Plan, options: CallOptions): Promise<Pick<PreviewState, 'epoch' | 'epochs'>> {
  if (!plan.needsEpoch) return { epoch: undefined, epochs: undefined };
  const { data } = useProject.getState();
  if (listed?.inputs !== plan.inputs || listed.data !== data) {
    listed = { inputs: plan.inputs, data, epochs: await callEngine('epochsOf', [plan], options) };
  }
  const { epochs } = listed;
  return { epochs, epoch: chosen?.mapping === plan.mapping ? chosen.epoch : defaultEpoch(lastPlace().epoch, epochs) };
}

async function run(plan: Plan, signal: AbortSignal): Promise<void> {
  const options = { signal, onProgress: (progress: Progress) => usePreview.setState({ progress }) };
  const ended = { busy: false, progress: undefined };
  try {
    const typing = useProject.getState().past.at(-1)?.openSince ?? 0;
    if (Date.now() - typing < 10 * TYPING_PAUSE_MS)
      await new Promise((resolve) => setTimeout(resolve, TYPING_PAUSE_MS));
    const { epoch, epochs } = await epochsFor(plan, options);
    signal.throwIfAborted();
    usePreview.setState({ epoch, epochs });
    if (plan.needsEpoch && epoch === undefined)
      throw new Refusal(
        'EPOCH_REQUIRED',
        `${plan.mapping} reads one epoch, and its data names none. Type one in the Epoch box above.`,
      );
    const { whole, run: shown } = usePreview.getState();
    const made = await callEngine(
      'preview',
      [plan, { epoch, sample: whole ? undefined : SAMPLE_RECORDS, keep: shown?.id }],
      options,
    );
    if (!signal.aborted) usePreview.setState({ ...ended, run: made, stale: false, failure: undefined });
  } catch (error) {
    if (signal.aborted || isAbort(error)) return;
    const failure = { code: error instanceof Refusal ? error.code : undefined, message: messageOf(error) };
    usePreview.setState(({ run: old }) => ({ ...ended, failure, stale: !!old }));
  }
}

function follow(): void {
  const { compilation } = useCompilation.getState();
  if (compilation?.project.files !== useProject.getState().files) return;
  const { mapping } = useSelection.getState();
  const plan = compilation.mappings.get(mapping ?? '')?.plan;
  const from = [mapping, plan, useProject.getState().data, chosen, usePreview.getState().whole];
  if (from.every((part, at) => part === attempted[at])) return;
  const other = mapping !== attempted[0];
  attempted = from;
  attempt.abort();
  attempt = new AbortController();
  const kept = other ? undefined : usePreview.getState().run;
  usePreview.setState({ run: kept, stale: !!kept && !plan, busy: !!plan, progress: undefined, failure: undefined });
  if (plan) void run(plan, attempt.signal);
  else if (other) usePreview.setState({ epoch: undefined, epochs: undefined });
}

export function retryPreview(): void {
  attempted = attempted.slice(0, 1);
  follow();
}

/** Killing the engine is the only way to stop a load or a large join at once. */
export function cancelPreview(): void {
  attempt.abort();
  usePreview.setState({ busy: false, progress: undefined, failure: { code: CANCELLED, message: 'You cancelled it.' } });
  restartEngine();
}

export function chooseEpoch(epoch: string): void {
  chosen = { mapping: useSelection.getState().mapping, epoch };
  rememberPlace({ epoch });
  follow();
}

export function previewWhole(whole: boolean): void {
  usePreview.setState({ whole });
  follow();
}

/** Runs the selected mapping whenever its plan, its data or its epoch changes. */
export function startPreviewing(): () => void {
  const stops = [
    useProject.subscribe(({ opened }, previous) => {
      if (opened === previous.opened) return;
      attempt.abort();
      [attempted, chosen, listed] = [[], undefined, undefined];
      usePreview.setState(INITIAL, true);
      if (Object.values(previous.data).reduce((sum, { size }) => sum + size, 0) > FRESH_ENGINE_BYTES) restartEngine();
    }),
    useEngine.subscribe(({ generation }, previous) => {
      if (generation === previous.generation) return;
      usePreview.setState({ run: undefined, stale: false });
      // A run that killed the engine would kill the next one too.
      if (!usePreview.getState().failure) retryPreview();
    }),
    // The selection is set right after a rename has compiled, so the two are read once both have settled.
    ...[useCompilation, useSelection, useProject].map((store) => store.subscribe(() => queueMicrotask(follow))),
  ];
  return () => stops.forEach((stop) => stop());
}
