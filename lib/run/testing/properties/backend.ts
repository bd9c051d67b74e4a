import type { Engine } from '../../../engine/engine';
import type { FileStore, SourceLoader } from '../../../sources/source';
import { memoryStore } from '../../../sources/memory-store';
import type { Run } from '../../result';
import { releaseRun, runMapping } from '../../run';
import { compiled, type Case } from '../generate/cases';

/** An engine under test, and the way to get files into it. */
export interface Backend {
  engine: Engine;
  keyed?: boolean;
  loaderFor(store: FileStore): SourceLoader & { release?(): Promise<void> };
}

/** Runs one of a case's mappings, and drops its tables once `use` is done with them. */
export async function withRun<T>(
  backend: Backend,
  given: Case,
  use: (run: Run) => Promise<T>,
  mapping = 'main',
): Promise<T> {
  const loader = backend.loaderFor(memoryStore(given.data));
  const compilation = compiled(given.yaml);
  let run: Run | undefined;
  try {
    run = await runMapping({
      engine: backend.engine,
      keyed: backend.keyed,
      partsFrom: 0,
      loader,
      compilation,
      mapping,
      epoch: given.epoch,
    });
    return await use(run);
  } finally {
    if (run) await releaseRun(run);
    await loader.release?.();
  }
}
