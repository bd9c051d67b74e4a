import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Option } from 'commander';
import { Refusal } from '../../engine/refusal';
import { sparkJob } from '../../evidence/job/job';
import { reportHtml } from '../../evidence/report/report';
import { PROJECT_OPTION, type CliCommand } from '../command';
import { compiledMapping } from '../compiled-mapping';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { requireFree, writeWhole } from '../disk-sink';
import { withStoredRun, type StoredRunOptions } from '../stored-run';
import type { Terminal } from '../terminal';
import { remoteOption, withWorkspace } from '../workspace';

interface Options extends StoredRunOptions {
  target?: 'spark' | 'html';
  project: string;
  data?: string[];
  out: string;
}

async function exportJob(mapping: string, options: Options, terminal: Terminal): Promise<0> {
  const [root, folder] = [path.resolve(options.project), path.resolve(options.out)];
  const { compilation } = await compiledMapping(options.project, mapping);
  const bindings = bindingsFrom(options.data, compilation, root);
  await requireFree(folder);
  const files = await withWorkspace({}, terminal.signal, ({ loader }) =>
    sparkJob({ compilation, mapping, bindings, root, loader: loader(root) }),
  );
  await writeWhole(folder, (partial) =>
    Promise.all(Object.entries(files).map(([name, text]) => writeFile(path.join(partial, name), text))),
  );
  await terminal.answer(
    { folder, files: Object.keys(files) },
    () => `The job is in ${folder}. Its README.md says how to run it.`,
  );
  return 0;
}

async function exportReport(folder: string, options: Options, terminal: Terminal): Promise<0> {
  const file = path.resolve(options.out);
  if (existsSync(file)) throw new Refusal('ALREADY_EXISTS', `${file} exists already. Name another file.`);
  const page = await withStoredRun(folder, options, terminal, (stored) => reportHtml(stored, terminal.signal));
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, page, { flag: 'wx' });
  await terminal.answer({ file }, () => `The report is in ${file}`);
  return 0;
}

const exportCommand: CliCommand<[what: string], Options> = {
  summary: 'Write a mapping as a job that spark-submit runs, or a run as one HTML report',
  examples: [
    'cdme export order_summary --target spark --out order-job',
    'cdme export runs/first --target html --out report.html',
  ],
  declare: (command) =>
    command
      .argument('<what>', "the mapping's name for a job, or the run's folder for a report")
      .addOption(
        new Option('--target <name>', 'a job or a report (default: html if --out ends so, else spark)').choices([
          'spark',
          'html',
        ]),
      )
      .option(...PROJECT_OPTION)
      .option(...DATA_OPTION)
      .addOption(remoteOption())
      .requiredOption('-o, --out <path>', "the job's folder, which must be new or empty, or the report's new file"),

  run([what], options, terminal) {
    const isReport = options.target ? options.target === 'html' : /\.html?$/i.test(options.out);
    return (isReport ? exportReport : exportJob)(what, options, terminal);
  },
};

export default exportCommand;
