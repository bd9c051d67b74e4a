/** What a run is refused for, before it computes anything that it should not. */
import type { Compilation } from '../compiler/compilation';
import { EPOCH_PARAMETER, epochProblem, parseEpoch } from '../compiler/epoch';
import type { Plan } from '../compiler/plan';
import { multiplies } from '../compiler/slots';
import type { Engine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import { positionAt } from '../project/diagnostic';
import { advice, nearest } from '../project/nearest';
import { where } from '../sql/clauses';
import { chainOf, fanOutQuery, incomingIds, sourceScope, type Pass } from '../sql/pass';
import { attributeColumn } from '../sql/records';
import { hopsOf, item, rowsTable, type SqlContext } from '../sql/tables';
import { countRows, numberFrom } from './context';
import type { RunInput } from './result';

/** A mapping's plan, or a refusal that says why it has none. */
export function planOf({ mappings, project }: Compilation, name: string): Plan {
  const mapping = mappings.get(name);
  const describe = (found: Compilation['diagnostics']): string =>
    found
      .slice(0, 20)
      .map(({ code, message, span }) => {
        const { line, column } = positionAt(project.files[span.file] ?? '', span.start);
        return `\n  ${span.file}:${line}:${column} ${code} ${message}`;
      })
      .join('');
  if (!mapping) {
    const unread =
      project.diagnostics.length > 0
        ? ` It may be in text that could not be read:${describe(project.diagnostics)}`
        : '';
    throw new Refusal(
      'UNKNOWN_MAPPING',
      `There is no mapping "${name}".${advice(nearest(name, mappings.keys()), mappings.keys())}${unread}`,
    );
  }
  if (mapping.plan) return mapping.plan;
  throw new Refusal(
    mapping.blockers[0]?.code ?? 'INVALID_CONFIG',
    `The mapping ${name} does not compile:${describe(mapping.blockers)}`,
  );
}

/** What to run: a mapping of a compilation, or the plan that one already gave. */
export type Subject = { compilation: Compilation; mapping: string } | { plan: Plan };

export const planFor = (subject: Subject): Plan =>
  'plan' in subject ? subject.plan : planOf(subject.compilation, subject.mapping);

/** The epoch that a plan reads: its own, or the run's. It must be an epoch of every field that it selects by. */
export function epochFor(plan: Plan, given: string | undefined): string | undefined {
  if (plan.needsEpoch && !given)
    throw new Refusal(
      'EPOCH_REQUIRED',
      `The mapping ${plan.mapping} reads one epoch. Say which, as in --epoch 2024-12-15.`,
    );
  const epoch = plan.epoch?.replaceAll(EPOCH_PARAMETER, () => given ?? '') ?? given;
  const timed = hopsOf(plan).filter(
    ({ time }) => time?.mode === 'SAME_EPOCH' || (time?.mode === 'AS_OF' && time.at === undefined),
  );
  for (const input of [...(plan.epoch === undefined ? [] : [0]), ...timed.map(({ record }) => record.input)]) {
    const { name, attributes, epochField = -1 } = item(plan.inputs, input).entity;
    const field = attributes[epochField];
    if (field && epoch !== undefined && !parseEpoch(epoch, field.type))
      throw new Refusal('INVALID_EPOCH', epochProblem(epoch, `${name}.${field.name}`, field.type));
  }
  return epoch;
}

export async function guardSnapshots(engine: Engine, context: SqlContext): Promise<void> {
  const { plan, epoch } = context;
  if (!plan.needsOneSnapshot) return;
  const { name, epochField = -1 } = item(plan.inputs, 0).entity;
  const query = `SELECT count(DISTINCT ${attributeColumn(epochField)}) AS n FROM ${item(context.inputs, 0).table}${where(sourceScope(context).condition)}`;
  const snapshots = await numberFrom(engine, query);
  if (snapshots <= 1) return;
  throw new Refusal(
    'SEVERAL_SNAPSHOTS',
    `The epoch ${epoch} holds ${snapshots} snapshots of ${name}, and ${plan.mapping} would count a record once in each. Run it for one snapshot.`,
  );
}

/** Refuses a pass whose joins would make more than `max_rows`. The rows are counted only if no bound rules that out. */
export async function guardRows(engine: Engine, context: SqlContext, inputs: RunInput[], pass: Pass): Promise<void> {
  const { plan } = context;
  const { ops } = chainOf(context, pass);
  if (!ops.some(multiplies)) return;
  const { max_rows: most } = plan.execution;
  let bound = await countRows(
    engine,
    pass.children ? `${rowsTable(context, pass.stage)} WHERE fate = 0` : `(${incomingIds(context, pass.stage)}) i`,
  );
  for (const [index, op] of ops.entries()) {
    if (!multiplies(op)) continue;
    const targets = op.kind === 'hop' ? item(inputs, op.record.input).records : Infinity;
    bound = op.kind === 'hop' && op.keyIsUnique ? bound + targets : bound * Math.max(targets, 1);
    if (!(bound <= most)) bound = await numberFrom(engine, fanOutQuery(context, pass, index));
    if (bound <= most) continue;
    const { name } = item(plan.steps, item(plan.points, op.point).step);
    throw new Refusal(
      'MAX_ROWS',
      `The step "${name}" would make ${bound.toLocaleString('en')} rows, which is over the max_rows of ${most.toLocaleString('en')}. Filter before it, FOLD instead, or raise max_rows.`,
    );
  }
}
