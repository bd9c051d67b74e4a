/** Keeps track of which stored runs the engine holds. */
import { callEngine, useEngine } from '../engine/client';
import type { openStoredRun, Seat } from '../engine/run-calls';
import { onProjectOpened } from '../project';
import { clearTrace, useTrace } from '../trace';
import { filesOf, type PastRun } from './history';

export type OpenedRun = Awaited<ReturnType<typeof openStoredRun>>;

const taken = new Map<Seat, { past: PastRun; generation: number; opened: Promise<OpenedRun> }>();
let last: Promise<unknown> = Promise.resolve();

onProjectOpened(() => {
  for (const seat of taken.keys()) last = last.then(() => callEngine('closeStoredRun', [seat])).catch(() => undefined);
  taken.clear();
});

/** Opens a run in place of the one that has the seat, unless it is that one. */
export function seatRun(seat: Seat, past: PastRun): Promise<OpenedRun> {
  const { generation } = useEngine.getState();
  const old = taken.get(seat);
  if (old?.past === past && old.generation === generation) return old.opened;
  if (seat === 'shown' && old && useTrace.getState().run?.id === old.past.facts.run_id) clearTrace();
  // In turn, since a small run asked for later must not be overtaken by a large one that is still being read.
  const opened = last.then(async () => callEngine('openStoredRun', [seat, await filesOf(past)]));
  last = opened.catch(() => taken.get(seat)?.opened === opened && taken.delete(seat));
  taken.set(seat, { past, generation, opened });
  return opened;
}
