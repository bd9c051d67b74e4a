import path from 'node:path';
import { Option } from 'commander';
import { isUri } from '../../engine/uri';
import { PROJECT_OPTION, WrongCall, type CliCommand } from '../command';
import { compiledMapping } from '../compiled-mapping';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { backfill, epochsIn, PERIODS, type Period } from '../runs/backfill';
import { epochName } from '../runs/publish';
import { recordRun } from '../runs/record';
import { reportOf, summaryOf, type Recorded } from '../runs/summary';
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

const run: CliCommand<[mapping: string], Options> = {
  summary: 'Run a mapping, prove its ledger, and write a run folder',
  examples: [
    'cdme run order_summary --out runs/first',
    'cdme run order_summary --data Order=data/orders.csv --out runs/second --json',
    'cdme run daily_sales --project my-project --epoch 2024-12-15',
    'cdme run daily_sales --epoch 2024-12-01..2024-12-15 --backfill',
    'cdme run order_summary --engine spark --remote sc://localhost:15002',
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
    const { compilation, plan } = await compiledMapping(options.project, mapping);
    const { backfill: each } = options;
    const epochs = each ? epochsIn(options.epoch, each === true ? undefined : each) : undefined;
    if (epochs && !plan.needsEpoch)
      throw new WrongCall(`${mapping} does not read the run's epoch, so each run would be the same.`);
    if (options.epoch !== undefined && !plan.needsEpoch)
      terminal.note(`${mapping} does not read the run's epoch, so --epoch chooses no records.`);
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
    if ((options.remote ?? options.scratch) !== undefined && options.engine !== 'spark')
      terminal.note('This runs on this machine: --remote and --scratch count only with --engine spark.');
    async function work(workspace: Workspace): Promise<0 | 1> {
      const loader = workspace.loader(project);
      const shared = { workspace, loader, compilation, mapping, project, bindings, signal };
      async function record(epoch: string | undefined): Promise<Recorded> {
        await workspace.requireFree(folderOf('next', epoch));
        const place = epochs && `${epoch} (${epochs.indexOf(epoch ?? '') + 1} of ${epochs.length}): `;
        const onProgress = workspace.progress((now) => terminal.progress({ ...now, label: (place ?? '') + now.label }));
        const publishes = options.out === undefined;
        return recordRun({ ...shared, epoch, onProgress, publishes, folderOf: (id) => folderOf(id, epoch) });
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
