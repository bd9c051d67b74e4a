import type { Plan } from '../../compiler/plan';
import { readableSql } from '../../run/explain';
import { epochFor } from '../../run/guards';
import { estimatePlan } from '../../run/sizes';
import { duckdb } from '../../sql/duckdb/dialect';
import type { EngineContext } from './context';

export type DialectName = 'duckdb' | 'spark';

const epochOf = (plan: Plan, given?: string) => (plan.needsEpoch && !given ? undefined : epochFor(plan, given));

export function estimateRows({ engine, loader, signal }: EngineContext, plan: Plan, epoch?: string) {
  return estimatePlan(plan, { engine, loader, signal, epoch: epochOf(plan, epoch) });
}

export async function sqlText(_: EngineContext, plan: Plan, dialect: DialectName, epoch?: string): Promise<string> {
  const { sparkDialect } = await import('../../sql/spark/dialect');
  return readableSql(plan, dialect === 'spark' ? sparkDialect('scratch') : duckdb, epochOf(plan, epoch));
}
