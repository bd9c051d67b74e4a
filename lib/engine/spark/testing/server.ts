import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import tls from 'node:tls';
import { afterAll, beforeAll } from 'vitest';
import type { LocalEngine } from '../../engine';
import { openNativeEngine } from '../../native';
import { openSparkEngine, type SparkEngine } from '../engine';

export function testRemote() {
  if (!process.env.SPARK_REMOTE) throw new Error('These tests need a server: run them with `npm run test:spark`.');
  return process.env.SPARK_REMOTE;
}

/** Stands in front of the test server, to add TLS or to cut the connection as a dying server does. */
export async function relay(secure?: { key: string; cert: string }) {
  const [, port, parameters] = /:(\d+)(.*)$/.exec(testRemote());
  const sockets = [];
  const forward = (client) => {
    const upstream = net.connect(Number(port), '127.0.0.1');
    for (const socket of [client, upstream]) sockets.push(socket.on('error', () => undefined));
    client.pipe(upstream).pipe(client);
  };
  const server = secure ? tls.createServer({ ...secure, ALPNProtocols: ['h2'] }, forward) : net.createServer(forward);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    remote: `sc://localhost:${server.address().port}${parameters}`,
    cut() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}

/** Spark and, to compare it with, DuckDB, open for the tests of the file that calls it. */
export function useSpark() {
  const engines = {} as { spark: SparkEngine; duckdb: LocalEngine };
  const root = mkdtempSync(path.join(os.tmpdir(), 'cdme-spark-test-'));
  beforeAll(async () => {
    engines.spark = await openSparkEngine({ remote: testRemote() });
    engines.duckdb = await openNativeEngine();
  });
  afterAll(async () => {
    await Promise.all(Object.values(engines).map((engine) => engine.close()));
    rmSync(root, { recursive: true });
  });

  /** A new folder with these files in it. Its name has what a glob or a URI would misread. */
  function onDisk(files = {}) {
    const folder = mkdtempSync(path.join(root, 'a [b] 100% '));
    for (const [name, content] of Object.entries<string | Uint8Array>(files)) {
      mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
      writeFileSync(path.join(folder, name), content);
    }
    return folder;
  }
  return { engines, onDisk };
}

/** The test server mounts this machine's temporary folder as a file system of its own, which only Spark can reach. */
export const asUri = (file: string) => `viewfs://remote/tmp/${path.relative(os.tmpdir(), file)}`;
