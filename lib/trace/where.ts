import { Refusal } from '../engine/refusal';
import { typedLiteral } from '../expression/literals';
import { formatType, isNested } from '../expression/types';
import { advice, nearest } from '../project/nearest';
import { contextOf } from '../run/context';
import type { Run } from '../run/result';
import { column } from '../sql/clauses';
import { outputRows } from '../sql/stages';

/** The output rows whose columns have these values, as a query of their ids for a trace. A value is in its standard form, or null. */
export function rowsWhere(run: Run, values: [column: string, text: string | null][]): { query: string } {
  const { columns } = run.plan;
  const conditions = values.map(([name, text]) => {
    const names = columns.map((each) => each.name);
    const found = columns.find((each) => each.name === name);
    if (!found)
      throw new Refusal('UNKNOWN_COLUMN', `The output has no column "${name}".${advice(nearest(name, names), names)}`);
    if (text === null) return ` AND ${column(found.slot)} IS NULL`;
    const value = isNested(found.type) ? undefined : typedLiteral(text, found.type);
    if (value?.kind !== 'literal' || value.text === null)
      throw new Refusal(
        'INVALID_VALUE',
        `"${text}" is no value of ${name}, which is of type ${formatType(found.type)}.`,
      );
    return ` AND ${column(found.slot)} = ${run.engine.dialect.literal(value.text, found.type)}`;
  });
  return { query: `SELECT rowid FROM ${outputRows(contextOf(run))}${conditions.join('')}` };
}
