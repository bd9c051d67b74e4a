import { createReadStream } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../engine/refusal';

export class HttpRefusal extends Refusal {
  constructor(
    readonly status: number,
    code: string,
    message: string,
  ) {
    super(code, message);
  }
}

export interface Exchange {
  request: IncomingMessage;
  response: ServerResponse;
  url: URL;
}

export function sendJson(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(value));
}

export async function sendFile({ request, response }: Exchange, file: string, size: number): Promise<void> {
  response.setHeader('Content-Length', size);
  if (request.method === 'HEAD' || size === 0) response.end();
  else await pipeline(createReadStream(file, { end: size - 1 }), response);
}

/** Sets the answer's tag, and answers 304 if the client has that one already. */
export function answeredFromCache({ request, response }: Exchange, tag: string): boolean {
  response.setHeader('ETag', `"${tag}"`);
  if (request.headers['if-none-match'] !== `"${tag}"`) return false;
  response.writeHead(304).end();
  return true;
}

/** A request's body, which is refused as soon as it is known to be over the limit. */
export async function* limitedBody(request: IncomingMessage, limit: number): AsyncGenerator<Buffer> {
  const tooLarge = () => new HttpRefusal(413, 'LIMIT_EXCEEDED', `At most ${limit >>> 20} MB can be saved at once.`);
  if (Number(request.headers['content-length']) > limit) throw tooLarge();
  let size = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > limit) throw tooLarge();
    yield chunk;
  }
}
