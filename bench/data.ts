import { existsSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { openNativeEngine } from '../lib/engine/native';
import { summaryTables, summaryYaml } from './summary/project';

export const CACHE = path.resolve('.cache/bench');
export const CLI = path.resolve('dist/cdme.js');

/** A folder of generated data, made once. `statements` write into the folder that they are given. */
export async function generated(name: string, statements: (data: string) => string[]): Promise<string> {
  const folder = path.join(CACHE, 'data', name);
  if (existsSync(folder)) return folder;
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(path.join(partial, 'data'), { recursive: true });
  const engine = await openNativeEngine();
  for (const statement of statements(path.join(partial, 'data').replaceAll("'", "''"))) await engine.query(statement);
  await engine.close();
  renameSync(partial, folder);
  return folder;
}

/** The order summary's project, with this many orders. */
export async function summaryProject(rows: number, format: 'CSV' | 'PARQUET'): Promise<string> {
  const extension = format.toLowerCase();
  const folder = await generated(`summary-${rows}-${extension}`, (data) =>
    Object.entries(summaryTables(rows)).map(([name, query]) => `COPY (${query}) TO '${data}/${name}.${extension}'`),
  );
  writeFileSync(path.join(folder, 'cdme_config.yaml'), summaryYaml(format));
  return folder;
}
