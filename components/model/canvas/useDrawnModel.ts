import { useDeferredValue, useEffect, useState } from 'react';
import type { Compilation } from '@/lib/compiler/compilation';
import { useSelection } from '@/lib/studio/selection';

/** A diagram of more entities than this takes too long to build between two keys. */
const LARGE = 100;
const PAUSE_MS = 400;

/** The model to draw. Drawing never holds up a key's diagnostics, and a large model waits until typing pauses. */
export function useDrawnModel(model: Compilation): Compilation {
  const waits = useSelection(({ origin }) => origin === 'text') && model.entities.size > LARGE;
  const [settled, setSettled] = useState(model);
  if (!waits && settled !== model) setSettled(model);
  useEffect(() => {
    if (settled === model) return;
    const timer = setTimeout(() => setSettled(model), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [model, settled]);
  return useDeferredValue(settled);
}
