import type { Engine } from '../engine/engine';
import type { ShapeCount } from './forms/patterns';

/** Enough for every day of a century. Beyond that the rarest shapes are left out. */
const MOST_SHAPES = 40_000;

/** Counts the values of several expressions, in one pass over each query that it is given. */
export function shapeCounter(engine: Engine, columns: number) {
  const counts = Array.from({ length: columns }, () => new Map<string, number>());
  return {
    /** `shapes` has an expression for each column that is of interest. */
    async add(shapes: (string | undefined)[], from: string): Promise<void> {
      const indexes = shapes.flatMap((shape, index) => (shape ? [index] : []));
      if (indexes.length === 0) return;
      const rows = await engine.query(
        `SELECT * FROM (SELECT i, shape, count(*) AS n ` +
          `FROM (SELECT unnest([${indexes.join(', ')}]) AS i, unnest([${shapes.filter(Boolean).join(', ')}]) AS shape FROM ${from}) ` +
          `WHERE shape <> '' GROUP BY i, shape) ` +
          `QUALIFY row_number() OVER (PARTITION BY i ORDER BY n DESC, shape) <= ${MOST_SHAPES} ORDER BY n DESC, shape`,
      );
      for (const { i, shape, n } of rows) {
        const column = counts[Number(i)]!;
        column.set(String(shape), (column.get(String(shape)) ?? 0) + Number(n));
      }
    },
    shapes: (column: number): ShapeCount[] => [...counts[column]!].map(([shape, count]) => ({ shape, count })),
  };
}
