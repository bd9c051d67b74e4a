/** Lays the values that were computed again beside those that the run gave. */
import type { Value } from '../engine/engine';
import { decimal, digitsOf, isNumeric, MAX_PRECISION, type Type } from '../expression/types';
import { contextOf } from '../run/context';
import { column } from '../sql/clauses';
import { replayQuery } from '../sql/replay';
import { lastStage, rowsTable, typeOf } from '../sql/tables';
import { namedValue } from './view';
import type { Visited } from './walk';

export interface Recomputed {
  /** Whether every traced cell is what its sources give. */
  matches: boolean;
  /** The first MOST_CELLS rows' cells. */
  cells: { row: number; column: string; stored: Value; recomputed: Value }[];
  /** The sum over all the rows, if just one column of the output is traced and that can be added up. */
  total?: { stored: Value; recomputed: Value };
}

export type Field = { name: string; slot: number; noTotal?: boolean };

const MOST_CELLS = 100;

/** Sums of Doubles may differ in their last digits between engines, and between a window and its frame. */
const agree = (a: string, b: string, type: Type): string =>
  `(${a} IS NOT DISTINCT FROM ${b}${type.kind === 'Double' ? ` OR COALESCE(abs(${a} / 2 - ${b} / 2) <= 1e-9 * GREATEST(abs(${a}), abs(${b})), FALSE)` : ''})`;

export async function compare(
  start: Visited,
  fields: Field[],
  recomputed: string,
  isOutput: boolean,
): Promise<Recomputed> {
  const { run, pass, rows, slots } = start;
  const { engine } = run;
  const stored = isOutput
    ? `SELECT r.rowid AS row_id, r.* FROM ${rowsTable(run, lastStage(run))} r WHERE r.rowid IN (SELECT row_id FROM ${rows})`
    : replayQuery(contextOf(run), pass, rows, slots);
  const from = `(${stored}) s LEFT JOIN ${recomputed} n ON n.row_id = s.row_id`;
  const typed = (sql: string, type: Type): string => `TRY_CAST(${sql} AS ${engine.dialect.type(type)})`;
  const pairs = fields.map(({ name, slot }) => ({
    name,
    type: typeOf(run, slot),
    sides: [`s.${column(slot)}`, `n.${column(slot)}`] as const,
  }));
  const items = pairs.flatMap(({ type, sides }, index) =>
    sides.map((sql, side) => `${typed(sql, type)} AS c${index}_${side}`),
  );
  const first = await engine.query(
    `SELECT s.row_id, ${items.join(', ')} FROM ${from} ORDER BY s.row_id LIMIT ${MOST_CELLS}`,
  );
  const cells = first.flatMap((row) =>
    pairs.map(({ name, type }, index) => ({
      row: Number(row.row_id),
      column: name,
      stored: namedValue(row[`c${index}_0`] ?? null, type),
      recomputed: namedValue(row[`c${index}_1`] ?? null, type),
    })),
  );
  const addsUp = isOutput && fields.length === 1 && !fields[0]?.noTotal;
  const summed = addsUp ? pairs.filter(({ type }) => isNumeric(type)) : [];
  const sums = summed.flatMap(({ type, sides }) => {
    const wide = type.kind === 'Decimal' ? decimal(MAX_PRECISION, digitsOf(type).scale) : type;
    return sides.map(
      (sql, side) =>
        `${typed(engine.dialect.aggregate({ kind: 'SUM', value: { sql, type }, over: '' }), wide)} AS sum${side}`,
    );
  });
  const same = pairs.map(({ type, sides }) => agree(...sides, type)).join(' AND ');
  const [all] = await engine.query(
    `SELECT ${[`count(CASE WHEN NOT (${same}) THEN 1 END) AS wrong`, ...sums].join(', ')} FROM ${from}`,
  );
  return {
    matches: all?.wrong === 0,
    cells,
    total: summed.length > 0 ? { stored: all?.sum0 ?? null, recomputed: all?.sum1 ?? null } : undefined,
  };
}
