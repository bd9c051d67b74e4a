import { wrap } from 'comlink';
import { startCompiling } from './compilation';
import type { CompileFiles } from './compile.worker';
import { startWorker } from './site';
import { keepSelectionValid } from './whereabouts';

/** Starts the workers and ties the stores together. Call it once, before a project is opened. */
export function startStudio(): void {
  startCompiling(wrap<CompileFiles>(startWorker('compile')));
  keepSelectionValid();
}
