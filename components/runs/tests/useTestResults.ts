import { useEffect, useState } from 'react';
import type { TestResult } from '@/lib/evidence/tests/runner';
import { useCompilation } from '@/lib/studio/compilation';
import { callEngine } from '@/lib/studio/engine/client';
import { notifyFailure } from '@/lib/studio/notifications';
import { useSelection } from '@/lib/studio/selection';

const TYPING_PAUSE_MS = 120;

/** Each test's latest result, by its name. All run again after each edit, the selected one first. */
export function useTestResults(): ReadonlyMap<string, TestResult> {
  const tests = useCompilation((state) => (state.stale ? undefined : state.good?.project));
  const [results, setResults] = useState<ReadonlyMap<string, TestResult>>(new Map());
  useEffect(() => {
    const stop = new AbortController();
    const names = tests?.documents.test.map(({ value }) => value.name) ?? [];
    const first = names.indexOf(useSelection.getState().test ?? '');
    async function runAll(): Promise<void> {
      for (const nth of new Set([...(first < 0 ? [] : [first]), ...names.keys()])) {
        const result = await callEngine('resultOfTest', [nth], { signal: stop.signal });
        if (result) setResults((known) => new Map(known).set(result.name, result));
      }
    }
    const timer = setTimeout(
      () => runAll().catch((error) => notifyFailure('The tests could not run', error)),
      TYPING_PAUSE_MS,
    );
    return () => {
      clearTimeout(timer);
      stop.abort();
    };
  }, [tests]);
  return results;
}
