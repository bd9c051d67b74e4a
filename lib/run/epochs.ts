import { EPOCH_PARAMETER } from '../compiler/epoch';
import type { Entity } from '../compiler/model';
import type { Plan } from '../compiler/plan';
import { DATE } from '../expression/types';
import { attributeColumn } from '../sql/records';
import { item } from '../sql/tables';
import { planFor, type Subject } from './guards';
import type { RunOptions } from './run';

export const MOST_EPOCHS = 5000;

/** The entity whose epoch field a run's epoch selects by: the source, one upstream of it, or one that is traversed. */
export function epochEntity(plan: Plan): Entity | undefined {
  for (const { entity, upstream } of plan.inputs) {
    const timed = entity.epochField !== undefined || entity.binding?.physical.location.includes(EPOCH_PARAMETER);
    const found = timed ? entity : upstream.map(epochEntity).find(Boolean);
    if (found) return found;
  }
  return undefined;
}

/** The epochs that a mapping's data has, oldest first: days, or the values of another type of field. At most the last MOST_EPOCHS. */
export async function listEpochs(request: RunOptions & Subject): Promise<{ epoch: string; records: number }[]> {
  const { engine, loader, bindings = {}, signal, onProgress } = request;
  const entity = epochEntity(planFor(request));
  const binding = entity && (Object.hasOwn(bindings, entity.name) ? bindings[entity.name] : entity.binding);
  if (!binding || entity.epochField === undefined) return [];
  const { table } = await loader.load({ entity, binding, signal, onProgress });
  const { type } = item(entity.attributes, entity.epochField);
  const field = attributeColumn(entity.epochField);
  const value = type.kind === 'Timestamp' ? `CAST(${field} AS DATE)` : field;
  const counted = `SELECT ${value} AS moment, count(*) AS n FROM ${table} WHERE ${field} IS NOT NULL GROUP BY ${value}`;
  const text = engine.dialect.format('moment', type.kind === 'Timestamp' ? DATE : type);
  const rows = await engine.query(
    `SELECT ${text} AS epoch, n FROM (${counted}) e ORDER BY moment DESC LIMIT ${MOST_EPOCHS}`,
  );
  return rows.reverse().map((row) => ({ epoch: String(row.epoch), records: Number(row.n) }));
}
