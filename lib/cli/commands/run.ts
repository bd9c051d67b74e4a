import path from 'node:path';
import { Option } from 'commander';
import { compile } from '../../compiler/compile';
import { Refusal } from '../../engine/refusal';
import { isUri } from '../../engine/uri';
import { loadProject } from '../../project/load';
import { planOf } from '../../run/guards';
import type { Status } from '../../run/result';
import { PROJECT_OPTION, WrongCall, type CliCommand } from '../command';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { readProjectFolder } from '../project-folder';
import { epochsIn, PERIODS, type Period } from '../runs/backfill';
import { epochName } from '../runs/publish';
import { recordRun } from '../runs/record';
import { reportOf, summaryOf, type Recorded } from '../runs/summary';
import { tableText } from '../table-text';
import type { Terminal } from '../terminal';
import {
  engineOption,
  memoryOption,
  remoteOption,
  scratchOption,
  withWorkspace,
  type EngineOptions,
  type Workspace,
} from '../workspace';

interface Options extends EngineOptions {
  project: string;
  epoch?: string;
  data?: string[];
  out?: string;
  backfill?: true | Period;
}

/** Runs each epoch in turn. One that fails, or is refused, does not stop the others. */
async function backfill(
  epochs: string[],
  record: (epoch: string) => Promise<Recorded>,
  terminal: Terminal,
): Promise<0 | 1> {
  const runs: (Partial<ReturnType<typeof summaryOf>> & { status: Status })[] = [];
  for (const epoch of epochs) {
    try {
      runs.push(summaryOf(await record(epoch)));
    } catch (error) {
      if (!(error instanceof Refusal) || ['FILE_ERROR', 'PUBLISH_FAILED'].includes(error.code)) throw error;
      runs.push({ status: 'FAILED', epoch, reason: `${error.code}: ${error.message}` });
    }
  }
  for (const notice of new Set(runs.flatMap(({ notices = [] }) => notices))) terminal.note(notice);
  const status = ['FAILED', 'PARTIAL'].find((worst) => runs.some((each) => each.status === worst)) ?? 'SUCCESS';
  const rows = runs.map((each) =>
    [each.epoch, each.status, each.input_records, each.output_rows, each.error_records, each.run_id].map(
      (cell) => cell ?? '',
    ),
  );
  await terminal.answer({ status, runs }, () =>
    [
      tableText(['epoch', 'status', 'records', 'output rows', 'errors', 'run'], rows),
      ...runs.flatMap(({ epoch, reason }) => (reason ? [`${epoch}: ${reason}`] : [])),
    ].join('\n'),
  );
  return status === 'FAILED' ? 1 : 0;
}

const run: CliCommand<[mapping: string], Options> = {
  summary: 'Run a mapping, prove its ledger, and write a run folder',
  examples: [
    'cdme run order_summary --project my-project --epoch 2024-12-15',
    'cdme run order_summary --epoch 2024-12-01..2024-12-15 --backfill',
    'cdme run order_summary --engine spark --remote sc://localhost:15002 --epoch 2024-12-15',
    'cdme run order_summary --data Order=exports/orders.parquet --out runs/today --json',
  ],
  declare: (command) =>
    command
      .argument('<mapping>', "the mapping's name")
      .option(...PROJECT_OPTION)
      .option('-e, --epoch <epoch>', 'the epoch, such as 2024-12-15, 2024-12 or 2024-12-01..2024-12-15')
      .addOption(new Option('--backfill [period]', 'run a range of epochs one at a time').choices(Object.keys(PERIODS)))
      .option(...DATA_OPTION)
      .option('-o, --out <dir>', 'the folder to write the run to, which must be new or empty; nothing is published')
      .addOption(engineOption())
      .addOption(memoryOption())
      .addOption(remoteOption())
      .addOption(scratchOption()),

  async run([mapping], options, terminal) {
    const { signal } = terminal;
    const project = path.resolve(options.project);
    const files = await readProjectFolder(options.project);
    const compilation = compile(loadProject(files));
    const { needsEpoch } = planOf(compilation, mapping);
    const { backfill: each } = options;
    const epochs = each ? epochsIn(options.epoch, each === true ? undefined : each) : undefined;
    if (epochs && !needsEpoch)
      throw new WrongCall(`${mapping} does not read the run's epoch, so each run would be the same.`);
    const bindings = bindingsFrom(options.data, compilation, project);
    const runs = compilation.project.documents.cdme[0]?.value.output?.runs_path ?? 'runs';
    const resolved = (from: string, folder: string): string => (isUri(folder) ? folder : path.resolve(from, folder));
    const folderOf = (id: string, epoch = ''): string =>
      options.out === undefined
        ? resolved(project, `${runs.replace(/\/+$/, '')}/${id}`)
        : resolved('.', epochs ? `${options.out.replace(/\/+$/, '')}/${epochName(epoch)}` : options.out);
    const planned = folderOf('next', epochs?.[0]);
    if (isUri(planned) && options.engine !== 'spark')
      throw new WrongCall(`Only --engine spark can write to ${options.out ?? runs}. Name a folder with --out.`);
    async function work(workspace: Workspace): Promise<0 | 1> {
      const shared = {
        ...{ workspace, compilation, mapping, project, bindings, signal },
        loader: workspace.loader(project),
        onProgress: workspace.progress(terminal.progress),
        publishes: options.out === undefined,
      };
      async function record(epoch: string | undefined): Promise<Recorded> {
        await workspace.requireFree(folderOf('next', epoch));
        return recordRun({ ...shared, epoch, folderOf: (id) => folderOf(id, epoch) });
      }
      if (epochs) return backfill(epochs, record, terminal);
      const done = await record(options.epoch);
      for (const notice of done.notices) terminal.note(notice);
      await terminal.answer(summaryOf(done), () => reportOf(done));
      return done.run.status === 'FAILED' ? 1 : 0;
    }
    return withWorkspace(options, signal, work, planned);
  },
};

export default run;
