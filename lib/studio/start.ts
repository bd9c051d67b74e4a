import { wrap } from 'comlink';
import type { Compilation } from '../compiler/compilation';
import { startCompiling } from './compilation';
import type { CompileFiles } from './compile.worker';
import { receiver, sender } from './difference';
import { startEngine } from './engine/client';
import { connectToWorker } from './engine/connect';
import { startPreviewing } from './preview';
import { startTesting } from './runs/test-results';
import { startWorker, whenDead } from './site';
import { startTracing } from './trace';
import { keepSelectionValid } from './whereabouts';

/** Starts the workers and ties the stores together. Call it once, before a project is opened. */
export function startStudio(): void {
  startEngine(connectToWorker);
  const compiler = startWorker('compile');
  const [compile, dead] = [wrap<CompileFiles>(compiler), whenDead(compiler)];
  const [send, receive] = [sender(), receiver<Compilation>()];
  startCompiling(async (files) => receive(await Promise.race([compile(send(files)), dead])));
  keepSelectionValid();
  startPreviewing();
  startTracing();
  startTesting();
}
