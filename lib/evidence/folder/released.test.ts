import { readFileSync } from 'node:fs';
import { unzipSync } from 'fflate';
import { afterAll, expect, test } from 'vitest';
import { openNativeEngine } from '../../engine/native';
import { outputOf, traceOf } from '../../run/testing/fixture';
import { fateOf } from '../../trace/fate';
import { verifyFolder, withReopened } from '../testing/folders';

// Runs that cdme 0.1.0 wrote, with their input files. Users keep such folders, so these are never made again.
const files = unzipSync(readFileSync(new URL('../testing/format-1-layouts.zip', import.meta.url)));
const engine = await openNativeEngine();
afterAll(() => engine.close());

const folderAt = (root) =>
  Object.fromEntries(
    Object.entries(files).flatMap(([path, bytes]) => (path.startsWith(root) ? [[path.slice(root.length), bytes]] : [])),
  );

test.each([
  ['BASIC', 'SEPARATE_TABLE'],
  ['BASIC', 'COMPRESSED'],
  ['FULL', 'INLINE'],
  ['SAMPLED', 'SEPARATE_TABLE'],
  ['KEY_DERIVABLE', 'SEPARATE_TABLE'],
])('a %s run of cdme 0.1.0, stored as %s, opens, verifies and traces', { timeout: 60_000 }, async (mode, storage) => {
  const folder = folderAt(`runs/${mode}-${storage}/`);
  expect(await verifyFolder(engine, folder)).toMatchObject({ problems: [], balanced: true, upstream: ['daily'] });
  await withReopened(engine, folder, mode === 'FULL' ? {} : files, 'stored', async (run) => {
    expect(await outputOf(run)).toEqual([
      { city: 'Lima', qty: 8 },
      { city: 'Oslo', qty: 7 },
    ]);
    expect(await traceOf(run, { city: 'Lima' }, 'qty')).toMatchObject({
      keys: { Daily: ['Lima|2024-02-01'], Basket: ['F'], Shop: ['s2'], Line: ['5'] },
      recomputed: { matches: true },
    });
    if (mode === 'SAMPLED') return;
    expect((await traceOf(run, { city: 'Oslo' }, 'qty')).amounts.Line).toEqual(['1', '2', '4']);
    expect(await fateOf(run, { entity: 'Basket', key: 'D' })).toMatchObject([{ partition: 'ERROR', step: 'shop' }]);
    expect(await fateOf(run, { entity: 'Basket', key: 'G' })).toMatchObject([{ partition: 'FILTERED', step: 'paid' }]);
  });
});
