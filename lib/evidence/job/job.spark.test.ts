import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { confArguments, LOOPBACK, TINY_DATA } from '../../../scripts/spark/server.mjs';
import { cdme, tempFolder } from '../../cli/testing/cli';
import { openNativeEngine } from '../../engine/native';
import { entity, mapping } from '../../run/testing/fixture';

const answer = async (...words) => (await cdme(...words, '--json')).json;
const ledgerOf = (run) => ({ ...JSON.parse(readFileSync(path.join(run, 'ledger.json'), 'utf8')), run_id: '' });

async function submit(job, ...args) {
  const { SPARK_REMOTE, ...env } = process.env;
  const settings = confArguments({ ...LOOPBACK, ...TINY_DATA, 'spark.log.level': 'ERROR' });
  const program = path.join(env.SPARK_HOME, 'bin', 'spark-submit');
  const child = spawn(program, ['--master', 'local[2]', '--driver-memory', '2g', ...settings, 'job.py', ...args], {
    cwd: job,
    env,
  });
  const [out, err, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return { status, said: out + err.slice(-3000) };
}

const lines = { name: 'lines', target: 'Line', cardinality: '1:N', join_key: 'id', target_key: 'basket' };
const SALES = mapping(
  'Basket',
  ['day'],
  [
    { type: 'FILTER', predicate: "note <> 'it''s ${epoch}'" },
    { type: 'TRAVERSE', path: 'lines' },
    { type: 'VALIDATE', expression: 'lines.qty < 5', severity: 'WARNING' },
  ],
  [
    ['day', 'day'],
    ['qty', 'lines.qty', 'SUM'],
    ['fees', 'fee', 'SUM', { per: 'Basket' }],
  ],
  { source: { entity: 'Basket', epoch: '${epoch}' } },
);
// It has one error in two records, which is over its threshold.
const SHARES = mapping('m_result', [], [], [['share', '1 / (qty - 8)']], {
  name: 'shares',
  execution: { error_threshold: 0.1 },
});

it('runs under spark-submit to the run that DuckDB makes, thresholds included, and verifies', async () => {
  const model =
    entity(
      'Basket',
      { id: 'String', day: 'Date', fee: 'Decimal(9,2)', note: 'String' },
      { relationships: [lines], epoch: 'day' },
    ).replace('Basket.csv', 'baskets') +
    entity('Line', { id: 'Integer', basket: 'String', qty: 'Integer' })
      .replace('"CSV"', '"PARQUET"')
      .replace('.csv', '.parquet');
  const project = tempFolder({
    'cdme_config.yaml': model + SALES + SHARES,
    'baskets/day=2024-01-01/a.csv': 'Fee;ID;Note\n1,50;A;"two\nlines"\n2,25;B;x\nx;E;x\n3;G;it\'s ${epoch}\n',
    'baskets/day=2024-01-31/a.csv': 'Fee;ID;Note\n4;C;x\n8;F;x\n',
    'baskets/day=2024-02-01/a.csv': 'Fee;ID;Note\n16;H;x\n',
  });
  const engine = await openNativeEngine();
  const rows = "(1, 'A', 1), (2, 'A', 2), (3, 'B', 4), (4, 'F', 8), (5, 'Z', 16), (6, 'B', 1), (6, 'H', 1)";
  await engine.writeParquet(`FROM (VALUES ${rows}) t(id, "Basket", qty)`, path.join(project, 'Line.parquet'));
  await engine.close();
  const [job, run, local] = ['job', 'run', 'local'].map((name) => path.join(project, name));
  expect(await answer('export', 'shares', '--target', 'spark', '-p', project, '-o', job)).toMatchObject({
    folder: job,
  });
  await cdme('run', 'shares', '-p', project, '--epoch', '2024-01', '-o', local);

  const submitted = await submit(job, '--epoch', '2024-01', '--out', run);
  expect(submitted).toEqual({ status: 1, said: expect.stringContaining('over the error_threshold') });
  expect(await answer('verify', run)).toMatchObject({ balanced: true, problems: [], altered_files: [] });
  for (const folder of ['', 'upstream/m'])
    expect(ledgerOf(path.join(run, folder))).toEqual(ledgerOf(path.join(local, folder)));
  expect([existsSync(path.join(run, 'data')), existsSync(path.join(run, 'upstream/m/data'))]).toEqual([false, true]);
  const fate = await answer('fate', run, '--key', '2024-01-31');
  expect(fate).toEqual({ ...(await answer('fate', local, '--key', '2024-01-31')), partition: 'ERROR' });
  expect(readdirSync(project).filter((name) => /partial|scratch/.test(name))).toEqual([]);
});
