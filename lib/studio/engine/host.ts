import type { Compilation } from '../../compiler/compilation';
import type { LocalEngine } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import type { Run } from '../../run/result';
import { createLoader } from '../../sources/loader';
import type { Progress } from '../../sources/source';
import type { Content } from '../history';
import { isAbort, messageOf } from '../notifications';
import type { EngineContext } from './context';
import { dataStore } from './data-store';

export type Calls = Record<string, (context: EngineContext, ...args: never[]) => Promise<unknown>>;

/** An error's class does not survive the way to the page, so what matters of it goes as data. */
export type Outcome = { value: unknown } | { message: string; code?: string; aborted: boolean; fatal: boolean };

export interface Host {
  /** Settles when the database has started. Progress of every later call goes to `onProgress`. */
  start(onProgress: (progress: Progress) => void): Promise<void>;
  /** `changed` is what differs in the project since the last call. */
  call(name: string, args: unknown[], changed: Partial<Content>): Promise<Outcome>;
  abort(): void;
}

const LISTEN_EVERY_MS = 25;

/** Lets waiting messages in. A timer would do, but browsers stretch nested ones. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise<void>((resolve) => {
    port1.onmessage = () => resolve();
    port2.postMessage(null);
  }).finally(() => port1.close());
}

function failed(error: unknown): Outcome {
  const [message, code] = [messageOf(error), error instanceof Refusal ? error.code : undefined];
  const fatal = error instanceof WebAssembly.RuntimeError || code === 'OUT_OF_MEMORY' || /^FATAL Error/.test(message);
  return { message, code, aborted: isAbort(error), fatal };
}

/** The worker's side of the engine. The page makes one call at a time. */
export function createHost(opening: Promise<LocalEngine>, calls: Calls): Host {
  const content: Content = { files: {}, side: {}, data: {} };
  const store = dataStore(() => content.data);
  const runs = new Map<string, Run>();
  let controller = new AbortController();
  let onProgress: (progress: Progress) => void = () => {};
  let listened = 0;
  let compiled: Compilation | undefined;

  // A preview is handed its plan, so the first one does not wait for the compiler's code.
  async function compilation(): Promise<Compilation> {
    const [{ compile }, { loadProject }] = await Promise.all([
      import('../../compiler/compile'),
      import('../../project/load'),
    ]);
    if (compiled?.project.files !== content.files) compiled = compile(loadProject(content.files));
    return compiled;
  }

  // Statements block the worker, so a cancel is heard only if the worker pauses between them.
  const ready = opening.then((engine) => {
    const query: LocalEngine['query'] = async (statement) => {
      if (performance.now() - listened > LISTEN_EVERY_MS) {
        await nextTask();
        listened = performance.now();
      }
      return engine.query(statement);
    };
    const listening = { ...engine, query };
    return { engine: listening, loader: createLoader(listening, store) };
  });

  return {
    async start(listener) {
      onProgress = listener;
      await ready;
    },
    async call(name, args, changed) {
      Object.assign(content, changed);
      controller = new AbortController();
      try {
        const { signal } = controller;
        const report = (progress: Progress): void => void onProgress(progress);
        const context = { ...(await ready), store, compilation, runs, signal, onProgress: report };
        return { value: await calls[name]?.(context, ...(args as never[])) };
      } catch (error) {
        return failed(error);
      }
    },
    abort: () => controller.abort(),
  };
}
