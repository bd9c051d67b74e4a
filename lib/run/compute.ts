import { errorStatements } from '../sql/errors';
import { dropsOf } from '../sql/layout';
import { tasksOf } from '../sql/stages';
import type { SqlContext } from '../sql/tables';
import type { Progress } from '../sources/source';
import { audit, failedIn, readFates, type Audit } from './audit';
import { contextOf, execute } from './context';
import { guardRows, guardSnapshots } from './guards';
import { chooseLayout, type LayoutOptions } from './layout';
import type { Run } from './result';

type Started = Pick<Run, 'id' | 'engine' | 'plan' | 'epoch' | 'inputs' | 'prefix' | 'startedAt' | 'keyed'>;

interface Watcher {
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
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
export async function compute(run: Started, cleanup: string[], options: Watcher & LayoutOptions): Promise<Audit> {
  const { engine, inputs } = run;
  await guardSnapshots(engine, contextOf(run));
  const context = { ...contextOf(run), layout: await chooseLayout(run, options) };
  cleanup.push(...dropsOf(context));
  const settings = engine.dialect.settingsFor?.(Math.max(...inputs.map(({ records }) => records)));
  if (!settings) return makeTables(run, context, options);
  await engine.query(settings.set);
  try {
    return await makeTables(run, context, options);
  } finally {
    await engine.query(settings.reset);
  }
}
