import { useEffect, useState } from 'react';
import { isAbort, messageOf } from '@/lib/studio/notifications';

/** The answer to a memoised question. The last answer stays until the next has come, and `fresh` says which it is. */
export function useEngineAnswer<T>(ask: (signal: AbortSignal) => Promise<T>) {
  const [state, setState] = useState<{ ask?: unknown; answer?: T; failure?: string }>({});
  useEffect(() => {
    const stop = new AbortController();
    ask(stop.signal).then(
      (answer) => stop.signal.aborted || setState({ ask, answer }),
      (error: unknown) => stop.signal.aborted || isAbort(error) || setState({ ask, failure: messageOf(error) }),
    );
    return () => stop.abort();
  }, [ask]);
  return { answer: state.answer, failure: state.failure, fresh: state.ask === ask };
}
