import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { FOLDER_META } from '../../studio/storage/folder-protocol';
import { isProjectPath } from '../../studio/storage/paths';
import { resolveInside } from './guards';
import { answeredFromCache, HttpRefusal, sendFile, type Exchange } from './http';
import { contentSecurityPolicy } from './policy';
import { stampOf } from './snapshot';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.ico': 'image/x-icon',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.mjs': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.ttf': 'font/ttf',
  '.txt': 'text/plain; charset=utf-8',
  '.wasm': 'application/wasm',
  '.woff2': 'font/woff2',
};

function requestedPath({ pathname }: URL): string {
  try {
    return decodeURIComponent(pathname.replace(/\/$/, '/index.html').slice(1));
  } catch {
    throw new HttpRefusal(400, 'BAD_REQUEST', 'The address is malformed.');
  }
}

/** Answers with a file of the built studio, which holds nothing of any project. */
export async function serveSite(exchange: Exchange, site: string, servesFolder: boolean): Promise<void> {
  const { request, response, url } = exchange;
  if (request.method !== 'GET' && request.method !== 'HEAD') {
    throw new HttpRefusal(405, 'BAD_REQUEST', 'This address can only be read.');
  }
  const relative = requestedPath(url);
  // Examples carry the hidden side file of their node positions.
  const file = isProjectPath(relative.replace('/.cdme/', '/')) ? resolveInside(site, relative) : undefined;
  const stats = file && statSync(file, { throwIfNoEntry: false });
  if (!file || !stats || !stats.isFile()) throw new HttpRefusal(404, 'NOT_FOUND', 'The studio has no such file.');

  response.setHeader('Content-Type', CONTENT_TYPES[path.extname(file)] ?? 'application/octet-stream');
  if (file.endsWith('.html')) {
    const html = readFileSync(file, 'utf8');
    response.setHeader('Content-Security-Policy', contentSecurityPolicy(html));
    response.end(servesFolder ? html.replace('</head>', `<meta name="${FOLDER_META}" content=""/></head>`) : html);
    return;
  }
  // The build names these files by their content.
  response.setHeader(
    'Cache-Control',
    relative.startsWith('_next/static/') ? 'max-age=31536000, immutable' : 'no-cache',
  );
  if (!answeredFromCache(exchange, stampOf(stats))) await sendFile(exchange, file, stats.size);
}
