import type { Engine } from '../engine/engine';
import type { ShapeCount } from './forms/patterns';

/** Enough for every day of a century. Beyond that a column's rarest shapes are left out. */
export const MOST_SHAPES = 40_000;

/** Adds up how often each shape occurs in each column. */
export function shapeCounter(engine: Engine, columns: number) {
  const counts = Array.from({ length: columns }, () => new Map<string, number>());

  /** The query gives a column's index `i`, a `shape`, and its count `n`. */
  async function addCounted(query: string): Promise<void> {
    const rows = await engine.query(
      `SELECT * FROM (SELECT i, shape, sum(n)::BIGINT AS n FROM (${query}) WHERE shape <> '' GROUP BY i, shape) ` +
        `QUALIFY row_number() OVER (PARTITION BY i ORDER BY n DESC, shape) <= ${MOST_SHAPES} ORDER BY n DESC, shape`,
    );
    for (const { i, shape, n } of rows) {
      const column = counts[Number(i)]!;
      column.set(String(shape), (column.get(String(shape)) ?? 0) + Number(n));
    }
  }

  return {
    addCounted,
    /** `shapes` has an expression for each column that is of interest. All are counted in one pass. */
    async add(shapes: (string | undefined)[], from: string): Promise<void> {
      const indexes = shapes.flatMap((shape, index) => (shape ? [index] : []));
      if (indexes.length === 0) return;
      await addCounted(
        `SELECT unnest([${indexes.join(', ')}]) AS i, unnest([${shapes.filter(Boolean).join(', ')}]) AS shape, 1 AS n FROM ${from}`,
      );
    },
    shapes: (column: number): ShapeCount[] => [...counts[column]!].map(([shape, count]) => ({ shape, count })),
  };
}
