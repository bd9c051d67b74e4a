import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';

const BUILT_CLI = path.resolve(import.meta.dirname, '../../dist/cdme.js');

/** Runs the built command line, and gives its JSON answer. */
export const cdme = (...words: string[]) =>
  JSON.parse(execFileSync(process.execPath, [BUILT_CLI, ...words, '--json'], { encoding: 'utf8', stdio: 'pipe' }));

/** Starts `cdme studio` on a folder, and gives the address that it prints. */
export async function serveFolder(folder: string, { port = '0' } = {}) {
  const server = spawn(process.execPath, [BUILT_CLI, 'studio', folder, '--port', port, '--no-open']);
  const exited = once(server, 'exit');
  const [line] = await Promise.race([
    once(createInterface(server.stdout), 'line'),
    exited.then(([status]) => Promise.reject(new Error(`cdme studio ended with ${status}: ${server.stderr.read()}`))),
  ]);
  async function stop() {
    server.kill('SIGINT');
    return (await exited)[0];
  }
  return { url: /http\S+/.exec(line)![0], stop };
}
