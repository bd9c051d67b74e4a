/** What `lib/run/run.ts` has an engine do, as steps. A job cannot look before it acts, so it takes no short cut. */
import { EPOCH_PARAMETER } from '../../compiler/epoch';
import type { Entity } from '../../compiler/model';
import { multiplies } from '../../compiler/slots';
import { where } from '../../sql/clauses';
import type { Dialect } from '../../sql/dialect';
import { errorStatements } from '../../sql/errors';
import { chainOf, fanOutQuery, sourceScope, type Pass } from '../../sql/pass';
import { attributeColumn, checkedView, faultsQuery, identityOf, twinsQuery } from '../../sql/records';
import { refusing, running, type Step } from '../../sql/spark/script';
import { tasksOf } from '../../sql/stages';
import { item, type SqlContext } from '../../sql/tables';

/** Makes the checked view of a loaded table. */
export function checkingSteps(
  dialect: Dialect,
  entity: Entity,
  table: string,
  view: string,
  produced: boolean,
): Step[] {
  const twins = identityOf(entity).length > 0 ? `${view}_twins` : undefined;
  const faults = `${view}_faults`;
  return [
    { say: `Checking ${entity.name}` },
    ...running([
      ...(twins ? dialect.materialize(twins, twinsQuery(entity, table)) : []),
      ...dialect.materialize(faults, faultsQuery(dialect, entity, table, twins)),
      ...checkedView(dialect, entity, { view, table, faults, produced, unread: true, repeated: true }),
    ]),
  ];
}

function snapshotGuard(context: SqlContext): Step[] {
  const { plan, dialect, epoch = EPOCH_PARAMETER } = context;
  if (!plan.needsOneSnapshot) return [];
  const { name, epochField = -1 } = item(plan.inputs, 0).entity;
  const message = dialect.string(`The epoch ${epoch} holds several snapshots of ${name}. Run ${plan.mapping} for one.`);
  const refusal = refusing([`count(DISTINCT ${attributeColumn(epochField)}) > 1`, 'SEVERAL_SNAPSHOTS', message]);
  return [{ bind: `SELECT ${refusal} FROM ${item(context.inputs, 0).table}${where(sourceScope(context).condition)}` }];
}

function rowGuards(context: SqlContext, pass: Pass): Step[] {
  const { plan, dialect } = context;
  const { max_rows: most } = plan.execution;
  return chainOf(context, pass).ops.flatMap((op, index) => {
    if (!multiplies(op)) return [];
    const { name } = item(plan.steps, item(plan.points, op.point).step);
    const message = dialect.string(`The step "${name}" would make more rows than the max_rows of ${most}.`);
    return [
      { bind: `SELECT ${refusing([`n > ${most}`, 'MAX_ROWS', message])} FROM (${fanOutQuery(context, pass, index)})` },
    ];
  });
}

/** Makes a run's tables from its checked inputs. */
export function mappingSteps(context: SqlContext, run: { id: string; startedAt: string }): Step[] {
  const { plan } = context;
  return [
    ...snapshotGuard(context),
    ...tasksOf(context).flatMap(({ title, pass, statements }) => [
      { say: `${plan.mapping}: ${title}` },
      ...(pass ? rowGuards(context, pass) : []),
      ...running(statements),
    ]),
    { say: `${plan.mapping}: Proving the ledger` },
    ...running(errorStatements(context, run)),
  ];
}
