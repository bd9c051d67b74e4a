import type { Plan } from '../compiler/plan';
import { where } from '../sql/clauses';
import { inEpoch } from '../sql/records';
import { item } from '../sql/tables';
import { countRows } from './context';
import { estimateRows } from './estimate';
import { epochFor } from './guards';
import { requestFor, type RunOptions } from './run';

/** About how many rows each step of a plan gives. It reads the inputs, and runs nothing. Without an epoch, it takes all records. */
export async function estimatePlan(plan: Plan, options: RunOptions): Promise<number[]> {
  const { engine, loader } = options;
  const epoch = plan.needsEpoch && !options.epoch ? undefined : epochFor(plan, options.epoch);
  const records: number[] = [];
  let source: number | undefined;
  for (const [index, input] of plan.inputs.entries()) {
    const request = requestFor(plan, index, input, { ...options, epoch });
    const loaded = request && (await loader.load(request));
    let count = loaded?.records ?? 0;
    for (const upstream of loaded ? [] : input.upstream)
      count += (await estimatePlan(upstream, { ...options, epoch })).at(-1) ?? 0;
    records.push(count);
    const { condition } = inEpoch(
      engine.dialect,
      input.entity,
      index === 0 && plan.epoch !== undefined ? epoch : undefined,
    );
    if (loaded && condition) source = await countRows(engine, loaded.table + where(condition));
  }
  return estimateRows(plan, records, source ?? item(records, 0));
}
