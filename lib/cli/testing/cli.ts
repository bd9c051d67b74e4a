import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { Writable } from 'node:stream';
import { onTestFinished } from 'vitest';
import { runProgram } from '../program';

export function recordingStream() {
  const stream = Object.assign(
    new Writable({
      write(chunk, _encoding, done) {
        stream.text += chunk;
        done();
      },
    }),
    { text: '' },
  );
  return stream;
}

/** Calls the command line in this process, and gives what a shell would see. */
export async function cdme(...words: string[]) {
  const [stdout, stderr] = [recordingStream(), recordingStream()];
  const status = await runProgram(words, { stdout, stderr }, new AbortController().signal);
  const json = words.includes('--json') ? JSON.parse(stdout.text) : undefined;
  return { status, stdout: stdout.text, stderr: stderr.text, json };
}

/** A folder with these files, which is removed when the test ends. */
export function tempFolder(files: Record<string, string | Uint8Array> = {}) {
  const folder = realpathSync(mkdtempSync(path.join(os.tmpdir(), 'cdme-test-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}
