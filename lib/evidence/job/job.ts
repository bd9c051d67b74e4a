/** A mapping as a folder that `spark-submit` runs: its statements as data, and a small driver. */
import type { Compilation } from '../../compiler/compilation';
import { EPOCH_PARAMETER } from '../../compiler/epoch';
import type { Plan } from '../../compiler/plan';
import type { Engine } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import type { Type } from '../../expression/types';
import type { BindingDocument } from '../../project/schema/binding';
import { contextOf } from '../../run/context';
import { epochFor, planOf } from '../../run/guards';
import type { Run, RunInput } from '../../run/result';
import { requestFor } from '../../run/run';
import { formatOf } from '../../sources/paths';
import type { LoadedTable, LoadRequest, SourceLoader } from '../../sources/source';
import { loadingSteps } from '../../sources/spark/script';
import { sparkDialect } from '../../sql/spark/dialect';
import { boundsStep, hole, HOLE_MARK, running, type Step } from '../../sql/spark/script';
import { OVERFLOW_CONDITIONS, SESSION_SETTINGS } from '../../sql/spark/settings';
import { literalBounds } from '../../sql/records';
import { producedQuery } from '../../sql/stages';
import { DRIVER, readme } from './driver';
import { endingsOf } from './endings';
import { jobLedger, valueHole, type JobLedger } from './ledger';
import { checkingSteps, mappingSteps } from './steps';

/** The version of `job.json`. The driver beside it reads no other. */
const JOB_FORMAT = 1;

export interface JobRequest {
  compilation: Compilation;
  mapping: string;
  /** Bindings to use in place of the project's, by entity. */
  bindings?: Record<string, BindingDocument>;
  /** Reads the project's own data or samples, to detect how the job's files are written. */
  loader?: SourceLoader;
  /** Where relative locations are from, unless the job is told another place. */
  root?: string;
}

/** What was detected in a text file that is at hand, if it is of the binding's own format. */
async function detect(
  loader: SourceLoader | undefined,
  request: LoadRequest,
): Promise<Pick<LoadedTable, 'options' | 'forms'>> {
  const { type, sample, options = {} } = request.binding.physical;
  const stated = { options };
  if (!loader || (type !== 'CSV' && type !== 'JSON') || (sample !== undefined && formatOf(sample) !== type))
    return stated;
  return loader.load({ ...request, epoch: undefined }).catch((error: unknown) => {
    if (error instanceof Refusal && ['UNREACHABLE', 'FILE_NOT_FOUND'].includes(error.code)) return stated;
    throw error;
  });
}

const tooEarly = (): Promise<never> => Promise.reject(new Error('A job has no engine until it runs.'));

class JobWriter {
  readonly runs: { run: Run; steps: Step[]; ledger: JobLedger; tables: (string | undefined)[] }[] = [];
  /** What finds each epoch's first and last value, by its text and type. It comes before all else. */
  readonly bounds = new Map<string, { name: string; step: Step }>();
  private readonly dialect = { ...sparkDialect(hole('scratch')), laterBounds: this.boundsOf.bind(this) };
  private readonly checked = new Map<string, { table: string; view: string; options: LoadedTable['options'] }>();

  constructor(private readonly request: JobRequest) {
    this.dialect.fast &&= { ...this.dialect.fast, laterBounds: this.dialect.laterBounds };
  }

  private boundsOf(epoch: string, type: Type): [string, string] | undefined {
    if (!epoch.includes(HOLE_MARK)) return undefined;
    const key = JSON.stringify([epoch, type]);
    const name = this.bounds.get(key)?.name ?? `epoch${this.bounds.size}`;
    this.bounds.set(key, { name, step: boundsStep(name, epoch, type) });
    const bound = (end: string): string => `CAST('${hole(`${name}_${end}`)}' AS ${this.dialect.type(type)})`;
    return [bound('first'), bound('last')];
  }

  private async load(request: LoadRequest, steps: Step[]) {
    const { dialect } = this;
    const { entity, epoch = '' } = request;
    const key = JSON.stringify([entity.name, epoch, request.prune, request.version]);
    const known = this.checked.get(key);
    if (known) return known;
    const [table, view] = [`loaded${this.checked.size}`, `checked${this.checked.size}`];
    const { options, forms } = await detect(this.request.loader, request);
    const bounds = (type: Type) => this.boundsOf(epoch, type) ?? literalBounds(dialect, epoch, type);
    steps.push(
      ...loadingSteps({ dialect, request, table, options, forms, bounds }),
      ...checkingSteps(dialect, entity, table, view, false),
    );
    this.checked.set(key, { table, view, options });
    return { table, view, options };
  }

  /** A run whose unknown values are holes, after those that feed it. */
  async add(plan: Plan, given: string | undefined): Promise<Run> {
    const { dialect } = this;
    const own = plan.epoch?.replaceAll(EPOCH_PARAMETER, given ?? '') ?? given;
    const epoch = own?.includes(HOLE_MARK) ? own : epochFor(plan, given);
    const known = this.runs.find(({ run }) => run.plan.mapping === plan.mapping && run.epoch === epoch);
    if (known) return known.run;
    const requests = plan.inputs.map((input, index) =>
      requestFor(plan, index, input, { epoch, bindings: this.request.bindings }),
    );
    const feeding: Run[][] = plan.inputs.map(() => []);
    for (const [index, { entity, upstream }] of plan.inputs.entries()) {
      if (requests[index]) continue;
      if (upstream.length === 0)
        throw new Refusal(
          'NO_BINDING',
          `${entity.name} has no data: no binding names a file for it, and no mapping targets it.`,
        );
      for (const each of upstream) feeding[index]?.push(await this.add(each, epoch));
    }

    const prefix = `run${this.runs.length}_`;
    const [steps, inputs, tables] = [[] as Step[], [] as RunInput[], [] as (string | undefined)[]];
    for (const [index, { entity }] of plan.inputs.entries()) {
      const [request, upstream = []] = [requests[index], feeding[index]];
      const loaded = request && (await this.load(request, steps));
      const view = loaded?.view ?? `${prefix}input${index}`;
      if (!loaded) {
        const made = dialect.materialize(`${view}_made`, producedQuery(dialect, entity, upstream.map(contextOf)), true);
        steps.push(...running(made), ...checkingSteps(dialect, entity, `${view}_made`, view, true));
      }
      const [records, invalid] = [
        valueHole<number>(`${prefix}read_${index}`),
        valueHole<number>(`${prefix}invalid_${index}`),
      ];
      const files: RunInput['files'] = loaded ? [valueHole(`${loaded.table}_files`)] : [];
      inputs.push({
        entity: entity.name,
        table: view,
        records,
        invalid,
        files,
        options: loaded?.options ?? {},
        hasValues: true,
        upstream,
      });
      tables.push(loaded?.table);
    }
    const engine: Engine = { name: 'spark', dialect, query: tooEarly, close: tooEarly };
    const started = { id: hole(`${prefix}id`), engine, plan, epoch, inputs, prefix, startedAt: hole('started_at') };
    const context = contextOf(started);
    const ledger = await jobLedger(
      { ...started, inputs: inputs.map((input) => ({ ...input, files: [], upstream: [] })) },
      context,
    );
    steps.push(...mappingSteps(context, started), ...ledger.steps);
    const run: Run = {
      ...started,
      ledger: ledger.ledger,
      status: valueHole(`${prefix}status`),
      reason: hole(`${prefix}reason`),
      errorRate: valueHole(`${prefix}error_rate`),
      outputRows: ledger.ledger.steps.at(-1)?.rows_out ?? 0,
      durationMs: valueHole(`${prefix}duration_ms`),
      notices: [],
    };
    this.runs.push({ run, steps, ledger, tables });
    return run;
  }
}

/** The job's files, by name. */
export async function sparkJob(request: JobRequest): Promise<Record<string, string>> {
  const { compilation, mapping, bindings, root } = request;
  const plan = planOf(compilation, mapping);
  const { files } = compilation.project;
  if (JSON.stringify([plan, files, bindings]).includes(HOLE_MARK)) {
    throw new Refusal(
      'UNSUPPORTED',
      `A job marks its arguments with the character ${HOLE_MARK}, so the project cannot have it.`,
    );
  }
  const writer = new JobWriter(request);
  const needsEpoch = plan.needsEpoch || JSON.stringify([plan, bindings]).includes(EPOCH_PARAMETER);
  const last = await writer.add(plan, needsEpoch ? hole('epoch') : undefined);
  const all = writer.runs.map(({ run }) => run);
  const endings = await endingsOf(last, {
    files,
    bindings,
    project: { absolute: hole('root'), relative: hole('root') },
  });
  const runs = writer.runs.map(({ run, steps, ledger: { sums, checks, ledger }, tables }) => ({
    mapping: run.plan.mapping,
    prefix: run.prefix,
    steps,
    sums,
    checks,
    thresholds: run.plan.execution,
    records: ledger.input_accounting.total_records,
    records_with_errors: ledger.output_accounting.records_with_errors,
    dataset: run.plan.inputs[0]?.entity.binding?.physical.location ?? run.inputs[0]?.entity,
    inputs: run.inputs.map(({ upstream }, index) => ({
      loaded: tables[index],
      upstream: upstream.map((each) => all.indexOf(each)),
    })),
    ...endings.get(run),
  }));
  const needsRoot = JSON.stringify(runs.map(({ steps }) => steps)).includes(hole('root'));
  const job = {
    job_format: JOB_FORMAT,
    mapping,
    needs_epoch: needsEpoch,
    needs_root: needsRoot,
    root,
    settings: SESSION_SETTINGS,
    overflows: OVERFLOW_CONDITIONS,
    steps: [...writer.bounds.values()].map(({ step }) => step),
    runs,
  };
  return {
    'job.py': DRIVER,
    'job.json': `${JSON.stringify(job, null, 1)}\n`,
    'README.md': readme(mapping, needsEpoch, needsRoot && root === undefined),
  };
}
