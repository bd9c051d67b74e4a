import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { describeExamples, EXAMPLES, ROOT } from '../../scripts/make-examples.mjs';

const read = (...path) => readFileSync(join(ROOT, ...path), 'utf8');

describe('the examples (run `node scripts/make-examples.mjs` after changing one)', () => {
  it('are all in the index, file by file', () => {
    expect(JSON.parse(read('index.json'))).toEqual(describeExamples());
  });

  it.each(EXAMPLES)('$id has the data that its script makes', ({ id, makeData }) => {
    for (const [name, text] of Object.entries(makeData())) expect(read(id, 'data', name), name).toBe(text);
  });
});
