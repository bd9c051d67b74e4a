import { readFileSync } from 'node:fs';
import path from 'node:path';
import { readProjectFolder } from '../../lib/cli/project-folder';
import { compile } from '../../lib/compiler/compile';
import { openNativeEngine } from '../../lib/engine/native';
import { openWasmEngine } from '../../lib/engine/wasm-node';
import { loadProject } from '../../lib/project/load';
import { diskStore } from '../../lib/sources/disk-store';
import { createLoader } from '../../lib/sources/loader';
import { contest, loadAndCheck } from '../contest';
import { generated } from '../data';
import { geometricMean, timed, type Figure } from '../measure';
import { generateTables, TABLES } from './generate';

export async function* tpch(name: 'duckdb' | 'wasm', scale: number): AsyncIterable<Figure> {
  const folder = await generated(`tpch-${scale}`, (data) => [
    ...generateTables(scale),
    ...TABLES.map((table) => `COPY ${table} TO '${data}/${table}.parquet'`),
  ]);
  const files = Object.entries(await readProjectFolder('bench/tpch')).map(([file, text]) => [
    file,
    text.replaceAll('type: CSV', 'type: PARQUET').replaceAll('.csv', '.parquet'),
  ]);
  const compilation = compile(loadProject(Object.fromEntries(files)));
  const engine = await (name === 'wasm' ? openWasmEngine() : openNativeEngine());
  const loader = createLoader(engine, diskStore(folder));

  const plain = await timed(async () => {
    for (const table of TABLES)
      await engine.loadParquet(table, { path: path.join(folder, 'data', `${table}.parquet`) });
  });
  yield {
    what: `Loading and checking the inputs, scale ${scale}`,
    ms: await loadAndCheck(engine, loader, compilation),
    against: plain.ms,
  };

  const ratios: number[] = [];
  for (const mapping of compilation.mappings.keys()) {
    const sql = readFileSync(`bench/tpch/sql/${mapping}.sql`, 'utf8');
    const { ours, plain: against } = await contest({ compilation, mapping, engine, loader }, sql, 3);
    ratios.push(ours / against);
    yield { what: mapping, ms: ours, against };
  }
  yield { what: 'Geometric mean', text: `${geometricMean(ratios).toFixed(2)}×`, target: '≤ 1.5×' };
  yield { what: 'Worst', text: `${Math.max(...ratios).toFixed(2)}×`, target: '≤ 3×' };
  await engine.close();
}
