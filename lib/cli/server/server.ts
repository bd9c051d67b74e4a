import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Refusal } from '../../engine/refusal';
import { fileRefusal } from '../failure';
import { serveFolder } from './folder-api';
import { requireOwnOrigin, requireToken } from './guards';
import { HttpRefusal, sendJson } from './http';
import { contentSecurityPolicy } from './policy';
import { serveSite } from './site';

export interface ServerOptions {
  /** The folder of the built studio. */
  site: string;
  /** The real path of the project's folder. Without it, the studio keeps its projects in the browser. */
  root?: string;
  /** 0 takes any free port. */
  port: number;
}

export interface StudioServer {
  port: number;
  /** For a folder, the token is its fragment, which browsers send to no server. */
  url: string;
  close(): Promise<void>;
}

const HEADERS = {
  'Cache-Control': 'no-store',
  'Content-Security-Policy': contentSecurityPolicy(),
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Resource-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
};

function refuse(request: IncomingMessage, response: ServerResponse, error: unknown): void {
  if (response.headersSent) return void response.destroy();
  // An unread body may be of any size.
  if (!request.complete) response.setHeader('Connection', 'close');
  response.removeHeader('Content-Length');
  const refusal = error instanceof Refusal ? error : fileRefusal(error);
  const { code, message } = refusal ?? { code: 'INTERNAL_ERROR', message: String(error) };
  sendJson(response, { error: { code, message } }, error instanceof HttpRefusal ? error.status : refusal ? 422 : 500);
}

export async function startServer({ site, root, port }: ServerOptions): Promise<StudioServer> {
  const realSite = realpathSync.native(site);
  const token = randomBytes(24).toString('hex');

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    for (const [name, value] of Object.entries(HEADERS)) response.setHeader(name, value);
    requireOwnOrigin(request);
    if (!request.url?.startsWith('/')) throw new HttpRefusal(400, 'BAD_REQUEST', 'The address is malformed.');
    const exchange = { request, response, url: new URL(`http://localhost${request.url}`) };
    if (!root || !exchange.url.pathname.startsWith('/api/')) return serveSite(exchange, realSite, root !== undefined);
    requireToken(request, token);
    return serveFolder(exchange, root);
  }

  const server = createServer((request, response) => {
    answer(request, response).catch((error: unknown) => refuse(request, response, error));
  });
  await once(server.listen(port, '127.0.0.1'), 'listening');
  const address = server.address() as AddressInfo;
  return {
    port: address.port,
    url: `http://127.0.0.1:${address.port}/${root ? `#token=${token}` : ''}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
