/** The order summary in the browser's own engine, in a worker as in the studio. */
import { compile } from '../../lib/compiler/compile';
import { openBrowserEngine } from '../../lib/engine/wasm-browser';
import { loadProject } from '../../lib/project/load';
import { runMapping } from '../../lib/run/run';
import { createLoader } from '../../lib/sources/loader';
import { memoryStore } from '../../lib/sources/memory-store';
import { traceOutput } from '../../lib/trace/trace';
import { readPage } from '../../lib/trace/view';
import { outputView } from '../../lib/trace/views';
import { contest, loadAndCheck } from '../contest';
import { median, timed } from '../measure';
import { EPOCH, summarySql, summaryYaml } from './project';

export interface Times {
  load: number;
  plainLoad: number;
  ours: number;
  plain: number;
  trace: number;
}

async function measure(folder: string): Promise<Times> {
  const engine = await openBrowserEngine('engine/');
  const blobs = {
    orders: await (await fetch(`${folder}/data/orders.csv`)).blob(),
    customers: await (await fetch(`${folder}/data/customers.csv`)).blob(),
  };
  const loader = createLoader(
    engine,
    memoryStore({ 'data/orders.csv': blobs.orders, 'data/customers.csv': blobs.customers }),
  );
  const compilation = compile(loadProject({ 'cdme_config.yaml': summaryYaml('CSV') }));
  const load = await loadAndCheck(engine, loader, compilation);
  const plainLoad = await timed(async () => {
    for (const [table, blob] of Object.entries(blobs)) {
      const file = await engine.stage(new Uint8Array(await blob.arrayBuffer()));
      await engine.query(
        `CREATE TABLE ${table} AS FROM read_csv('${file.path}'${table === 'orders' ? ", types = {total_amount: 'DECIMAL(18,2)'}" : ''})`,
      );
      await file.release();
    }
  });
  const request = { compilation, mapping: 'order_summary', engine, loader, epoch: EPOCH };
  const times = await contest(request, summarySql(), 7);

  const run = await runMapping(request);
  const clicks: number[] = [];
  for (const { id } of (await readPage(outputView(run), { offset: 500, limit: 9 })).rows) {
    const { ms, result } = await timed(async () => {
      const trace = await traceOutput(run, { rows: [id], columns: ['total_amount'] });
      await readPage(trace.sources[0].view, { offset: 0, limit: 100 });
      return trace;
    });
    if (!(await result.recompute())?.matches) throw new Error('A traced cell was not recomputed.');
    await result.release();
    clicks.push(ms);
  }
  return { load, plainLoad: plainLoad.ms, ...times, trace: median(clicks) };
}

onmessage = ({ data }) => void measure(data).then(postMessage, (error) => postMessage({ error: String(error) }));
