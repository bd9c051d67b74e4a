import type { Compilation } from '../../compiler/compilation';
import type { LocalEngine } from '../../engine/engine';
import type { Run } from '../../run/result';
import { allRuns } from '../../run/run';
import type { FileStore, Progress, SourceLoader } from '../../sources/source';

/** What a call in the engine's worker is handed. */
export interface EngineContext {
  engine: LocalEngine;
  /** The project's data files. */
  store: FileStore;
  loader: SourceLoader;
  /** Of the project's text when the call was made. */
  compilation(): Promise<Compilation>;
  /** The runs whose tables are in the engine, by id. */
  runs: Map<string, Run>;
  signal: AbortSignal;
  onProgress(progress: Progress): void;
}

/** A run that the page names, or one that fed it. One that has been released was replaced, and the page is about to hear of it. */
export function runOf({ runs }: EngineContext, id: string): Run {
  const run = runs.get(id) ?? [...runs.values()].flatMap(allRuns).find((each) => each.id === id);
  if (!run) throw new DOMException('That run is no longer open.', 'AbortError');
  return run;
}
