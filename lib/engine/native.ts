import { rmSync } from 'node:fs';
import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { duckdb, nativeDuckdb } from '../sql/duckdb/dialect';
import { describe, NO_DOWNLOADS, parquetScan, querier, withoutHugeints, withoutZones } from './duckdb';
import type { LocalEngine, StagedFile } from './engine';
import { nativeRows } from './native-rows';
import { Refusal } from './refusal';

export interface NativeOptions {
  /** Such as `8GB`. Past it the engine spills to disk. Default: 80% of the machine's memory. */
  memoryLimit?: string;
  /** Where to make the folder that it spills to. Default: the system's. */
  tempDirectory?: string;
  threads?: number;
}

/**
 * Version 2 would also split the bytes of a Double, which many readers do not know, so a table with one does without.
 * Arrow cannot read 32-bit values that DuckDB wrote more than 2^31 apart, and no date, small decimal or fate is.
 */
const DELTA = ', PARQUET_VERSION V2, DICTIONARY_SIZE_LIMIT 1024, WRITE_BLOOM_FILTER false';

export async function openNativeEngine(options: NativeOptions = {}): Promise<LocalEngine> {
  if (options.memoryLimit !== undefined && !/^\d+(\.\d+)? ?[KMGT]i?B$/i.test(options.memoryLimit)) {
    throw new Refusal('INVALID_OPTION', `"${options.memoryLimit}" is no memory limit. Write it like 512MB or 8GB.`);
  }
  if (options.tempDirectory) await mkdir(options.tempDirectory, { recursive: true });
  const folder = await mkdtemp(join(options.tempDirectory ?? tmpdir(), 'cdme-'));
  const removeFolder = () => rmSync(folder, { recursive: true, force: true });
  process.once('exit', removeFolder);

  const instance = await DuckDBInstance.create(':memory:', {
    ...NO_DOWNLOADS,
    temp_directory: join(folder, 'spill'),
    // Each file is read once, so caching it would only crowd out tables.
    enable_external_file_cache: 'false',
    ...(options.memoryLimit && { memory_limit: options.memoryLimit }),
    ...(options.threads && { threads: String(options.threads) }),
  });
  const connection = await instance.connect();
  await connection.run("SET TimeZone = 'UTC'; SET Calendar = 'gregorian'");
  const query = querier(
    async (sql) => nativeRows(await connection.run(sql)),
    'Raise its memory limit, or free disk space in the temporary folder.',
  );

  let files = 0;
  function scratch(): StagedFile {
    const path = join(folder, `file-${files++}`);
    return { path, release: () => rm(path, { force: true }) };
  }

  async function stage(bytes: Uint8Array): Promise<StagedFile> {
    const file = scratch();
    await writeFile(file.path, bytes);
    return file;
  }

  async function writeParquet(select: string, path: string, { ids = false } = {}): Promise<void> {
    const columns = await describe(query, select);
    const delta = ids && !columns.some(({ type }) => /\bDOUBLE\b/.test(type));
    await query(
      `COPY (${withoutHugeints(select, columns)}) TO ${duckdb.string(path)} (FORMAT parquet${delta ? DELTA : ''})`,
    );
  }

  return {
    name: 'duckdb',
    dialect: nativeDuckdb,
    readsDisk: true,
    query,
    stage,
    writeParquet,
    interrupt: () => connection.interrupt(),
    async loadParquet(table, file) {
      const source = 'path' in file ? { path: file.path, release: undefined } : await stage(file.bytes);
      try {
        await query(`CREATE TABLE ${table} AS ${await withoutZones(query, `FROM ${parquetScan(source.path)}`)}`);
      } finally {
        await source.release?.();
      }
    },
    async toParquet(select) {
      const file = scratch();
      try {
        await writeParquet(select, file.path);
        return await readFile(file.path);
      } finally {
        await file.release();
      }
    },
    async close() {
      connection.closeSync();
      instance.closeSync();
      process.off('exit', removeFolder);
      removeFolder();
    },
  };
}
