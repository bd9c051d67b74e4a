import { create } from 'zustand';
import { Refusal } from '../../engine/refusal';
import type { Progress } from '../../sources/source';
import type { Content } from '../history';
import { messageOf } from '../notifications';
import { useProject } from '../project';
import type { CALLS } from './calls';
import type { Host, Outcome } from './host';

/** A host, wherever it runs. */
export interface Connection {
  host: Host;
  /** Rejects if the host dies. */
  died: Promise<never>;
  kill(): void;
}

export interface CallOptions {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

type Api = typeof CALLS;
type Arguments<K extends keyof Api> = Parameters<Api[K]> extends [unknown, ...infer Rest] ? Rest : [];

/** The least that a cancelled call may go without a sign of life. A large join can be stopped only by a kill. */
const STUCK_AFTER_MS = 4000;

/** `generation` changes when the engine is replaced, which loses every table in it. */
export const useEngine = create<{ state: 'starting' | 'ready' | 'failed'; generation: number }>(() => ({
  state: 'starting',
  generation: 0,
}));

interface Live {
  host: Host;
  started: Promise<void>;
  ended: Promise<never>;
  end(): void;
  sent: Partial<Content>;
  /** The longest that a call has taken: about what it would cost to load its files again. */
  longest: number;
  onProgress?(progress: Progress): void;
}

let connect: (() => Connection) | undefined;
let live: Live | undefined;
let queue: Promise<unknown> = Promise.resolve();
let queued = 0;

const cancelled = (): DOMException => new DOMException('It was cancelled.', 'AbortError');

function open(): Live {
  if (!connect) throw new Error('The engine has not been set up.');
  const { host, died, kill } = connect();
  let end = kill;
  const ended = new Promise<never>((_, reject) => {
    died.catch(reject);
    end = () => {
      kill();
      reject(cancelled());
    };
  });
  const started = Promise.race([host.start((progress) => opened.onProgress?.(progress)), ended]);
  const opened: Live = { host, started, ended, end, sent: {}, longest: 0 };
  useEngine.setState({ state: 'starting' });
  const settle = (state: 'ready' | 'failed') => () => live === opened && useEngine.setState({ state });
  started.then(settle('ready'), settle('failed'));
  return opened;
}

/** Starts the engine, unless it has already been started this way. */
export function startEngine(connectTo: () => Connection): void {
  if (connect === connectTo) return;
  connect = connectTo;
  live?.end();
  live = open();
}

/** Kills the engine, with whatever it is doing. It is only a cache: the next calls read their files again. */
export function restartEngine(): void {
  live?.end();
  live = open();
  useEngine.setState(({ generation }) => ({ generation: generation + 1 }));
}

async function send(name: string, args: unknown[], { signal, onProgress }: CallOptions): Promise<Outcome> {
  if (useEngine.getState().state === 'failed' || !live) live = open();
  const engine = live;
  if (useEngine.getState().state !== 'ready') await engine.started;
  if (signal?.aborted) throw cancelled();

  const began = performance.now();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const watch = (): void => {
    clearTimeout(timer);
    timer = setTimeout(
      restartEngine,
      Math.max(STUCK_AFTER_MS, engine.longest, Math.min(performance.now() - began, 4 * STUCK_AFTER_MS)),
    );
  };
  const abort = (): void => {
    engine.host.abort();
    watch();
  };
  signal?.addEventListener('abort', abort);
  engine.onProgress = (progress) => (signal?.aborted ? watch() : onProgress?.(progress));

  const { files, data } = useProject.getState();
  const changed = { ...(files !== engine.sent.files && { files }), ...(data !== engine.sent.data && { data }) };
  engine.sent = { files, data };
  try {
    return await Promise.race([engine.host.call(name, args, changed), engine.ended]);
  } catch (error) {
    if (live !== engine) throw error;
    return { message: `The engine stopped unexpectedly: ${messageOf(error)}`, aborted: false, fatal: true };
  } finally {
    clearTimeout(timer);
    engine.longest = Math.max(engine.longest, performance.now() - began);
    engine.onProgress = undefined;
    signal?.removeEventListener('abort', abort);
  }
}

/** Runs one of `CALLS` in the engine's worker, after the calls before it. A cancelled one rejects at once. */
export function callEngine<K extends keyof Api>(
  name: K,
  args: Arguments<K>,
  options: CallOptions = {},
): Promise<Awaited<ReturnType<Api[K]>>> {
  const { signal } = options;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(cancelled());
    signal?.addEventListener('abort', abort);
    async function call(): Promise<void> {
      const outcome = await send(name, args, options);
      if ('value' in outcome) return resolve(outcome.value as Awaited<ReturnType<Api[K]>>);
      const { aborted, code, message, fatal } = outcome;
      reject(aborted ? cancelled() : code ? new Refusal(code, message) : new Error(message));
      // The caller hears first, so that it knows not to repeat the call when it hears of the new engine.
      if (fatal) await new Promise((next) => setTimeout(next)).then(restartEngine);
    }
    // An idle engine is told at once, so that it works while the page draws what the same gesture changed.
    const atOnce = queued++ === 0 && useEngine.getState().state === 'ready';
    queue = (atOnce ? call() : queue.then(call)).catch(reject).finally(() => {
      queued -= 1;
      signal?.removeEventListener('abort', abort);
    });
  });
}
