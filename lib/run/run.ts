import type { Plan, PlanInput } from '../compiler/plan';
import { keepingKeys } from '../compiler/slots';
import type { Engine } from '../engine/engine';
import { Refusal } from '../engine/refusal';
import type { BindingDocument } from '../project/schema/binding';
import type { LoadRequest, Progress, SourceLoader } from '../sources/source';
import { producedQuery } from '../sql/stages';
import { hopsOf } from '../sql/tables';
import { compute } from './compute';
import { contextOf, countRows, execute, freshName } from './context';
import { epochFor, planFor, type Subject } from './guards';
import { checkRecords, checkRecordsOnce } from './inputs';
import type { LayoutOptions } from './layout';
import { ledgerOf } from './ledger';
import type { Run, RunInput } from './result';
import { statusOf } from './status';

export interface RunOptions extends LayoutOptions {
  engine: Engine;
  loader: SourceLoader;
  epoch?: string;
  /** Bindings to use in place of the project's, by entity. */
  bindings?: Record<string, BindingDocument>;
  /** For a preview: read about this many of the source's records. */
  sample?: number;
  /** The run's lineage will be written with each record's key. Carrying the keys along is cheaper than joining them back. */
  keyed?: boolean;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
}

interface Session extends RunOptions {
  /** The runs so far, so that a mapping that feeds two others runs once. */
  runs: Map<string, Run>;
  /** What drops each table that has been made. */
  cleanup: string[];
}

const cleanups = new WeakMap<Run, string[]>();

function newRunId(now: Date): string {
  const random = [...crypto.getRandomValues(new Uint8Array(4))]
    .map((byte) => byte.toString(16).padStart(2, '0'))
    .join('');
  return `${now.toISOString().replace(/[-:]|\.\d+/g, '')}-${random}`;
}

/** What to load for one of a plan's inputs. Undefined if it is the output of other mappings. */
export function requestFor(
  plan: Plan,
  index: number,
  { entity, version }: PlanInput,
  options: Omit<RunOptions, 'engine' | 'loader'>,
): LoadRequest | undefined {
  const { epoch, bindings = {}, signal, onProgress } = options;
  const binding = Object.hasOwn(bindings, entity.name) ? bindings[entity.name] : entity.binding;
  if (!binding) return undefined;
  const hops = hopsOf(plan).filter(({ record }) => record.input === index);
  const prune = (index > 0 || plan.epoch !== undefined) && hops.every(({ time }) => time?.mode === 'SAME_EPOCH');
  const sample = index === 0 && hops.length === 0 ? options.sample : undefined;
  return {
    entity,
    binding,
    epoch,
    prune,
    sample,
    version: version === 'epoch' ? { asOf: epoch ?? '' } : version,
    signal,
    onProgress,
  };
}

async function readInput(
  session: Session,
  input: PlanInput,
  request: LoadRequest | undefined,
  epoch: string | undefined,
): Promise<RunInput & { notices: string[] }> {
  const { engine, cleanup } = session;
  const { entity } = input;
  if (request) {
    const { table, ...loaded } = await session.loader.load(request);
    session.onProgress?.({ label: `Checking ${entity.name}` });
    return {
      entity: entity.name,
      ...loaded,
      ...(await checkRecordsOnce(engine, entity, table)),
      hasValues: true,
      upstream: [],
    };
  }
  if (input.upstream.length === 0)
    throw new Refusal(
      'NO_BINDING',
      `${entity.name} has no data: no binding names a file for it, and no mapping targets it.`,
    );
  const upstream: Run[] = [];
  for (const plan of input.upstream) upstream.push(await runPlan(session, plan, epoch));
  const table = freshName(`${entity.name}_produced`);
  cleanup.push(engine.dialect.drop(table, 'table'));
  await execute(
    engine,
    engine.dialect.materialize(table, producedQuery(engine.dialect, entity, upstream.map(contextOf)), true),
  );
  const checked = await checkRecords(engine, entity, table, true);
  cleanup.push(engine.dialect.drop(checked.table, 'view'), engine.dialect.drop(`${checked.table}_faults`, 'table'));
  const notices = upstream.flatMap((run) => run.notices);
  return {
    entity: entity.name,
    ...checked,
    records: await countRows(engine, table),
    hasValues: true,
    files: [],
    options: {},
    upstream,
    notices,
  };
}

async function runPlan(session: Session, plan: Plan, given: string | undefined, sample?: number): Promise<Run> {
  const { engine, signal, cleanup } = session;
  const epoch = epochFor(plan, given);
  const name = JSON.stringify([plan.mapping, epoch]);
  const known = session.runs.get(name);
  if (known) return known;
  const started = new Date();
  const inputs: RunInput[] = [];
  const notices = new Set<string>();
  for (const [index, input] of plan.inputs.entries()) {
    signal?.throwIfAborted();
    const { notices: own, ...read } = await readInput(
      session,
      input,
      requestFor(plan, index, input, { ...session, epoch, sample }),
      epoch,
    );
    inputs.push(read);
    for (const notice of own) notices.add(notice);
  }

  const run = {
    id: newRunId(started),
    engine,
    plan: session.keyed ? keepingKeys(plan) : plan,
    keyed: session.keyed,
    epoch,
    inputs,
    prefix: `${freshName('run')}_`,
    startedAt: started.toISOString(),
  };
  const audited = await compute(run, cleanup, session);
  const ledger = await ledgerOf(run, audited);
  const status = statusOf(
    ledger,
    plan.execution,
    inputs.flatMap(({ upstream }) => upstream),
  );
  const finished = {
    ...run,
    ...status,
    ledger,
    outputRows: audited.outputRows,
    notices: [...notices],
    durationMs: Date.now() - started.getTime(),
  };
  session.runs.set(name, finished);
  return finished;
}

/** Runs a mapping, after those that feed it. Its tables stay in the engine until `releaseRun`. */
export async function runMapping(request: RunOptions & Subject): Promise<Run> {
  const session: Session = { ...request, runs: new Map(), cleanup: [] };
  try {
    const run = await runPlan(session, planFor(request), request.epoch, request.sample);
    cleanups.set(run, session.cleanup);
    return run;
  } catch (error) {
    // The engine may be gone, and then the first error is the one to tell.
    await execute(request.engine, session.cleanup).catch(() => undefined);
    throw error;
  }
}

/** Drops the tables of a run and of those that fed it. */
export async function releaseRun(run: Run): Promise<void> {
  await execute(run.engine, cleanups.get(run) ?? []);
  cleanups.delete(run);
}

/** A run and all that fed it, each once, upstream first. */
export const allRuns = (run: Run): Run[] => [
  ...new Set([...run.inputs.flatMap(({ upstream }) => upstream.flatMap(allRuns)), run]),
];
