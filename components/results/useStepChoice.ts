import { useState } from 'react';
import { useSelection } from '@/lib/studio/selection';

/** A choice that the user makes in a list, and that a step picked on the chain replaces. Typing in a step does not. */
export function useStepChoice(): [choice: string | undefined, step: string | undefined, choose: (id: string) => void] {
  const selection = useSelection();
  const fromChain = selection.origin === 'canvas' ? selection : undefined;
  const [state, setState] = useState<{ seen?: object; step?: string; choice?: string }>({});
  if (fromChain && fromChain !== state.seen) setState({ seen: fromChain, step: fromChain.step });
  return [state.choice, state.step, (choice) => setState({ seen: state.seen, choice })];
}
