import { useEffect, useEffectEvent, useState } from 'react';
import type { Progress } from '@/lib/sources/source';
import type { CallOptions } from '@/lib/studio/engine/client';
import { isAbort, messageOf } from '@/lib/studio/notifications';

export interface Work<T> {
  /** The last result. While `busy`, it is that of the earlier key. */
  result?: T;
  failure?: string;
  busy: boolean;
  progress?: Progress;
  cancel(): void;
  retry(): void;
}

/** Does the work again whenever `key` changes, and cancels what is no longer wanted. */
export function useWork<T>(key: string, work: (options: CallOptions) => Promise<T>): Work<T> {
  const [attempt, setAttempt] = useState(0);
  const id = `${attempt} ${key}`;
  const [settled, setSettled] = useState<{ id?: string; result?: T; failure?: string }>({});
  const [running, setRunning] = useState<{ progress?: Progress; controller?: AbortController }>({});
  const start = useEffectEvent(work);
  useEffect(() => {
    const controller = new AbortController();
    let wanted = true;
    setRunning({ controller });
    start({ signal: controller.signal, onProgress: (progress) => wanted && setRunning({ controller, progress }) }).then(
      (result) => wanted && setSettled({ id, result }),
      (error: unknown) =>
        wanted && setSettled({ id, failure: isAbort(error) ? 'Reading was stopped.' : messageOf(error) }),
    );
    return () => {
      wanted = false;
      controller.abort();
    };
  }, [id]);
  const busy = settled.id !== id;
  return {
    result: settled.result,
    failure: busy ? undefined : settled.failure,
    busy,
    progress: running.progress,
    cancel: () => running.controller?.abort(),
    retry: () => setAttempt(attempt + 1),
  };
}
