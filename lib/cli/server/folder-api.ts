import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import { json } from 'node:stream/consumers';
import * as z from 'zod';
import { isProjectPath } from '../../studio/storage/paths';
import { projectRoot } from '../project-folder';
import { walk } from '../walk';
import { dataPath, removeData, writeData } from './data-writes';
import { resolveInside } from './guards';
import { answeredFromCache, HttpRefusal, limitedBody, sendFile, sendJson, type Exchange } from './http';
import { takeSnapshot } from './snapshot';
import { writeTexts } from './text-writes';

const MOST_TEXT_BYTES = 64 * 2 ** 20;
/** The most that a browser reliably holds in one buffer. */
const MOST_DATA_BYTES = 2000 * 2 ** 20;

const textWrites = z.array(z.object({ path: z.string(), base: z.string().nullable(), text: z.string().nullable() }));

function checkedPath(path: string): string {
  if (isProjectPath(path)) return path;
  throw new HttpRefusal(403, 'BAD_PATH', `${JSON.stringify(path)} is hidden, or not a path inside the folder.`);
}

const pathOf = (url: URL): string => checkedPath((url.searchParams.get('path') ?? '').replace(/\/$/, ''));

/** Answers the requests of `folder-protocol.ts`. The caller has checked the token. */
export async function serveFolder(exchange: Exchange, root: string): Promise<void> {
  const { request, response, url } = exchange;
  // A folder that was moved away must not pass for an empty project, nor be brought back by a write.
  projectRoot(root);

  switch (`${request.method} ${url.pathname}`) {
    case 'GET /api/project': {
      const snapshot = takeSnapshot(root);
      const tag = createHash('sha256').update(JSON.stringify(snapshot)).digest('base64url');
      return answeredFromCache(exchange, tag) ? undefined : sendJson(response, snapshot);
    }
    case 'POST /api/texts': {
      const body = await json(limitedBody(request, MOST_TEXT_BYTES)).catch((error: unknown) => {
        if (!(error instanceof SyntaxError)) throw error;
      });
      const writes = textWrites.safeParse(body).data;
      if (!writes) throw new HttpRefusal(400, 'BAD_REQUEST', 'The body is not a list of writes.');
      for (const { path } of writes) checkedPath(path);
      return sendJson(response, writeTexts(root, writes));
    }
    case 'GET /api/file': {
      const path = pathOf(url);
      const file = dataPath(root, path, url.searchParams.get('stamp'));
      const stats = statSync(file, { throwIfNoEntry: false });
      if (!stats?.isFile()) throw new HttpRefusal(404, 'MISSING_FILE', `The folder has no file ${path}.`);
      if (stats.size > MOST_DATA_BYTES) {
        throw new HttpRefusal(413, 'LIMIT_EXCEEDED', `${path} is too large for the browser. Use "cdme run".`);
      }
      response.setHeader('Content-Type', 'application/octet-stream');
      return sendFile(exchange, file, stats.size);
    }
    case 'PUT /api/file': {
      const content = limitedBody(request, MOST_DATA_BYTES);
      return sendJson(response, await writeData(root, pathOf(url), url.searchParams.get('base'), content));
    }
    case 'DELETE /api/file':
      removeData(root, pathOf(url), url.searchParams.get('base'));
      return sendJson(response, {});
    case 'GET /api/run': {
      const folder = `${pathOf(url)}/`;
      resolveInside(root, pathOf(url));
      const files = [...walk(root, folder, { confined: true })].map(({ path }) => path.slice(folder.length));
      return sendJson(response, files.sort());
    }
    default:
      throw new HttpRefusal(404, 'NOT_FOUND', 'The server has no such call.');
  }
}
