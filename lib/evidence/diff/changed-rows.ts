import type { Row, Value } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import { typedLiteral } from '../../expression/literals';
import { isNested } from '../../expression/types';
import { advice, nearest } from '../../project/nearest';
import type { PageRequest } from '../../run/result';
import { allOf, anyOf } from '../../sql/clauses';
import { item } from '../../sql/tables';
import { readPage } from '../../trace/view';
import { SIDES } from './compare';
import { pairsView, valueOf, type Change, type Diff } from './rows';

export interface ChangedRow {
  /** Names the pair to `explainCell`. */
  id: number;
  change: Change;
  key: Row;
  /** Null in the run that lacks the row. */
  before: Row | null;
  after: Row | null;
  /** Of a changed row, the columns that differ. */
  changed: string[];
}

/** The pairs that differ, or those that meet a condition of `pairsWhere`. */
export async function changedRows(
  diff: Diff,
  page: PageRequest,
  condition?: string,
): Promise<{ total: number; rows: ChangedRow[] }> {
  const { total, rows } = await readPage(pairsView(diff, condition), page);
  const changed = rows.map(({ id, values: [kind, ...cells] }): ChangedRow => {
    const change = kind as Change;
    const entries = (part: number) =>
      diff.columns.map(({ name }, at): [string, Value] => [name, cells[3 * at + part] ?? null]);
    return {
      id,
      change,
      key: Object.fromEntries(entries(change === 'removed' ? 0 : 1).slice(0, diff.key.length)),
      before: change === 'added' ? null : Object.fromEntries(entries(0)),
      after: change === 'removed' ? null : Object.fromEntries(entries(1)),
      changed: change === 'changed' ? entries(2).flatMap(([name, differs]) => (differs ? [name] : [])) : [],
    };
  });
  return { total, rows: changed };
}

export function columnIndex({ columns }: Diff, name: string): number {
  const names = columns.map((each) => each.name);
  if (names.includes(name)) return names.indexOf(name);
  throw new Refusal(
    'UNKNOWN_COLUMN',
    `"${name}" is not a column that is compared.${advice(nearest(name, names), names)}`,
  );
}

/** The pairs of which either row has these values. */
export function pairsWhere(diff: Diff, values: [column: string, text: string | null][]): string {
  const of = (side: 0 | 1): string[] =>
    values.map(([name, text]) => {
      const value = valueOf(side, columnIndex(diff, name));
      const { plan, engine } = diff.runs[side];
      const { type } = item(
        plan.columns.filter((each) => each.name === name),
        0,
      );
      if (text === null) return `${value} IS NULL`;
      const literal = isNested(type) ? undefined : typedLiteral(text, type);
      return literal?.kind === 'literal' && literal.text !== null
        ? `${value} = ${engine.dialect.literal(literal.text, type)}`
        : 'FALSE';
    });
  return anyOf(SIDES.map((side) => `(${allOf([`id${side} IS NOT NULL`, ...of(side)])})`));
}
