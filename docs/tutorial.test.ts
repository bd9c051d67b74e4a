import { readFileSync, writeFileSync } from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { cdme, tempFolder } from '../lib/cli/testing/cli';
import { readPage } from './testing/examples';

const MAPPING = 'mappings/order_summary.yaml';

test("the tutorial's commands print what it shows", async () => {
  const before = process.cwd();
  process.chdir(tempFolder());
  onTestFinished(() => process.chdir(before));
  await cdme('init');
  let commands = 0;
  for (const [, kind, block] of readPage('tutorial.md').matchAll(/^```(console|diff)\n(.*?)^```/gms)) {
    if (kind === 'diff') {
      const [from, to] = block.split('\n').map((line) => line.slice(1));
      writeFileSync(MAPPING, readFileSync(MAPPING, 'utf8').replace(from, to));
      continue;
    }
    for (const [, call, shown] of block.matchAll(/\$ cdme (.*)\n([^$]*)/g)) {
      const { status, stdout } = await cdme(...call.split(' '));
      expect([status, stdout], call).toEqual([0, expect.stringContaining(shown)]);
      commands += 1;
    }
  }
  expect(commands).toBe(7);
});
