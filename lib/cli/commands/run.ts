import path from 'node:path';
import { compile } from '../../compiler/compile';
import { writeRun } from '../../evidence/folder/write';
import { loadProject } from '../../project/load';
import { planOf } from '../../run/guards';
import type { Run } from '../../run/result';
import { runMapping } from '../../run/run';
import { PROJECT_OPTION, type CliCommand } from '../command';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { requireFree, writeWhole } from '../disk-sink';
import { readProjectFolder } from '../project-folder';
import { count, tableText } from '../table-text';
import { engineOption, memoryOption, withWorkspace, type EngineOptions } from '../workspace';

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
      .addOption(memoryOption()),

  async run([mapping], options, terminal) {
    const { signal, progress: onProgress } = terminal;
    const project = path.resolve(options.project);
    const files = await readProjectFolder(options.project);
    const compilation = compile(loadProject(files));
    planOf(compilation, mapping);
    const bindings = bindingsFrom(options.data, compilation, project);
    if (options.out !== undefined) await requireFree(options.out);
    return withWorkspace(options, signal, async (workspace) => {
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
      const runs = path.resolve(project, compilation.project.documents.cdme[0]?.value.output?.runs_path ?? 'runs');
      const folder = path.resolve(options.out ?? path.join(runs, done.id));
      const place = { absolute: project, relative: path.relative(folder, project) };
      await writeWhole(folder, (partial) =>
        writeRun(done, workspace.sink(partial), { files, bindings, project: place, signal, onProgress }),
      );
      for (const notice of done.notices) terminal.note(notice);
      await terminal.answer(summaryOf(done, folder), () => reportOf(done, folder));
      return done.status === 'FAILED' ? 1 : 0;
    });
  },
};

export default run;
