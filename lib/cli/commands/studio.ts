import { once } from 'node:events';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { InvalidArgumentError } from 'commander';
import { Refusal } from '../../engine/refusal';
import type { CliCommand } from '../command';
import { systemCode } from '../failure';
import { packageRoot } from '../package-root';
import { projectRoot } from '../project-folder';
import { openBrowser } from '../server/browser';
import { startServer, type ServerOptions, type StudioServer } from '../server/server';

/** A browser keeps projects by address, so the studio without a folder has a port that folders leave free. */
const BROWSER_PORT = 4680;
const FIRST_FOLDER_PORT = 4681;

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw new InvalidArgumentError('A port is a whole number from 0 to 65535.');
}

async function listen(options: ServerOptions, triesLeft: number): Promise<StudioServer> {
  try {
    return await startServer(options);
  } catch (error) {
    const code = systemCode(error);
    if (code !== 'EADDRINUSE' && code !== 'EACCES') throw error;
    if (triesLeft > 0) return listen({ ...options, port: options.port + 1 }, triesLeft - 1);
    const cause = code === 'EACCES' ? 'is not open to this user' : 'is in use';
    throw new Refusal('PORT_UNAVAILABLE', `Port ${options.port} ${cause}. Choose another with --port.`);
  }
}

const studio: CliCommand<[dir?: string], { port?: number; open: boolean }> = {
  summary: 'Serve the studio on this machine, editing a folder',
  examples: ['cdme studio my-project', 'cdme studio . --port 8080 --no-open', 'cdme studio'],
  declare: (command) =>
    command
      .argument('[dir]', "the project's folder; without it, projects are kept in the browser")
      .option('--port <n>', 'the port to listen on; 0 takes any free one', parsePort)
      .option('--no-open', 'do not open a browser'),

  async run([dir], options, terminal) {
    const root = dir === undefined ? undefined : projectRoot(dir);
    const site = path.join(packageRoot(), 'out');
    if (!existsSync(path.join(site, 'index.html'))) {
      throw new Refusal('NOT_BUILT', `The studio is not built in ${site}. Run "npm run build".`);
    }
    const port = options.port ?? (root ? FIRST_FOLDER_PORT : BROWSER_PORT);
    const server = await listen({ site, root, port }, options.port === undefined ? 50 : 0);

    await terminal.answer({ url: server.url, project: root ?? null }, () => `CDME Studio is at ${server.url}`);
    if (!root && port !== 0 && server.port !== port) {
      terminal.note(`Port ${port} is in use. Projects that your browser keeps for that port do not show on this one.`);
    }
    terminal.note(`${root ? `Edits are saved in ${root}` : 'Projects are saved in the browser'}. Ctrl-C stops it.`);
    if (options.open) openBrowser(server.url);

    if (!terminal.signal.aborted) await once(terminal.signal, 'abort');
    await server.close();
    return 0;
  },
};

export default studio;
