import type { Plan } from '../compiler/plan';
import type { Dialect } from '../sql/dialect';
import { outputOrder, outputRows, outputValues, tasksOf } from '../sql/stages';
import { clause } from '../sql/clauses';
import { item, type SqlContext } from '../sql/tables';
import { sqlOf } from '../sql/statement';

/** Any one day: the SQL of a plan that has no epoch yet is shown for this one. */
const SOME_DAY = '2000-01-01';

/** A plan's SQL for people to read, with what each numbered column is. Its inputs are named after their entities. */
export function readableSql(plan: Plan, dialect: Dialect, epoch?: string): string {
  const typeOfEpoch = plan.inputs.flatMap(
    ({ entity }) => entity.attributes[entity.epochField ?? -1]?.type.kind ?? [],
  )[0];
  const inputs = plan.inputs.map(({ entity }) => ({ table: dialect.identifier(entity.name) }));
  const context: SqlContext = {
    dialect,
    plan,
    prefix: '',
    brief: true,
    inputs,
    epoch: epoch ?? (typeOfEpoch === 'Date' || typeOfEpoch === 'Timestamp' ? SOME_DAY : '0'),
  };
  const comment = (text: string): string => `-- ${text.replace(/[\p{Cc}\\\u2028\u2029]/gu, ' ')}`;
  const values = outputValues(context).map(
    (sql, index) => `${sql} AS ${dialect.identifier(item(plan.columns, index).name)}`,
  );
  const parts = [
    ...tasksOf(context).map(
      ({ title, statements }) => `${comment(title)}\n${statements.map((each) => `${sqlOf(each)};`).join('\n')}`,
    ),
    `${comment('The output')}\nSELECT ${values.join(',\n  ')}\nFROM ${outputRows(context)}${clause('ORDER BY', outputOrder(context))};`,
  ];
  // Each slot is shown under its own name, with its number after it to keep the names apart.
  const label = (slot: number): string => {
    const words =
      plan.slots[slot]?.label
        .replace(/[^A-Za-z0-9]+/g, '_')
        .replace(/^[_\d]+|_$/g, '')
        .slice(0, 30)
        .toLowerCase() || 'v';
    return `${words}${plan.records.some(({ id }) => id === slot) ? '_record' : ''}_${slot}`;
  };
  const named = (sql: string): string =>
    sql.replace(/--.*|'(?:[^'\\]|\\.)*'|"[^"]*"|`[^`]*`|\bv(\d+)\b/g, (text, slot?: string) =>
      slot === undefined ? text : label(Number(slot)),
    );
  const legend = plan.inputs.map(({ entity }) =>
    comment(`${entity.name}: ${entity.attributes.map(({ name }, index) => `a${index} ${name}`).join(', ')}`),
  );
  const notes = [
    comment('Each input has a rowid, its attributes by position, and "bad" where a record breaks its rules.'),
    ...legend,
    comment('A run also keeps the values of each row that fails, for its error record. That is left out here.'),
    comment(
      "A row's fate is 0 while it is in the chain. Otherwise its hundreds say where it left, and the rest why: 0 is filtered.",
    ),
    ...(epoch === undefined && plan.needsEpoch
      ? [comment(`No epoch was given, so it is shown for ${context.epoch}.`)]
      : []),
  ];
  return [notes.join('\n'), ...parts.map(named)].join('\n\n');
}
