// `node bench/spark-cluster.mjs [ROWS]`, after a build: the order summary on a standalone Spark cluster of two workers
// on loopback, and again with one worker killed in mid-run. Both runs must equal DuckDB's.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { DuckDBInstance } from '@duckdb/node-api';
import { transformSync } from 'esbuild';
import { installSpark } from '../scripts/spark/install.mjs';
import { exitOnSignals, freePort, startConnectServer, startProgram } from '../scripts/spark/server.mjs';

const source = readFileSync(path.join(import.meta.dirname, 'summary/project.ts'), 'utf8');
const script = transformSync(source, { loader: 'ts' }).code;
const { EPOCH, summaryTables, summaryYaml } = await import(`data:text/javascript,${encodeURIComponent(script)}`);
const rows = Number(process.argv[2] ?? 10_000_000);
const folder = mkdtempSync(path.join(os.tmpdir(), 'cdme-cluster-'));
const duckdb = await (await DuckDBInstance.create()).connect();

async function makeProject() {
  mkdirSync(path.join(folder, 'data'));
  writeFileSync(path.join(folder, 'cdme_config.yaml'), summaryYaml('PARQUET'));
  for (const [name, query] of Object.entries(summaryTables(rows))) {
    await duckdb.run(`COPY (${query}) TO '${folder}/data/${name}.parquet'`);
  }
}

async function startCluster() {
  const env = {
    ...installSpark(),
    SPARK_SCALA_VERSION: '2.13',
    SPARK_MASTER_OPTS: '-Dspark.master.rest.enabled=false',
  };
  async function daemon(name, port, ...args) {
    const on = ['--host', '127.0.0.1', '--port', port, '--webui-port', await freePort()];
    return startProgram(env, 'spark-class', [`org.apache.spark.deploy.${name}`, ...on, ...args], port);
  }
  const port = await freePort();
  const master = `spark://127.0.0.1:${port}`;
  await daemon('master.Master', port);
  const worker = async () => daemon('worker.Worker', await freePort(), '--cores', 1, '--memory', '4g', master);
  const settings = {
    'spark.executor.memory': '4g',
    'spark.executor.extraJavaOptions': '-XX:+UseSerialGC -Xms4g',
    'spark.sql.shuffle.partitions': '8',
    'spark.sql.autoBroadcastJoinThreshold': '64m',
    'spark.sql.adaptive.maxShuffledHashJoinLocalMapThreshold': '256m',
    'spark.sql.artifact.isolation.enabled': 'false',
  };
  const [server, ...workers] = await Promise.all([startConnectServer(env, { master, settings }), worker(), worker()]);
  return { server, workers };
}

async function run(name, { remote, onLine } = {}) {
  const cli = path.join(import.meta.dirname, '../dist/cdme.js');
  const args = ['run', 'order_summary', '-p', folder, '-e', EPOCH, '-o', path.join(folder, name), '--json'];
  const started = Date.now();
  const child = spawn(process.execPath, [cli, ...args, '--engine', remote ? 'spark' : 'duckdb'], {
    env: { ...process.env, SPARK_REMOTE: remote },
  });
  createInterface(child.stderr).on('line', (line) => {
    console.error(`${name} ${line}`);
    onLine?.(line);
  });
  const [answer] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  const { status, output_rows: output, partition_counts: counts } = JSON.parse(answer);
  assert.equal(status, 'SUCCESS', answer);
  console.log(`${name}: ${Math.round((Date.now() - started) / 1000)} s, ${output} rows, ${JSON.stringify(counts)}`);
}

async function compare(name) {
  const ledger = (of) => ({ ...JSON.parse(readFileSync(path.join(folder, of, 'ledger.json'), 'utf8')), run_id: '' });
  assert.deepEqual(ledger(name), ledger('duckdb'));
  const tables = {
    'data/output': '*',
    'errors/errors': 'source_key, error_code, morphism_path, actual, context, record',
  };
  for (const [table, columns] of Object.entries(tables)) {
    const [ours, theirs] = [name, 'duckdb'].map((of) => {
      const file = path.join(folder, of, `${table}.parquet`);
      return `(SELECT ${columns} FROM '${statSync(file).isDirectory() ? `${file}/*.parquet` : file}')`;
    });
    const odd = await duckdb.runAndReadAll(
      `(${ours} EXCEPT ALL ${theirs}) UNION ALL (${theirs} EXCEPT ALL ${ours}) LIMIT 5`,
    );
    assert.deepEqual(odd.getRowsJson(), [], table);
  }
  console.log(`${name}: output, errors and ledger are DuckDB's`);
}

exitOnSignals();
process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
const [{ server, workers }] = await Promise.all([startCluster(), makeProject().then(() => run('duckdb'))]);
await run('two-workers', server);
await compare('two-workers');

// By then the first stage's rows are stored with their ids, and the worker holds some of the shuffle of the groups.
let killing;
const onLine = (line) => line.includes('Grouping for') && (killing ??= setTimeout(workers[0].kill, 3000));
await run('one-killed', { ...server, onLine });
const losses = readFileSync(server.log, 'utf8').match(/Lost (executor|task) .{0,100}/g) ?? [];
assert.ok(losses.length > 0, 'Spark did not lose an executor.');
console.log(losses.join('\n'));
await compare('one-killed');
process.exit(0);
