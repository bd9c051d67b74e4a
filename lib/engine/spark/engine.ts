import { randomUUID } from 'node:crypto';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { literalPath, sparkDialect, writeParquet, type SparkDialect } from '../../sql/spark/dialect';
import { OVERFLOW_CONDITIONS, SESSION_SETTINGS } from '../../sql/spark/settings';
import type { Engine, Row } from '../engine';
import { Refusal } from '../refusal';
import { isUri } from '../uri';
import { parseAddress } from './address';
import { openSession, type Tasks } from './client';
import { interrupted, SparkFailure } from './failure';

export interface SparkOptions {
  /** A Spark Connect address. */
  remote: string;
  /** A path or a URI for the tables of a run, which all of the cluster can reach. A local server needs none. */
  scratch?: string;
  /** Ends the statement that is running, and refuses all later ones. */
  signal?: AbortSignal;
  onTasks?(tasks: Tasks): void;
}

export interface SparkEngine extends Engine {
  readonly dialect: SparkDialect;
  /** The folder that this session alone keeps its tables in, as a URI. It is removed on closing. */
  readonly scratch: string;
  /** Whether the server's address is on this machine. */
  readonly loopback: boolean;
}

/** A location as Spark names it. Hadoop does not percent-decode a path, and a bare one would be in its default file system. */
export const sparkPath = (location: string): string => (isUri(location) ? location : `file:${diskPath(location)}`);

export const diskPath = (location: string): string => path.resolve(location.replace(/^file:(\/\/)?/i, ''));

export async function openSparkEngine({ remote, scratch: given, signal, onTasks }: SparkOptions): Promise<SparkEngine> {
  const address = parseAddress(remote);
  if (given === undefined && !address.loopback) {
    throw new Refusal(
      'SCRATCH_REQUIRED',
      `Spark at ${address.target} needs a folder for its tables that all of the cluster can reach. Name one with --scratch.`,
    );
  }
  const folder = `${(given ?? os.tmpdir()).replace(/\/+$/, '')}/cdme-scratch-${randomUUID()}`;
  const scratch = sparkPath(folder);
  const session = await openSession(address, SESSION_SETTINGS, signal);
  signal?.addEventListener('abort', session.interrupt);

  async function run(sql: string): Promise<Row[]> {
    if (signal?.aborted) throw interrupted();
    return sql === '' ? [] : session.sql(sql, onTasks);
  }

  async function close(): Promise<void> {
    signal?.removeEventListener('abort', session.interrupt);
    // SQL cannot delete a folder, but writing to one empties it first.
    if (isUri(folder)) await session.sql(writeParquet(scratch, 'SELECT 1 AS n WHERE false')).catch(() => undefined);
    await session.close();
    if (!isUri(folder)) await rm(diskPath(folder), { recursive: true, force: true, maxRetries: 5 });
  }

  const engine: SparkEngine = {
    name: 'spark',
    dialect: sparkDialect(scratch),
    scratch,
    loopback: address.loopback,
    interrupt: session.interrupt,
    close,
    async query(statement) {
      if (typeof statement === 'string') return run(statement);
      return run(statement.sql).catch((error: unknown) => {
        const overflow =
          error instanceof SparkFailure && OVERFLOW_CONDITIONS.some((name) => error.detail.includes(name));
        return overflow ? run(statement.careful) : Promise.reject(error);
      });
    },
  };
  if (!isUri(folder)) {
    await checkShared(engine, diskPath(folder), address.target).catch(async (error: unknown) => {
      await close();
      throw error;
    });
  }
  return engine;
}

/** A server behind a tunnel or in a container would write to disks of its own, and each executor to another. */
async function checkShared(engine: SparkEngine, folder: string, target: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  await writeFile(path.join(folder, 'probe'), 'probe');
  const probe = engine.dialect.string(literalPath(`${engine.scratch}/probe`));
  await engine.query(`CREATE TEMPORARY VIEW probe USING text OPTIONS (path ${probe})`).catch((error: unknown) => {
    if (!(error instanceof SparkFailure) || error.condition !== 'PATH_NOT_FOUND') throw error;
    throw new Refusal(
      'SCRATCH_REQUIRED',
      `Spark at ${target} does not see this machine's folder ${path.dirname(folder)}. Name one that it can reach with --scratch.`,
    );
  });
}
