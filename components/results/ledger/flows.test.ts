import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openWasmEngine } from '@/lib/engine/wasm-node';
import { sankeyOf } from '@/lib/run/sankey';
import { compileFiles } from '@/lib/run/testing/fixture';
import { CALLS } from '@/lib/studio/engine/calls';
import { createHost } from '@/lib/studio/engine/host';
import { withUpstream } from '@/lib/studio/engine/summary';
import { dataFileOf } from '@/lib/studio/project';
import { rowsOf } from './flows';

const read = (path) => readFileSync(new URL(`../../../public/examples/${path}`, import.meta.url), 'utf8');
const examples = JSON.parse(read('index.json'));
const host = createHost(openWasmEngine(), CALLS);

async function call(name, ...args) {
  const outcome = await host.call(name, args, {});
  if (!('value' in outcome)) throw new Error(outcome.message);
  return structuredClone(outcome.value);
}

async function preview(id, mapping) {
  const { files, epoch } = examples.find((example) => example.id === id);
  const texts = Object.fromEntries(files.map((path) => [path, read(`${id}/${path}`)]));
  const data = Object.fromEntries(files.map((path) => [path, dataFileOf(new Blob([texts[path]]))]));
  return (await host.call('preview', [compileFiles(texts).mappings.get(mapping).plan, { epoch }], { data })).value;
}

test.each([
  ['orders', 'revenue_by_category'],
  ['orders', 'order_reconciliation'],
  ['orders', 'top_customers'],
  ['airline', 'monthly_revenue'],
])('in %s, each count in the ledger of %s opens just that many rows', async (id, mapping) => {
  for (const run of withUpstream(await preview(id, mapping))) {
    const { bands, ends } = sankeyOf(run.ledger, 600);
    const counts = [
      ...[...bands, ...ends].map((flow) => [rowsOf(run, flow), flow.records]),
      [{ kind: 'records', filter: { split: true } }, run.ledger.output_accounting.split_records],
      ...run.ledger.entities.flatMap(({ input, invalid, never_reached }) => [
        [{ kind: 'invalid', input }, invalid],
        [{ kind: 'orphans', input }, never_reached],
      ]),
    ];
    for (const [rows, count] of counts) {
      expect([rows, (await call('pageOf', run.id, rows, { offset: 0, limit: 1 })).total]).toEqual([rows, count]);
    }
  }
});

test("downloaded errors keep each record's raw values, as JSON", async () => {
  const run = await preview('orders', 'order_summary');
  const text = await (await call('fileOf', run.id, { kind: 'errors' }, 'csv')).text();
  const contexts = text.match(/\{.*\}/g).map((json) => JSON.parse(json.replaceAll('""', '"')));
  const { rows, columns } = await call('pageOf', run.id, { kind: 'errors' }, { offset: 0, limit: 100 });
  expect(contexts).toEqual(rows.map(({ values }) => values[columns.findIndex(({ name }) => name === 'context')]));
  expect(contexts).toContainEqual(expect.objectContaining({ total_amount: 'TBC' }));
  for (const [format, magic] of [
    ['parquet', 'PAR1'],
    ['xlsx', 'PK'],
  ]) {
    expect(await (await call('fileOf', run.id, { kind: 'errors' }, format)).slice(0, magic.length).text()).toBe(magic);
  }
});
