import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { describeExamples, EXAMPLES, ROOT } from '../../scripts/make-examples.mjs';
import { compile } from '../compiler/compile';
import { openNativeEngine } from '../engine/native';
import { loadProject } from '../project/load';
import { diskStore } from '../sources/disk-store';
import { createLoader } from '../sources/loader';
import { releaseRun, runMapping } from './run';
import { readFolder } from './testing/folder';
import { expectOutcome, expectTraces } from './testing/properties/agreement';
import { interpret } from './testing/reference/interpret';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');

describe('the examples (run `node scripts/make-examples.mjs` after changing one)', () => {
  it('are all in the index, file by file', () => {
    expect(JSON.parse(read('index.json'))).toEqual(describeExamples());
  });

  it.each(EXAMPLES)('$id has the data that its script makes', ({ id, makeData }) => {
    for (const [name, text] of Object.entries(makeData())) expect(read(id, 'data', name), name).toBe(text);
  });
});

const OTHER_EPOCHS = {
  orders: ['09', '10', '11', '12', '13', '14'].map((day) => `2024-12-${day}`),
  airline: ['2024-10', '2024-11', '2024-12'],
};

describe.each(EXAMPLES)('the example $id', ({ id, epoch }) => {
  const project = loadProject(readFolder(join(ROOT, id), /\.yaml$/));
  const compilation = compile(project);
  const job = { project, data: readFolder(join(ROOT, id), /\.csv$/) };
  const mappings = [...compilation.mappings.keys()];
  let engine, loader;
  beforeAll(async () => {
    engine = await openNativeEngine();
    loader = createLoader(engine, diskStore(join(ROOT, id)));
  });
  afterAll(() => engine.close());

  it('compiles with no diagnostics', () => expect(compilation.diagnostics).toEqual([]));

  it.each(mappings)("runs %s to the reference interpreter's result", async (mapping) => {
    const run = await runMapping({ compilation, mapping, engine, loader, epoch });
    const outcome = interpret({ ...job, epoch }, mapping);
    expect(run.status).toBe('SUCCESS');
    expect(outcome.rows.length).toBeGreaterThan(0);
    await expectOutcome(run, outcome);
    await expectTraces(run, outcome, 3, 2);
    await releaseRun(run);
  });

  it.each(OTHER_EPOCHS[id])('has errors in %s, but under the threshold', async (other) => {
    const runs = [];
    for (const mapping of mappings) runs.push(await runMapping({ compilation, mapping, engine, loader, epoch: other }));
    expect(runs.map(({ status }) => status)).toEqual(mappings.map(() => 'SUCCESS'));
    expect(runs[0].errorRate).toBeGreaterThan(0);
  });
});
