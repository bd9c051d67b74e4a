/** A cell's place in a grid. Row -1 is the header. */
export interface Place {
  row: number;
  column: number;
}

/** Where a key leads from `from`, if it is one that moves. `page` is how many rows are in view. */
export function placeAfter(key: string, mod: boolean, from: Place, last: Place, page: number): Place | undefined {
  const moves: Record<string, Partial<Place>> = {
    ArrowUp: { row: from.row - 1 },
    ArrowDown: { row: from.row + 1 },
    ArrowLeft: { column: from.column - 1 },
    ArrowRight: { column: from.column + 1 },
    PageUp: { row: from.row - page },
    PageDown: { row: from.row + page },
    Home: mod ? { row: 0, column: 0 } : { column: 0 },
    End: mod ? last : { column: last.column },
  };
  if (!moves[key]) return undefined;
  const { row, column } = { ...from, ...moves[key] };
  return { row: Math.max(-1, Math.min(last.row, row)), column: Math.max(0, Math.min(last.column, column)) };
}
