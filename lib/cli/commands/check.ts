import { compile } from '../../compiler/compile';
import { loadProject } from '../../project/load';
import { PROJECT_OPTION, type CliCommand } from '../command';
import { problemsOf, problemText } from '../diagnostics';
import type { Problem } from '../problem';
import { inspectProjectFolder } from '../project-folder';

const WHOLE_FILE = { severity: 'error' as const, line: 1, column: 1, end_line: 1, end_column: 1, fixes: [] };

const counted = (count: number, one: string, many = `${one}s`): string => `${count} ${count === 1 ? one : many}`;

const check: CliCommand<[], { project: string; strict?: boolean }> = {
  summary: "Report every problem in a project's YAML, without reading data",
  examples: ['cdme check', 'cdme check --project . --strict --json'],
  declare: (command) => command.option(...PROJECT_OPTION).option('--strict', 'end with status 1 for warnings too'),

  async run(_args, options, terminal) {
    const { files, unreadable } = inspectProjectFolder(options.project);
    const { diagnostics, project } = compile(loadProject(files));
    const problems: Problem[] = [
      ...unreadable.map((file) => ({ ...file, ...WHOLE_FILE })),
      ...problemsOf(diagnostics, files),
    ];
    const errors = problems.filter(({ severity }) => severity === 'error').length;

    await terminal.answer({ diagnostics: problems }, () => {
      const { entity, mapping } = project.documents;
      const found = problems.length
        ? `${counted(errors, 'error')} and ${counted(problems.length - errors, 'warning')}`
        : 'No problems';
      const summary = `${found} in ${counted(entity.length, 'entity', 'entities')} and ${counted(mapping.length, 'mapping')}.`;
      return [...problems.map((problem) => problemText(problem, files)), summary].join('\n\n');
    });
    return (options.strict ? problems.length : errors) > 0 ? 1 : 0;
  },
};

export default check;
