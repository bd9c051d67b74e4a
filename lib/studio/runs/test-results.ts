/** The results of the project's tests. */
import { create } from 'zustand';
import type { TestResult } from '../../evidence/tests/runner';
import type { Project } from '../../project/documents';
import { useCompilation } from '../compilation';
import { callEngine } from '../engine/client';
import { notifyFailure } from '../notifications';
import { onProjectOpened } from '../project';
import { useSelection } from '../selection';

/** `files` is the text that it is a result of. It stays on show until that of a newer text has come. */
export type KnownResult = TestResult & Pick<Project, 'files'>;

/** Each test's latest result, by its name. */
export const useTests = create<{ results: ReadonlyMap<string, KnownResult> }>(() => ({ results: new Map() }));

/** Outside the Tests view it is the preview that the user waits for. */
const [TYPING_PAUSE_MS, BACKGROUND_PAUSE_MS] = [120, 600];

/** In the Tests view all of them, the selected one first. Elsewhere just those that failed, until they pass. */
async function runTests({ files, documents }: Project, signal: AbortSignal): Promise<void> {
  const { view, test: selected } = useSelection.getState();
  const due = documents.test
    .map(({ value: { name } }, nth) => ({ name, nth, last: useTests.getState().results.get(name) }))
    .filter(({ last }) => last?.files !== files && (view === 'tests' || last?.passed === false))
    .sort((a, b) => Number(b.name === selected) - Number(a.name === selected));
  for (const { nth } of due) {
    const result = await callEngine('resultOfTest', [nth], { signal });
    if (result)
      useTests.setState(({ results }) => ({ results: new Map(results).set(result.name, { ...result, files }) }));
  }
}

/** Runs tests after each edit. */
export function startTesting(): () => void {
  let attempt = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  function cancel(): void {
    attempt.abort();
    clearTimeout(timer);
  }
  function follow(): void {
    cancel();
    const { good, stale, pending } = useCompilation.getState();
    if (!good || stale || pending) return;
    const { signal } = (attempt = new AbortController());
    timer = setTimeout(
      () => runTests(good.project, signal).catch((error) => notifyFailure('The tests could not run', error)),
      useSelection.getState().view === 'tests' ? TYPING_PAUSE_MS : BACKGROUND_PAUSE_MS,
    );
  }
  const stops = [
    cancel,
    onProjectOpened(() => useTests.setState({ results: new Map() })),
    useCompilation.subscribe(follow),
    useSelection.subscribe(({ view }, previous) => view !== previous.view && follow()),
  ];
  return () => stops.forEach((stop) => stop());
}
