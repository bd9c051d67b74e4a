/** Recorded runs: making one, and opening, verifying and comparing stored ones. */
import type { Diff } from '../../evidence/diff/rows';
import type { StoredRun } from '../../evidence/folder/stored';
import type { PageRequest, Run } from '../../run/result';
import { releaseRun, runMapping } from '../../run/run';
import { createLoader } from '../../sources/loader';
import { memoryStore } from '../../sources/memory-store';
import type { EngineContext } from './context';
import { closeRun } from './preview-calls';
import { summaryOf } from './summary';

/** A run folder's files, by their paths in it. */
export type RunFiles = Record<string, Blob>;

/** The engine holds two stored runs at most: the one on show, and the one that it is compared with. */
export type Seat = 'shown' | 'baseline';

interface Seated {
  shown?: { stored: StoredRun; run: Run };
  baseline?: { stored: StoredRun; run: Run };
  diff?: Diff;
}

const seated = new WeakMap<object, Seated>();
const evidence = () => import('./evidence');

function seatsOf({ engine }: EngineContext): Seated {
  const seats = seated.get(engine) ?? {};
  seated.set(engine, seats);
  return seats;
}

function still<T>(held: T | undefined): T {
  if (held === undefined) throw new DOMException('That run is no longer open.', 'AbortError');
  return held;
}

/** A project's files are replaced in place, so a run keeps its source records: else it could soon not be traced. */
export async function recordRun(context: EngineContext, mapping: string, epoch: string | undefined) {
  const { engine, loader, signal, onProgress } = context;
  const { memorySink, writeRun } = await evidence();
  const compilation = await context.compilation();
  const run = await runMapping({ compilation, mapping, epoch, engine, loader, signal, onProgress });
  try {
    const sink = memorySink(engine);
    const manifest = await writeRun(run, sink, { files: compilation.project.files, mode: 'FULL', signal, onProgress });
    const blobs = Object.entries(sink.files).map(([path, bytes]): [string, Blob] => [
      path,
      new Blob([bytes as BlobPart]),
    ]);
    return { manifest, blobs };
  } finally {
    await releaseRun(run);
  }
}

export async function closeStoredRun(context: EngineContext, seat: Seat): Promise<void> {
  const seats = seatsOf(context);
  const { [seat]: old, diff } = seats;
  if (!old) return;
  seats[seat] = seats.diff = undefined;
  await diff?.release();
  if (seat === 'shown') await closeRun(context, old.run.id);
  await (await evidence()).closeStored(old.stored);
}

export async function openStoredRun(context: EngineContext, seat: Seat, files: RunFiles) {
  const { engine, store, signal, runs } = context;
  const { closeStored, openStored, reopenRun } = await evidence();
  await closeStoredRun(context, seat);
  const stored = await openStored(memoryStore(files), engine);
  // The preview's loader drops a table when its file changes.
  const loader = createLoader(engine, store);
  stored.cleanup.push(loader.release);
  try {
    const run = await reopenRun(stored, { loader, signal, need: 'any' });
    seatsOf(context)[seat] = { stored, run };
    if (seat === 'shown') runs.set(run.id, run);
    return { run: summaryOf(run), manifest: stored.manifest };
  } catch (error) {
    await closeStored(stored);
    throw error;
  }
}

async function withFiles<T>(
  { engine, signal }: EngineContext,
  files: RunFiles,
  use: (stored: StoredRun, signal: AbortSignal) => Promise<T>,
) {
  const { closeStored, openStored } = await evidence();
  const stored = await openStored(memoryStore(files), engine);
  return use(stored, signal).finally(() => closeStored(stored));
}

export const verifyStoredRun = async (context: EngineContext, files: RunFiles) =>
  withFiles(context, files, (await evidence()).verifyRun);
export const reportOfRun = async (context: EngineContext, files: RunFiles) =>
  withFiles(context, files, (await evidence()).reportHtml);

/** Compares the two runs that are open. */
export async function compareRuns(context: EngineContext) {
  const { diffRuns, outlineOf, requireOutput, yamlChanges } = await evidence();
  const seats = seatsOf(context);
  const [before, after] = [still(seats.baseline), still(seats.shown)];
  for (const { stored } of [before, after]) requireOutput(stored.manifest);
  seats.diff ??= await diffRuns(before.run, after.run);
  return { ...outlineOf(seats.diff), yaml: await yamlChanges(before.stored, after.stored) };
}

export const diffPage = async (context: EngineContext, page: PageRequest) =>
  (await evidence()).changedRows(still(seatsOf(context).diff), page);

export const explainChange = async (context: EngineContext, pair: number, column: string, limit: number) =>
  (await evidence()).explainCell(still(seatsOf(context).diff), pair, column, limit);
