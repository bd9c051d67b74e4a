// Starts Spark's programs on loopback, and stops them again.
import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = {
  'spark.driver.host': '127.0.0.1',
  'spark.driver.bindAddress': '127.0.0.1',
  'spark.ui.enabled': 'false',
};

export const DELTA = {
  'spark.sql.extensions': 'io.delta.sql.DeltaSparkSessionExtension',
  'spark.sql.catalog.spark_catalog': 'org.apache.spark.sql.delta.catalog.DeltaCatalog',
};

/** On a few rows, planning, compiling and scheduling take all the time. */
export const TINY_DATA = {
  'spark.sql.shuffle.partitions': '2',
  'spark.sql.adaptive.enabled': 'false',
  'spark.sql.codegen.wholeStage': 'false',
  'spark.sql.codegen.factoryMode': 'NO_CODEGEN',
  'spark.sql.constraintPropagation.enabled': 'false',
  'spark.sql.artifact.isolation.enabled': 'false',
  'spark.sql.ui.explainMode': 'simple',
  'spark.sql.maxPlanStringLength': '1000',
  'spark.databricks.delta.snapshotPartitions': '1',
  'spark.hadoop.mapreduce.fileoutputcommitter.algorithm.version': '2',
  // Hadoop starts a chmod process for each file that it writes, checksum files included.
  'spark.hadoop.fs.file.impl': 'org.apache.hadoop.fs.RawLocalFileSystem',
  'spark.driver.extraJavaOptions':
    '-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC -Xms2g -Djdk.lang.Process.launchMechanism=VFORK',
};

export const confArguments = (settings) =>
  Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]);

/** The port itself if it is free, or for 0 any free one. */
export async function freePort(port = 0) {
  const probe = net.createServer().listen(port, '127.0.0.1');
  await once(probe, 'listening');
  const free = probe.address().port;
  await once(probe.close(), 'close');
  return free;
}

const listens = (port) =>
  new Promise((resolve) => {
    const socket = net.connect(port, '127.0.0.1', () => resolve(Boolean(socket.destroy())));
    socket.on('error', () => resolve(false));
  });

/** Runs a program of SPARK_HOME/bin in a folder of its own, and waits until it listens on `port`. */
export async function startProgram(env, program, args, port) {
  const folder = mkdtempSync(path.join(os.tmpdir(), 'cdme-spark-'));
  const log = path.join(folder, 'spark.log');
  const output = openSync(log, 'w');
  const child = spawn(path.join(env.SPARK_HOME, 'bin', program), args, {
    cwd: folder,
    env: { ...env, SPARK_LOCAL_DIRS: folder, SPARK_WORKER_DIR: folder },
    stdio: ['ignore', output, output],
    // A group of its own, so that its executors end with it.
    detached: true,
  });
  closeSync(output);
  const exited = once(child, 'exit');
  const kill = () => {
    try {
      process.kill(-child.pid, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  };
  const stop = () => {
    process.off('exit', stop);
    kill();
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  };
  process.on('exit', stop);
  for (const deadline = Date.now() + 300_000; !(await listens(port)); await sleep(250)) {
    if (child.exitCode === null && child.signalCode === null && Date.now() < deadline) continue;
    const tail = readFileSync(log, 'utf8').slice(-3000);
    stop();
    throw new Error(`Spark did not start:\n${tail}`);
  }
  return { log, exited, kill, stop };
}

/** A Connect server runs whatever it is sent, so even on loopback it asks for a token. */
export async function startConnectServer(env, { port, master = 'local[*]', settings = {} } = {}) {
  const bound = await freePort(port);
  const token = randomBytes(16).toString('hex');
  const all = {
    ...LOOPBACK,
    ...DELTA,
    'spark.driver.memory': '4g',
    'spark.log.level': 'WARN',
    'spark.connect.grpc.binding.address': '127.0.0.1',
    'spark.connect.grpc.binding.port': bound,
    ...settings,
  };
  const main = ['--class', 'org.apache.spark.sql.connect.service.SparkConnectServer', 'spark-internal'];
  const args = ['--master', master, '--name', 'CDME', ...confArguments(all), ...main];
  const server = await startProgram({ ...env, SPARK_CONNECT_AUTHENTICATE_TOKEN: token }, 'spark-submit', args, bound);
  return { ...server, remote: `sc://127.0.0.1:${bound}/;token=${token}` };
}

/** A signal would otherwise end this process without its exit handlers, and leave Spark running. */
export function exitOnSignals() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, () => process.exit(128 + os.constants.signals[signal]));
  }
}
