import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sankeyOf } from './sankey';

const sum = (items) => items.reduce((total, { records }) => total + records, 0);
const count = fc.oneof(fc.nat(2), fc.nat(5_000_000));

test('what arrives at each step leaves it, every record has one end, and all is in the picture', () => {
  const property = fc.property(count, fc.array(fc.tuple(count, count), { minLength: 2 }), (passed, leaving) => {
    const steps = leaving.map(([records_filtered, records_failed], at) => ({
      step: `s${at}`,
      records_filtered,
      records_failed,
    }));
    const total = leaving.flat().reduce((a, b) => a + b, passed);
    const sankey = sankeyOf({ steps, input_accounting: { total_records: total } }, 600);
    for (const { step, records } of sankey.steps)
      expect(sum(sankey.bands.filter((band) => band.step === step))).toBe(records);
    for (const { to, records } of sankey.ends) expect(sum(sankey.bands.filter((band) => band.to === to))).toBe(records);
    expect([sankey.steps[0].records, sum(sankey.ends), sankey.ends[0].records]).toEqual([total, total, passed]);
    const points = sankey.bands
      .flatMap(({ path }) => path.split(/[MCLZ ]/).filter(Boolean))
      .map((point) => point.split(',').map(Number));
    expect(points.filter(([x, y]) => !(x >= 0 && x <= sankey.width && y >= 0 && y <= sankey.height))).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});
