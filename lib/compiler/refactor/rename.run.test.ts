import { readdirSync, readFileSync, statSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { openNativeEngine } from '../../engine/native';
import { compileFiles, errorsOf, outputOf, runFixture } from '../../run/testing/fixture';
import { rename } from './rename';

const engine = await openNativeEngine();
afterAll(() => engine.close());

async function results(files) {
  const found = [];
  for (const mapping of compileFiles(files).mappings.keys()) {
    const run = await runFixture(engine, files, { mapping, epoch: '2024-12' });
    found.push({ rows: (await outputOf(run)).map(Object.values), errors: await errorsOf(run) });
  }
  return found;
}

test.each(['orders', 'airline'])(
  'the %s example gives the same rows and errors once everything in it is renamed',
  async (example) => {
    const root = `public/examples/${example}/`;
    const paths = readdirSync(root, { recursive: true }).filter((path) => statSync(root + path).isFile());
    const original = Object.fromEntries(paths.map((path) => [path, readFileSync(root + path, 'utf8')]));
    let files = original;
    let count = 0;
    for (;;) {
      const compilation = compileFiles(files);
      const next = compilation.references.find(({ definition, name }) => definition && !name.startsWith('New '));
      if (!next) break;
      const renamed = rename(compilation, { at: next.at }, `New ${count++}`);
      expect(renamed.problem).toBeUndefined();
      files = { ...files, ...renamed.files };
    }
    const before = await results(original);
    expect(count).toBeGreaterThan(30);
    expect(before.every(({ rows }) => rows.length > 0)).toBe(true);
    expect(await results(files)).toEqual(before);
  },
);
