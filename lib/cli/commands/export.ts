import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { Option } from 'commander';
import { compile } from '../../compiler/compile';
import { sparkJob } from '../../evidence/job/job';
import { loadProject } from '../../project/load';
import { PROJECT_OPTION, type CliCommand } from '../command';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { requireFree, writeWhole } from '../disk-sink';
import { readProjectFolder } from '../project-folder';
import { withWorkspace } from '../workspace';

const exportJob: CliCommand<[mapping: string], { project: string; data?: string[]; out: string }> = {
  summary: 'Write a mapping as a job that spark-submit runs, with no need for Node',
  examples: ['cdme export order_summary --target spark --project my-project --out order-job'],
  declare: (command) =>
    command
      .argument('<mapping>', "the mapping's name")
      .addOption(new Option('--target <name>', 'what will run it').choices(['spark']).default('spark'))
      .option(...PROJECT_OPTION)
      .option(...DATA_OPTION)
      .requiredOption('-o, --out <dir>', 'the folder to write the job to, which must be new or empty'),

  async run([mapping], options, terminal) {
    const [root, folder] = [path.resolve(options.project), path.resolve(options.out)];
    const compilation = compile(loadProject(await readProjectFolder(options.project)));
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
  },
};

export default exportJob;
