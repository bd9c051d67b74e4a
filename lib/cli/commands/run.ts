import path from 'node:path';
import { compile } from '../../compiler/compile';
import { isUri } from '../../engine/uri';
import { writeRun } from '../../evidence/folder/write';
import { loadProject } from '../../project/load';
import { planOf } from '../../run/guards';
import type { Run } from '../../run/result';
import { runMapping } from '../../run/run';
import { PROJECT_OPTION, WrongCall, type CliCommand } from '../command';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { readProjectFolder } from '../project-folder';
import { count, tableText } from '../table-text';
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
}

function summaryOf(run: Run, folder: string): object {
  const { verification, output_accounting: output } = run.ledger;
  return {
    status: run.status,
    run_id: run.id,
    reason: run.reason ?? null,
    mapping: run.plan.mapping,
    epoch: run.epoch ?? null,
    engine: run.engine.name,
    folder,
    input_records: verification.input_count,
    output_rows: run.outputRows,
    partition_counts: verification.partition_counts,
    error_records: output.error_records,
    error_rate: run.errorRate,
    balanced: verification.accounting_balanced,
    notices: run.notices,
  };
}

function reportOf(run: Run, folder: string): string {
  const { verification, steps } = run.ledger;
  const partitions = Object.entries(verification.partition_counts).map(
    ([name, records]) => `${count(records)} ${name}`,
  );
  const warnings = steps.flatMap((step) => Object.entries(step.warnings)).filter(([, rows]) => rows > 0);
  return [
    tableText(
      ['step', 'rows in', 'filtered', 'errors', 'rows out'],
      steps.map((step) => [step.step, ...[step.rows_in, step.filtered, step.errors, step.rows_out].map(count)]),
    ),
    '',
    ...warnings.map(([rule, rows]) => `Warning: ${count(rows)} rows break the rule ${rule}.`),
    `${count(verification.input_count)} records ${verification.accounting_balanced ? '=' : 'do not balance with'} ${partitions.join(' + ')}`,
    `${run.status}${run.reason ? `: ${run.reason}` : ''}`,
    `The run is in ${folder}`,
  ].join('\n');
}

const run: CliCommand<[mapping: string], Options> = {
  summary: 'Run a mapping, prove its ledger, and write a run folder',
  examples: [
    'cdme run order_summary --project my-project --epoch 2024-12-15',
    'cdme run order_summary --engine spark --remote sc://localhost:15002 --epoch 2024-12-15',
    'cdme run order_summary --data Order=exports/orders.parquet --out runs/today --json',
  ],
  declare: (command) =>
    command
      .argument('<mapping>', "the mapping's name")
      .option(...PROJECT_OPTION)
      .option('-e, --epoch <epoch>', 'the epoch, such as 2024-12-15, 2024-12 or 2024-12-01..2024-12-15')
      .option(...DATA_OPTION)
      .option('-o, --out <dir>', 'the folder to write the run to, which must be new or empty')
      .addOption(engineOption())
      .addOption(memoryOption())
      .addOption(remoteOption())
      .addOption(scratchOption()),

  async run([mapping], options, terminal) {
    const { signal } = terminal;
    const project = path.resolve(options.project);
    const files = await readProjectFolder(options.project);
    const compilation = compile(loadProject(files));
    planOf(compilation, mapping);
    const bindings = bindingsFrom(options.data, compilation, project);
    const runs = compilation.project.documents.cdme[0]?.value.output?.runs_path ?? 'runs';
    const resolved = (from: string, folder: string): string => (isUri(folder) ? folder : path.resolve(from, folder));
    const folderOf = (id: string): string =>
      options.out === undefined ? resolved(project, `${runs.replace(/\/+$/, '')}/${id}`) : resolved('.', options.out);
    const planned = folderOf('next');
    if (isUri(planned) && options.engine !== 'spark')
      throw new WrongCall(`Only --engine spark can write to ${options.out ?? runs}. Name a folder with --out.`);
    async function work(workspace: Workspace): Promise<0 | 1> {
      await workspace.requireFree(planned);
      const onProgress = workspace.progress(terminal.progress);
      const done = await runMapping({
        compilation,
        mapping,
        engine: workspace.engine,
        loader: workspace.loader(project),
        epoch: options.epoch,
        bindings,
        signal,
        onProgress,
      });
      const folder = folderOf(done.id);
      const place = { absolute: project, relative: isUri(folder) ? project : path.relative(folder, project) };
      await workspace.writeFolder(folder, (sink) =>
        writeRun(done, sink, { files, bindings, project: place, signal, onProgress }),
      );
      for (const notice of done.notices) terminal.note(notice);
      await terminal.answer(summaryOf(done, folder), () => reportOf(done, folder));
      return done.status === 'FAILED' ? 1 : 0;
    }
    return withWorkspace(options, signal, work, planned);
  },
};

export default run;
