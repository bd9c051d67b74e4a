#!/usr/bin/env node
// Ties the command line to the process. The commands are listed in `registry.ts`.
import { INTERRUPTED, systemCode } from './failure';
import { runProgram } from './program';

process.stdout.on('error', (error) => {
  // The reader has seen enough, as with `cdme show RUN output | head`.
  if (systemCode(error) === 'EPIPE') process.exit(process.exitCode ?? 0);
  process.stderr.write(`FILE_ERROR: Cannot write to standard output: ${error.message}\n`);
  process.exit(1);
});
// Work goes on when nobody reads its progress.
process.stderr.on('error', () => undefined);

// The first signal lets the command clean up after itself. The second does not wait.
const interruption = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.on(signal, () => (interruption.signal.aborted ? process.exit(INTERRUPTED) : interruption.abort()));
}

process.exitCode = await runProgram(process.argv.slice(2), process, interruption.signal);
