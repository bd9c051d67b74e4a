import { compile } from '../../compiler/compile';
import type { Row } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import { agrees, type Line } from '../../evidence/tests/match';
import { runTest, type TestResult } from '../../evidence/tests/runner';
import { loadProject } from '../../project/load';
import { advice, nearest } from '../../project/nearest';
import { PROJECT_OPTION, type CliCommand } from '../command';
import { problemsOf } from '../diagnostics';
import { readProjectFolder } from '../project-folder';
import { localEngineOption, openLocal, type EngineOptions } from '../workspace';

const rowText = (row: Row = {}): string => JSON.stringify(row);

function faultText({ expected, actual, wrong }: Line): string[] {
  if (!expected || !actual) return [expected ? `missing ${rowText(expected)}` : `not expected ${rowText(actual)}`];
  return wrong.map(
    (name) =>
      `${name} is ${JSON.stringify(actual[name])}, not ${JSON.stringify(expected[name])}, in ${rowText(actual)}`,
  );
}

function summaryOf({ comparisons, actual, problem, ...about }: TestResult) {
  const differences = comparisons.flatMap(({ what, lines }) =>
    lines.filter((line) => !agrees(line)).map((line) => ({ what, ...line })),
  );
  return { ...about, problem: problem ?? null, differences };
}

function textOf({ name, file, line, passed, problem, differences }: ReturnType<typeof summaryOf>): string[] {
  if (passed) return [`pass  ${name}`];
  const faults = differences.flatMap((each) => faultText(each).map((text) => `${each.what}: ${text}`));
  return [`FAIL  ${name} (${file}:${line})`, ...[problem ?? [], faults].flat().map((text) => `      ${text}`)];
}

const test: CliCommand<[names: string[]], EngineOptions & { project: string }> = {
  summary: "Run a project's tests, which read none of its data",
  examples: ['cdme test', 'cdme test order_summary --json'],
  declare: (command) =>
    command
      .argument('[names...]', 'tests, or mappings whose tests to run (default: all)')
      .option(...PROJECT_OPTION)
      .addOption(localEngineOption()),

  async run([names], options, terminal) {
    const files = await readProjectFolder(options.project);
    const compilation = compile(loadProject(files));
    const { documents, diagnostics } = compilation.project;
    const known = documents.test.flatMap(({ value }) => [value.name, value.mapping]);
    const unknown = names.find((name) => !known.includes(name));
    if (unknown !== undefined)
      throw new Refusal(
        'UNKNOWN_TEST',
        `No test is named "${unknown}", or is of such a mapping.${advice(nearest(unknown, known), new Set(known))}`,
      );
    // A test in text that cannot be read would otherwise pass by being left out.
    const inDocuments = new Set(
      Object.values(documents)
        .flat()
        .flatMap(({ problems }) => problems),
    );
    const unread = problemsOf(
      diagnostics.filter(
        (each) => each.severity === 'error' && (each.code === 'YAML_SYNTAX' || !inDocuments.has(each)),
      ),
      files,
    );

    const chosen = documents.test.filter(
      ({ value }) => names.length === 0 || names.includes(value.name) || names.includes(value.mapping),
    );
    const tests: ReturnType<typeof summaryOf>[] = [];
    const engine = await openLocal(options);
    try {
      for (const [index, document] of chosen.entries()) {
        terminal.progress({ label: document.value.name, fraction: index / chosen.length });
        tests.push(summaryOf(await runTest(engine, compilation, document, terminal.signal)));
      }
    } finally {
      await engine.close();
    }
    const failed = tests.filter(({ passed }) => !passed).length;
    await terminal.answer({ passed: tests.length - failed, failed, tests, unread }, () =>
      [
        ...tests.flatMap(textOf),
        ...unread.map(({ file, line, message }) => `Not read: ${file}:${line} ${message}`),
        tests.length === 0 ? 'The project has no tests.' : `${tests.length - failed} passed, ${failed} failed.`,
      ].join('\n'),
    );
    return failed + unread.length > 0 ? 1 : 0;
  },
};

export default test;
