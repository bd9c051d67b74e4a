import { constants, gunzipSync } from 'node:zlib';
import type { Engine, Row } from '../../engine/engine';
import { SparkFailure } from '../../engine/spark/failure';
import { literalPath } from '../../sql/spark/dialect';
import { sparkValues as sql } from '../../sql/spark/values';
import { isGzip } from '../bytes';
import type { DataFile } from '../part';
import type { FileStore } from '../source';
import { globOf, HASHED_BYTES, hashesQuery, listingView } from './scan';

/** What all heads together may take, so that thousands of files bring no data set to the client. */
const HEADS_BYTES = 32 << 20;
const [LEAST_HEAD, MOST_HEAD] = [1 << 13, 1 << 20];

export interface RemoteStore extends FileStore {
  /** Fetches what `sha256` and, with `heads`, `read` give. `read` gives only the start of a file, unpacked. */
  fetch(files: DataFile[], heads: boolean): Promise<void>;
}

/** The rows of the last of some statements on files, or none if the path does not exist. */
export async function rowsIfFound(engine: Engine, ...statements: string[]): Promise<Row[]> {
  let rows: Row[] = [];
  try {
    for (const statement of statements) rows = await engine.query(statement);
    return rows;
  } catch (error) {
    if (error instanceof SparkFailure && error.condition === 'PATH_NOT_FOUND') return [];
    throw error;
  }
}

/** A listed URI's path. Spark may write its scheme and host in another way than they were given. */
export const pathPart = (uri: string): string => uri.replace(/^[a-z][a-z0-9+.-]*:(\/\/[^/]*)?/i, '');

/** The files at or below a URI, but for hidden and empty ones. Through a view, because a direct query hides why it failed. */
export async function listFiles(engine: Engine, uri: string): Promise<{ path: string; size: number; stamp: string }[]> {
  const rows = await rowsIfFound(
    engine,
    listingView('listing', sql.string(literalPath(uri))),
    'SELECT path, length, modificationTime FROM listing',
  );
  return rows.map(({ path, length, modificationTime }) => ({
    path: pathPart(String(path)),
    size: Number(length),
    stamp: `${length}:${modificationTime}`,
  }));
}

const unpacked = (bytes: Buffer): Buffer =>
  isGzip(bytes) ? gunzipSync(bytes.subarray(0, 1 << 16), { finishFlush: constants.Z_SYNC_FLUSH }) : bytes;

/** The files below `origin`, such as `s3a://bucket`, as Spark sees them. */
export function remoteStore(engine: Engine, origin: string): RemoteStore {
  const listed = new Map<string, { kind: 'file'; size: number; stamp: string }>();
  const fetched = new Map<string, { sha256: string; head: Uint8Array }>();
  const glob = (paths: string[]): string => sql.identifier(globOf(paths.map((path) => origin + path)));

  async function list(folder: string): Promise<string[]> {
    const files = await listFiles(engine, origin + folder);
    for (const { path, ...file } of files) listed.set(path, { kind: 'file', ...file });
    return files.map(({ path }) => path).sort();
  }

  return {
    list,
    read: async (path) => fetched.get(path)?.head ?? new Uint8Array(),
    sha256: async (path) => fetched.get(path)?.sha256 ?? '',
    async stat(path) {
      const inside = listed.has(path) ? [] : await list(path);
      return listed.get(path) ?? (inside.length > 0 ? { kind: 'folder' } : undefined);
    },
    async fetch(files, heads) {
      const size = heads ? Math.max(LEAST_HEAD, Math.min(MOST_HEAD, Math.floor(HEADS_BYTES / files.length))) : 0;
      const query = hashesQuery(glob(files.map(({ path }) => path)), [`base64(substr(content, 1, ${size})) AS head`]);
      for (const { path, sha256, head } of await engine.query(query)) {
        const start = unpacked(Buffer.from(String(head), 'base64'));
        fetched.set(pathPart(String(path)), { sha256: String(sha256), head: start });
      }
      for (const { path } of files.filter((file) => heads && file.size > HASHED_BYTES)) {
        const lines = await engine.query(`SELECT base64(value) AS line FROM text.${glob([path])} LIMIT 300`);
        const head = Buffer.concat(
          lines.flatMap(({ line }) => [Buffer.from(String(line), 'base64'), Buffer.from('\n')]),
        );
        fetched.set(path, { sha256: '', head });
      }
    },
  };
}
