import { expect, onTestFinished, test } from 'vitest';
import { starterFiles } from '../cli/starter';
import { tempFolder } from '../cli/testing/cli';
import { check, load, Refusal, run, trace } from './cdme';

const starter = () => load(tempFolder(starterFiles('Sales')));

const changed = (project, file, from, to) => ({
  ...project,
  files: { ...project.files, [file]: project.files[file].replace(from, to) },
});

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

test.each(['duckdb', 'wasm'])('runs and traces the starter project on %s', async (engine) => {
  const result = await run(await starter(), 'order_summary', { engine });
  onTestFinished(result.close);
  expect(result.ledger).toEqual({
    balanced: true,
    records: 12,
    partitions: { AGGREGATED: 10, PASS_THROUGH: 0, FILTERED: 1, ERROR: 1 },
  });
  expect((await all(result.output())).map(({ revenue }) => revenue)).toEqual(['250.00', '550.00', '100.00']);
  expect(await all(result.errors())).toMatchObject([{ source_key: 'O8', error_code: 'TARGET_MISSING' }]);

  const [cell, none] = await Promise.all([
    trace(result, { where: { customer_id: 'C2' }, column: 'revenue' }),
    trace(result, { where: { customer_id: null } }),
  ]);
  expect([cell.rows, cell.matches, none.rows]).toEqual([1, true, 0]);
  expect(cell.sources.Order.map(({ key }) => key)).toEqual(['O3', 'O5', 'O10']);
  expect(cell.sources.Order[1]).toEqual({
    key: 'O5',
    file: 'data/orders.csv',
    record: 5,
    values: { order_id: 'O5', customer_id: 'C2', order_date: '2025-03-04', status: 'SHIPPED', amount: '99.99' },
  });

  await result.close();
  await expect(trace(result)).rejects.toMatchObject({ code: 'RUN_CLOSED' });
});

test('a mapping that would count twice is a problem, and does not run', async () => {
  const project = changed(
    await starter(),
    'mappings/order_summary.yaml',
    'source: amount',
    'source: customer.credit_limit',
  );
  expect(check(project)).toMatchObject([{ code: 'FAN_OUT', line: 20 }]);
  await expect(run(project, 'order_summary')).rejects.toBeInstanceOf(Refusal);
});

test('a failed run gives its errors and no output', async () => {
  const result = await run(changed(await starter(), 'cdme_config.yaml', '0.1', '0'), 'order_summary');
  onTestFinished(result.close);
  expect([result.status, (await all(result.errors())).length]).toEqual(['FAILED', 1]);
  expect(result.output).toThrow('The run failed');
});
