import { Argument, Option } from 'commander';
import type { Value } from '../../engine/engine';
import { storedErrorsView, storedOutputView } from '../../evidence/folder/results';
import { csvCell } from '../../sources/download/csv';
import { readPage, readRows, type View } from '../../trace/view';
import { WrongCall, type CliCommand } from '../command';
import { onStoredRun, withStoredRun } from '../stored-run';
import { count, tableText } from '../table-text';
import type { Terminal } from '../terminal';
import type { EngineOptions } from '../workspace';

const TABLE_ROWS = 100;

async function writeJson(view: View, terminal: Terminal): Promise<void> {
  let before = '[\n';
  for await (const rows of readRows(view)) {
    if (rows.length === 0) continue;
    await terminal.write(before + rows.map((row) => JSON.stringify(row)).join(',\n'));
    before = ',\n';
  }
  await terminal.write(before === '[\n' ? '[]\n' : '\n]\n');
}

async function writeCsv(view: View, terminal: Terminal): Promise<void> {
  const text = (value: Value = null): string | null =>
    value === null ? null : typeof value === 'object' ? JSON.stringify(value) : String(value);
  await terminal.write(`${view.columns.map(({ name }) => csvCell(name, true)).join(',')}\n`);
  for await (const rows of readRows(view)) {
    await terminal.write(
      rows
        .map(
          (row) =>
            `${view.columns.map(({ name, type }) => csvCell(text(row[name]), type.kind === 'String')).join(',')}\n`,
        )
        .join(''),
    );
  }
}

async function writeTable(view: View, terminal: Terminal, most: number): Promise<void> {
  const { rows, total } = await readPage(view, { offset: 0, limit: TABLE_ROWS });
  const table = tableText(
    view.columns.slice(0, most).map(({ name }) => name),
    rows.map(({ values }) => values.slice(0, most)),
  );
  const end =
    total > rows.length
      ? `The first ${rows.length} of ${count(total)} rows. --format csv gives them all.`
      : `${count(total)} ${total === 1 ? 'row' : 'rows'}.`;
  await terminal.answer(undefined, () => `${table}\n\n${end}`);
}

const show: CliCommand<
  [run: string, what: 'output' | 'errors'],
  EngineOptions & { format?: 'table' | 'csv' | 'json' }
> = {
  summary: "Print a run's output or its errors",
  examples: ['cdme show runs/first output', 'cdme show runs/first errors --format csv'],
  declare: (command) =>
    onStoredRun(command)
      .addArgument(new Argument('<what>', 'which rows').choices(['output', 'errors']))
      .addOption(
        new Option('--format <format>', `a table of the first ${TABLE_ROWS} rows, or all of them`).choices([
          'table',
          'csv',
          'json',
        ]),
      ),

  async run([folder, what], options, terminal) {
    const format = options.format ?? (terminal.json ? 'json' : 'table');
    if (terminal.json && format !== 'json') throw new WrongCall(`--json and --format ${format} cannot both be given.`);
    await withStoredRun(folder, options, terminal, async (stored) => {
      const view = await (what === 'output' ? storedOutputView : storedErrorsView)(stored);
      // An error's context and the run's stamp would push the rest off the screen.
      if (format === 'table') return writeTable(view, terminal, what === 'errors' ? 6 : Infinity);
      return (format === 'csv' ? writeCsv : writeJson)(view, terminal);
    });
    return 0;
  },
};

export default show;
