import { proxy, wrap } from 'comlink';
import { startWorker, whenDead } from '../site';
import type { Connection } from './client';
import type { Host } from './host';

export function connectToWorker(): Connection {
  const worker = startWorker('engine');
  const remote = wrap<Host>(worker);
  return {
    host: {
      start: (onProgress) => remote.start(proxy(onProgress)),
      call: (name, args, changed) => remote.call(name, args, changed),
      abort: () => void remote.abort(),
    },
    died: whenDead(worker),
    kill: () => worker.terminate(),
  };
}
