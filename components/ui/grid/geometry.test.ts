import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROW_HEIGHT, scrollScale, scrollToShow, visibleRows } from './geometry';

const total = fc.oneof(fc.integer({ min: 1, max: 2000 }), fc.integer({ min: 300_000, max: 50_000_000 }));

test('any row of up to fifty million can be scrolled wholly into view, and few rows are drawn', () => {
  const property = fc.property(
    total,
    fc.integer({ min: 300, max: 1200 }),
    fc.nat(),
    fc.nat(),
    (rows, viewport, a, b) => {
      const { height } = scrollScale(rows, viewport);
      const furthest = Math.max(0, height - viewport);
      for (const row of [0, a % rows, rows - 1]) {
        const scrollTop = Math.min(furthest, scrollToShow(row, rows, viewport, b % (furthest + 1)));
        const { first, end, offset } = visibleRows(rows, viewport, scrollTop);
        const y = offset + (row - first) * ROW_HEIGHT - scrollTop;
        expect(row >= first && row < end).toBe(true);
        expect(y).toBeGreaterThan(-0.01);
        expect(y + ROW_HEIGHT).toBeLessThan(viewport + 0.01);
        expect(end - first).toBeLessThan(64);
      }
      expect(height).toBeLessThan(17_000_000);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
