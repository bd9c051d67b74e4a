import { mkdirSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { compile } from '../../lib/compiler/compile';
import { openNativeEngine } from '../../lib/engine/native';
import { loadProject } from '../../lib/project/load';
import { releaseRun, runMapping } from '../../lib/run/run';
import { readFolder } from '../../lib/run/testing/folder';
import { forgiving } from '../../lib/run/testing/properties/agreement';
import { diskStore } from '../../lib/sources/disk-store';
import { createLoader } from '../../lib/sources/loader';
import { allRows } from '../../lib/trace/view';
import { outputView } from '../../lib/trace/views';
import { generateTables, writeTables } from './generate';

const compilation = compile(loadProject(readFolder(import.meta.dirname, /\.yaml$/)));
const folder = mkdtempSync(join(tmpdir(), 'cdme-tpch-'));
let engine, loader;

beforeAll(async () => {
  engine = await openNativeEngine();
  mkdirSync(join(folder, 'data'));
  for (const statement of [...generateTables(0.01), ...writeTables(join(folder, 'data'))])
    await engine.query(statement);
  loader = createLoader(engine, diskStore(folder));
});

afterAll(async () => {
  await engine.close();
  rmSync(folder, { recursive: true });
});

it('has all 22 queries, and no diagnostics', () => {
  expect(compilation.mappings.size).toBe(22);
  expect(compilation.diagnostics).toEqual([]);
});

it.each([...compilation.mappings.keys()])('%s gives the rows of its SQL', async (mapping) => {
  const run = await runMapping({ compilation, mapping, engine, loader, partsFrom: 0 });
  const view = outputView(run);
  const output = await allRows(view);
  await releaseRun(run);

  // A ranked query must have the SQL's own order. Any other is in the order of its key.
  const key = compilation.mappings.get(mapping).document.value.target.grain.key;
  const sql = readFileSync(join(import.meta.dirname, 'sql', `${mapping}.sql`), 'utf8');
  const wanted = await engine.query(key.length === 0 || key[0] === 'place' ? sql : `FROM (${sql}) ORDER BY ${key}`);
  const columns = view.columns.filter(({ name }) => name !== 'place');
  const actual = output.map((row, index) =>
    Object.fromEntries(columns.map(({ name, type }) => [name, forgiving(row[name], wanted[index]?.[name], type)])),
  );

  expect(run.status).toBe('SUCCESS');
  expect(wanted.length).toBeGreaterThan(0);
  expect(actual).toEqual(wanted);
});
