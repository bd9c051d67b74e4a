/** Lineage is ids. For those who query a run folder themselves, its tables also have the keys that the ids stand for. */
import type { Op } from '../../compiler/plan';
import { idsOf } from '../../compiler/slots';
import { INTEGER, STRING } from '../../expression/types';
import { column } from '../../sql/clauses';
import { linkOf } from '../../sql/ends';
import { nullOf, textOf } from '../../sql/expression';
import { chainOf, type Pass } from '../../sql/pass';
import { attributeColumn, keyText } from '../../sql/records';
import { distinctNames } from '../../sql/structs';
import { item, rowsTable, stageAt, type SqlContext } from '../../sql/tables';

/** The key of the record that a pass's row `r` has in a slot, and the joins that find it. Null if a group lies between. */
export function keyOf(context: SqlContext, pass: Pass, slot: number, alias: string): { joins: string; sql: string } {
  const record = context.plan.records.find(({ id }) => id === slot);
  let [at, row, joins] = [pass, 'r', ''];
  while (record && !idsOf(chainOf(context, at)).includes(slot)) {
    const stage = at.children ? at.stage : at.stage - 1;
    if (stage < 0 || (!at.children && stageAt(context, stage).boundary?.kind === 'group')) break;
    joins += ` LEFT JOIN ${rowsTable(context, stage)} ${alias}${stage} ON ${alias}${stage}.rowid = ${row}.${column(chainOf(context, at).id)}`;
    [at, row] = [{ stage }, `${alias}${stage}`];
  }
  if (!record || !idsOf(chainOf(context, at)).includes(slot))
    return { joins: '', sql: nullOf(context.dialect, STRING) };
  if (context.keyed && record === context.plan.records[0]) {
    const { entity } = item(context.plan.inputs, 0);
    return {
      joins,
      sql: keyText(
        context.dialect,
        entity,
        `${row}.${column(slot)}`,
        (index) => `${row}.${column(item(record.attributes, index))}`,
      ),
    };
  }
  return {
    joins: `${joins} LEFT JOIN ${item(context.inputs, record.input).table} ${alias} ON ${alias}.rowid = ${row}.${column(slot)}`,
    sql: `${alias}.key`,
  };
}

/** A row for each parent and each child that a 1:N hop or an EXPLODE gave it. */
export function parentsAndChildren(context: SqlContext, pass: Pass, op: Op): { items: string[]; joins: string } {
  const parent = keyOf(context, pass, op.kind === 'hop' ? op.from : item(context.plan.records, 0).id, 'p');
  const child =
    op.kind === 'explode'
      ? { joins: '', sql: `'#' || ${textOf(context.dialect, { sql: `r.${column(op.position)}`, type: INTEGER })}` }
      : keyOf(context, pass, op.kind === 'hop' ? op.record.id : -1, 'c');
  return { items: [`${parent.sql} AS parent_key`, `${child.sql} AS child_key`], joins: parent.joins + child.joins };
}

/** The key of the group that a stage's row `r` is in. The records that it is made from are far fewer to join than the groups. */
export function groupKeyOf(context: SqlContext, stage: number): { items: string[]; joins: string } {
  const { dialect, plan, inputs } = context;
  const { boundary } = stageAt(context, stage);
  const fields = boundary?.kind === 'group' ? boundary.fields.filter(({ key }) => key) : [];
  if (fields.length === 0) return { items: [], joins: '' };
  const records = plan.records.filter(({ id }) => fields.some(({ record }) => record === id));
  const direct = inputs.every(({ hasValues }) => hasValues !== false);
  const value = ({ slot, from, record }: (typeof fields)[number]): string => {
    const owner = records.find(({ id }) => id === record);
    return !direct
      ? `g.${column(slot)}`
      : owner
        ? attributeColumn(owner.attributes.indexOf(from), `k${owner.id}`)
        : `r.${column(from)}`;
  };
  const names = distinctNames(fields.map(({ slot }) => item(plan.slots, slot).label));
  const joins = records.map(
    ({ id, input }) => ` LEFT JOIN ${item(inputs, input).table} k${id} ON k${id}.rowid = r.${column(id)}`,
  );
  return {
    items: [`${dialect.struct(fields.map((field, index) => [item(names, index), value(field)]))} AS group_key`],
    joins: direct ? joins.join('') : linkOf(context, stage).join.replace(' JOIN', ' LEFT JOIN'),
  };
}
