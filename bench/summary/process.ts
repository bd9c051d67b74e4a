/** The order summary as whole processes, from Parquet files to files. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { openNativeEngine } from '../../lib/engine/native';
import { CLI, summaryProject } from '../data';
import { race, timed, type Figure } from '../measure';
import { dbtProject } from './dbt';
import { EPOCH, summarySql, summaryYaml } from './project';

const runWords = (folder: string, out: string): string[] => [
  CLI,
  'run',
  'order_summary',
  '--project',
  folder,
  '--epoch',
  EPOCH,
  '--out',
  out,
  '--json',
];
const duration = async (work: () => unknown): Promise<number> => (await timed(async () => work())).ms;

async function requireSameRows(a: string, b: string): Promise<void> {
  const engine = await openNativeEngine();
  const [found] = await engine.query(
    `SELECT count(*) AS n FROM ((FROM '${a}' EXCEPT ALL FROM '${b}') UNION ALL (FROM '${b}' EXCEPT ALL FROM '${a}'))`,
  );
  await engine.close();
  if (found.n !== 0) throw new Error(`${a} and ${b} differ in ${found.n} rows.`);
}

export async function* asProcess(): AsyncIterable<Figure> {
  const folder = await summaryProject(10_000_000, 'PARQUET');
  const [out, plainOut] = [path.join(folder, 'run'), path.join(folder, 'plain.parquet')];
  const sql = summarySql(`'${folder}/data/orders.parquet'`, `'${folder}/data/customers.parquet'`);
  const build = dbtProject(folder);
  const cdme = (execution: string) => async (): Promise<number> => {
    rmSync(out, { recursive: true, force: true });
    writeFileSync(
      path.join(folder, 'cdme_config.yaml'),
      summaryYaml('PARQUET').replace('version: "1.0"', `$&, execution: { ${execution} }`),
    );
    const ms = await duration(() => execFileSync(process.execPath, runWords(folder, out), { stdio: 'pipe' }));
    await requireSameRows(path.join(out, 'data/*.parquet'), plainOut);
    return ms;
  };
  const times = await race(
    {
      plain: () => duration(() => execFileSync(process.execPath, ['bench/summary/plain.mjs', sql, plainOut])),
      dbt: () => duration(build),
      ours: cdme(''),
      compressed: cdme('adjoint_storage: COMPRESSED'),
      derivable: cdme('lineage_mode: KEY_DERIVABLE'),
    },
    3,
    0,
  );
  yield {
    what: 'cdme run, 10M Parquet rows, against a plain script',
    ms: times.ours,
    against: times.plain,
    target: '≤ 4×',
  };
  yield { what: '  with adjoint_storage: COMPRESSED', ms: times.compressed, against: times.plain };
  yield { what: '  with lineage_mode: KEY_DERIVABLE', ms: times.derivable, against: times.plain };
  yield {
    what: 'cdme run, against dbt build with the same checks',
    ms: times.ours,
    against: times.dbt,
    target: '< 1×',
  };
}

/** The most memory that a process has held so far, which only Linux tells. */
function peakOf(pid?: number): number {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) * 1024;
  } catch {
    return 0;
  }
}

export async function* hundredMillion(): AsyncIterable<Figure> {
  const folder = await summaryProject(100_000_000, 'PARQUET');
  const out = path.join(folder, 'run');
  rmSync(out, { recursive: true, force: true });
  const start = performance.now();
  const child = spawn(process.execPath, [...runWords(folder, out), '--memory-limit', '6GB'], {
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, peakOf(child.pid))), 200);
  const [answer] = await Promise.all([text(child.stdout), once(child, 'exit')]);
  clearInterval(watch);
  const { status, balanced, input_records: records } = JSON.parse(answer);
  if (status !== 'SUCCESS' || !balanced || records !== 100_000_000)
    throw new Error(`The run did not balance: ${answer}`);
  yield { what: 'cdme run, 100M Parquet rows, ledger balanced', ms: performance.now() - start };
  yield { what: "  the process's peak memory", text: `${(peak / 1e9).toFixed(1)} GB`, target: '< 8 GB' };
  rmSync(out, { recursive: true });
}
