import { errorsQuery, failedRecordsQuery, failuresQuery, noErrorsQuery, type Failed } from '../sql/errors';
import { sievedShareQuery } from '../sql/pass';
import { dropsOf, sieveLength } from '../sql/layout';
import { tasksOf } from '../sql/stages';
import { errorsTable, type SqlContext } from '../sql/tables';
import type { Engine } from '../engine/engine';
import type { Progress } from '../sources/source';
import { audit, failedIn, readFates, type Audit } from './audit';
import { contextOf, execute, numberFrom } from './context';
import { guardRows, guardSnapshots } from './guards';
import type { Run } from './result';

type Started = Pick<Run, 'id' | 'engine' | 'plan' | 'epoch' | 'inputs' | 'prefix' | 'startedAt' | 'keyed'>;

interface Watcher {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

const MANY_RECORDS = 100_000;

/** A sieve reads the source once more, which pays when it spares about a third of the rows. */
const WORTH_SIEVING = 0.3;

async function chooseLayout(engine: Engine, context: SqlContext): Promise<SqlContext['layout']> {
  if (!context.dialect.bitmaps) return undefined;
  return {
    sieve:
      !context.keyed &&
      sieveLength(context.plan) > 0 &&
      (await numberFrom(engine, sievedShareQuery(context))) > WORTH_SIEVING,
  };
}

/** Failures are few. As a table of their own, the engine knows that, and joins them the cheap way round. */
function errorStatements(context: SqlContext, run: Started, failed: Failed): string[] {
  const { dialect } = context;
  if (failed.fates.length === 0) return dialect.materialize(errorsTable(context), noErrorsQuery(context));
  const [failures, records] = [`${run.prefix}failures`, `${run.prefix}failed`];
  const errors = (from: string): string[] => dialect.materialize(errorsTable(context), errorsQuery(context, run, from));
  const query = failuresQuery(context, failed);
  if (!context.layout) return errors(`(${failedRecordsQuery(context, `(${query})`)})`);
  return [
    ...dialect.materialize(failures, query),
    ...dialect.materialize(records, failedRecordsQuery(context, failures)),
    ...errors(records),
    ...[failures, records].map((table) => dialect.drop(table, 'table')),
  ];
}

async function makeTables(run: Started, context: SqlContext, { signal, onProgress }: Watcher): Promise<Audit> {
  const { engine, plan, inputs } = run;
  const tasks = tasksOf(context);
  const announce = (label: string, done: number): void => {
    onProgress?.({ label: `${plan.mapping}: ${label}`, fraction: done / (tasks.length + 1) });
    signal?.throwIfAborted();
  };
  for (const [index, { title, pass, statements }] of tasks.entries()) {
    announce(title, index);
    if (pass) await guardRows(engine, context, inputs, pass);
    await execute(engine, statements);
  }
  announce('Proving the ledger', tasks.length);
  const fates = await readFates(engine, context);
  await execute(engine, errorStatements(context, run, failedIn(fates)));
  return audit(engine, context, inputs, { fates });
}

/** Makes a run's tables from its checked inputs, and audits them. What drops the tables is added to `cleanup`. */
export async function compute(run: Started, cleanup: string[], watcher: Watcher): Promise<Audit> {
  const { engine, inputs } = run;
  await guardSnapshots(engine, contextOf(run));
  const context = { ...contextOf(run), layout: await chooseLayout(engine, contextOf(run)) };
  cleanup.push(...dropsOf(context));
  const settings = inputs.some(({ records }) => records >= MANY_RECORDS) ? engine.dialect.forManyRecords : undefined;
  if (!settings) return makeTables(run, context, watcher);
  await engine.query(settings.set);
  try {
    return await makeTables(run, context, watcher);
  } finally {
    await engine.query(settings.reset);
  }
}
