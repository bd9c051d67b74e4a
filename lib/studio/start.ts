import { wrap } from 'comlink';
import { startCompiling } from './compilation';
import type { CompileFiles } from './compile.worker';
import { startEngine } from './engine/client';
import { connectToWorker } from './engine/connect';
import { startWorker, whenDead } from './site';
import { keepSelectionValid } from './whereabouts';

/** Starts the workers and ties the stores together. Call it once, before a project is opened. */
export function startStudio(): void {
  startEngine(connectToWorker);
  const compiler = startWorker('compile');
  const [compile, dead] = [wrap<CompileFiles>(compiler), whenDead(compiler)];
  startCompiling((files) => Promise.race([compile(files), dead]));
  keepSelectionValid();
}
