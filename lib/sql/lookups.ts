/**
 * A lookup is *sure* if the inputs show that every record finds exactly one valid target. It then needs no way out for a
 * row, and can be an inner join, which DuckDB does several times as fast as an outer one when the keys are small integers.
 */
import type { Hop, PlanRecord } from '../compiler/plan';
import { inputsOfOp } from '../compiler/slots';
import { allOf, column, columns } from './clauses';
import { emit } from './expression';
import type { Ahead } from './hop';
import { Pipeline } from './pipeline';
import { attributeColumn, identityOf } from './records';
import type { Router } from './route';
import { hopsOf, item, type SqlContext } from './tables';

type Inputs = Pick<SqlContext, 'plan' | 'inputs'>;

/** A lookup of a key that is all attributes of one record, its `holder`. */
export interface Lookup {
  hop: Hop;
  holder: PlanRecord;
}

/** The lookups that the data could show to be sure, each after any that leads to its holder. */
export function keyLookups({ plan, inputs }: Inputs): Lookup[] {
  return hopsOf(plan).flatMap((hop) => {
    const { record, keys, cardinality, time, mayShare } = hop;
    const identity = identityOf(item(plan.inputs, record.input).entity);
    const onKey = identity.length > 0 && identity.every((index) => keys.some(({ attribute }) => attribute === index));
    if (cardinality === '1:N' || time || mayShare || !onKey || item(inputs, record.input).invalid !== 0) return [];
    const holder = plan.records.find(({ attributes }) => keys.every(({ slot }) => attributes.includes(slot)));
    return holder ? [{ hop, holder }] : [];
  });
}

/** How many of the holder's records, as `n`, find their target. */
export function foundQuery({ inputs }: Inputs, { hop, holder }: Lookup): string {
  const on = hop.keys.map(
    ({ slot, attribute }) =>
      `${attributeColumn(holder.attributes.indexOf(slot), 'h')} = ${attributeColumn(attribute, 't')}`,
  );
  return `SELECT count(*) AS n FROM ${item(inputs, holder.input).table} h JOIN ${item(inputs, hop.record.input).table} t ON ${allOf(on)}`;
}

/** Joins a sure lookup's target. A filter that reads only the target is judged once for each of those, not for each row. */
export function writeSureLookup(router: Router, hop: Hop, { used, ops }: Ahead): void {
  const { context, pipeline } = router;
  const { id, attributes, input } = hop.record;
  const keys = hop.keys.map(({ attribute }) => item(attributes, attribute));
  const slots = attributes.filter((slot) => used.has(slot) || keys.includes(slot));
  const values = slots.map((slot) => `${attributeColumn(attributes.indexOf(slot))} AS ${column(slot)}`);
  const targets = new Pipeline(`SELECT rowid AS id, ${values.join(', ')} FROM ${item(context.inputs, input).table}`);
  const verdicts = ops.flatMap((op) => {
    if (op.kind !== 'filter' || !inputsOfOp(op).every((slot) => attributes.includes(slot))) return [];
    const { sql, faults } = emit({ dialect: context.dialect, pipeline: targets }, op.condition);
    if (faults.length > 0) return [];
    const name = targets.define(pipeline.fresh('kept'), sql);
    router.judged.set(op.point, name);
    return [name];
  });
  const alias = pipeline.fresh('j');
  const on = hop.keys.map(({ slot }, index) => `s.${column(slot)} = ${alias}.${column(item(keys, index))}`);
  const names = [...columns(slots), ...verdicts];
  pipeline.extend(
    // A row that has left the chain is joined too, but reaches no record.
    [`${router.whileAlive(`${alias}.id`)} AS ${column(id)}`, ...names.map((name) => `${alias}.${name}`)],
    `JOIN (${targets.select(['id', ...names])}) ${alias} ON ${allOf(on)}`,
  );
}
