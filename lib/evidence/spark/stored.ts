/** Opens a run folder with Spark, wherever it is. */
import { Refusal } from '../../engine/refusal';
import { diskPath, sparkPath, type SparkEngine } from '../../engine/spark/engine';
import { isUri } from '../../engine/uri';
import { SparkFailure } from '../../engine/spark/failure';
import { freshName } from '../../run/context';
import { diskStore } from '../../sources/disk-store';
import { folderOf } from '../../sources/paths';
import type { FileStore } from '../../sources/source';
import { listFiles, pathPart } from '../../sources/spark/remote-store';
import { filesIn, globOf } from '../../sources/spark/scan';
import { sparkValues as sql } from '../../sql/spark/values';
import { readManifest, type StoredFile } from '../folder/manifest';
import { withPartsAsFiles } from '../folder/parts';
import type { StoredRun } from '../folder/stored';
import { OUTPUT_PATH } from '../folder/tables';

/** The files that a glob names, each by its path from `root`. */
export async function hashFiles(engine: SparkEngine, root: string, glob: string): Promise<StoredFile[]> {
  const files = filesIn('binaryFile', sql.identifier(glob));
  const rows = await engine.query(`SELECT path, length, sha2(content, 256) AS sha256 FROM ${files} ORDER BY path`);
  return rows.map(({ path, length, sha256 }) => ({
    path: pathPart(String(path)).slice(pathPart(root).length + 1),
    bytes: Number(length),
    sha256: String(sha256),
  }));
}

/** A finished run never changes, so its folder is listed once. Only its texts are ever read by the client. */
async function remoteFolder(engine: SparkEngine, root: string): Promise<FileStore> {
  const listed = await listFiles(engine, root);
  const files = new Map(listed.map((file) => [file.path.slice(pathPart(root).length + 1), file]));
  const list = (folder: string): string[] =>
    [...files.keys()].filter((path) => !folder || path.startsWith(`${folder}/`)).sort();
  const glob = (paths: string[]): string => globOf(paths.map((path) => `${root}/${path}`));
  const hashes = new Map<string, string>();
  return {
    list: async (folder) => list(folder),
    async stat(path) {
      const file = files.get(path);
      return file ? { kind: 'file', ...file } : list(path).length > 0 ? { kind: 'folder' } : undefined;
    },
    async read(path) {
      const [row] = await engine.query(
        `SELECT base64(content) AS content FROM binaryFile.${sql.identifier(glob([path]))}`,
      );
      return Buffer.from(String(row?.content ?? ''), 'base64');
    },
    async sha256(path) {
      const beside = [...files.keys()].filter((other) => folderOf(other) === folderOf(path));
      if (!hashes.has(path))
        for (const file of await hashFiles(engine, root, glob(beside))) hashes.set(file.path, file.sha256);
      return hashes.get(path) ?? '';
    },
  };
}

export async function openStoredOnSpark(engine: SparkEngine, folder: string): Promise<StoredRun> {
  const root = sparkPath(folder).replace(/\/+$/, '');
  const store = withPartsAsFiles(isUri(root) ? await remoteFolder(engine, root) : diskStore(diskPath(root)));
  async function load(files: string[]): Promise<string> {
    const table = freshName('stored');
    const glob = sql.string(globOf(files.map((path) => `${root}/${path}`)));
    await engine
      .query(`CREATE TEMPORARY VIEW ${table} USING parquet OPTIONS (path ${glob})`)
      .catch((error: unknown) => {
        throw error instanceof SparkFailure
          ? new Refusal('DAMAGED_RUN', `${files[0]} is missing, or cannot be read as Parquet.`)
          : error;
      });
    if (!files[0]?.includes(OUTPUT_PATH)) return table;
    // Spark reads the largest parts first, and an output with no key has no order but that of its files.
    const order = 'input_file_name(), input_file_block_start(), monotonically_increasing_id()';
    await engine.query(engine.dialect.view(`${table}_ordered`, `SELECT * FROM ${table} ORDER BY ${order}`));
    return `${table}_ordered`;
  }
  return { store, manifest: await readManifest(store), engine, load, cleanup: [] };
}
