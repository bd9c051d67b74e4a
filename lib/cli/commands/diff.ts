import type { Value } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import { explainCell } from '../../evidence/diff/cell';
import { MOVES, type Explanation } from '../../evidence/diff/explanation';
import { changedRows, pairsWhere, type ChangedRow } from '../../evidence/diff/changed-rows';
import { diffRuns, outlineOf, type Diff } from '../../evidence/diff/rows';
import { yamlChanges, type YamlChange } from '../../evidence/diff/yaml';
import { requireOutput } from '../../evidence/folder/results';
import type { StoredRun } from '../../evidence/folder/stored';
import { repeated, wholeNumber, type CliCommand } from '../command';
import {
  conditionsFrom,
  INPUTS_OPTION,
  onStoredRun,
  openRun,
  restoreWithInputs,
  withStoredRun,
  type StoredRunOptions,
} from '../stored-run';
import { cellText, count, tableText } from '../table-text';

const LISTED = 50;

interface Options extends StoredRunOptions {
  key?: string[];
  where?: string[];
  column?: string;
  limit?: number;
}

const arrow = (before: Value | undefined, after: Value | undefined): string =>
  `${cellText(before)} -> ${cellText(after)}`;

function rowsText(
  { columns, counts, added_columns, removed_columns }: Diff,
  rows: ChangedRow[],
  total: number,
): string[] {
  const cells = rows.map(({ change, before, after, changed }) => [
    change,
    ...columns.map(({ name }) =>
      changed.includes(name) ? arrow(before?.[name], after?.[name]) : (after ?? before)?.[name],
    ),
  ]);
  return [
    Object.entries(counts)
      .map(([change, n]) => `${count(n)} ${change}`)
      .join(', '),
    ...(added_columns.length > 0 ? [`New columns: ${added_columns.join(', ')}`] : []),
    ...(removed_columns.length > 0 ? [`Columns that are gone: ${removed_columns.join(', ')}`] : []),
    ...(rows.length > 0 ? [tableText(['', ...columns.map(({ name }) => name)], cells)] : []),
    ...(total > rows.length ? [`The first ${count(rows.length)} of ${count(total)} rows.`] : []),
  ];
}

function cellTextOf({ column, before, after, difference, totals, records }: Explanation): string[] {
  const adding = (amount: Value): string => (amount === null ? '' : ` (${cellText(amount)})`);
  const lines = records.flatMap(({ entity, key, change, contribution, why, edits }) => [
    `${entity} ${key} ${change}${adding(contribution)}. ${why}`,
    ...edits.map((edit) => `    ${edit.attribute}: ${arrow(edit.before, edit.after)}`),
  ]);
  const sums = MOVES.map(
    (move) =>
      `${count(totals[move][difference === null ? 'records' : 'counted'])} ${move}${adding(totals[move].contribution)}`,
  );
  return [`${column}: ${arrow(before, after)}${adding(difference)}\nRecords: ${sums.join(', ')}`, lines.join('\n')];
}

const yamlText = ({ file, hunks }: YamlChange): string[] =>
  hunks.map(({ line, lines }) => [`${file}:${line}`, ...lines].join('\n'));

const diff: CliCommand<[before: string, after: string], Options> = {
  summary: 'Compare the outputs of two runs, and say why a cell changed',
  examples: [
    'cdme diff runs/first runs/second',
    'cdme diff runs/first runs/second --where customer_id=C1 --column revenue',
  ],
  declare: (command) =>
    onStoredRun(command)
      .argument('<later>', 'the run to compare it with')
      .option('-k, --key <column>', "pair rows by this column (default: the mappings' key)", repeated)
      .option('-w, --where <column=value>', 'only these rows; with no value, those where it is null', repeated)
      .option('-c, --column <column>', "explain this column's cell, in the one row that --where leaves")
      .option(
        '--limit <n>',
        `the most rows, or a cell's records, to list (default: ${LISTED}; all rows with --json)`,
        wholeNumber,
      )
      .option(...INPUTS_OPTION),

  run: ([earlier, later], options, terminal) =>
    withStoredRun(earlier, options, terminal, async (before, workspace) => {
      const where = conditionsFrom(options.where);
      const after = await openRun(workspace, later);
      const reopen = (stored: StoredRun, folder: string) => {
        requireOutput(stored.manifest);
        return restoreWithInputs(stored, workspace, folder, options, terminal, options.column ? 'all' : 'any');
      };
      const compared = await diffRuns(await reopen(before, earlier), await reopen(after, later), options.key);
      const condition = where.length > 0 ? pairsWhere(compared, where) : undefined;
      const limit = options.column ? 1 : (options.limit ?? (terminal.json ? Infinity : LISTED));
      const { rows, total } = await changedRows(compared, { offset: 0, limit }, condition);
      if (options.column && total !== 1)
        throw new Refusal(
          'NO_SUCH_ROW',
          `--column explains one row, and there are ${count(total)}. Name it with --where ${compared.key[0] ?? 'COLUMN'}=VALUE.`,
        );
      const cell =
        options.column && rows[0]
          ? await explainCell(compared, rows[0].id, options.column, options.limit ?? LISTED)
          : null;
      const yaml = await yamlChanges(before, after);
      for (const notice of [...compared.notices, ...(cell?.notices ?? [])]) terminal.note(notice);
      const ids = { before: before.manifest.run_id, after: after.manifest.run_id };
      await terminal.answer(
        {
          ...ids,
          ...outlineOf(compared),
          columns: compared.columns.map(({ name }) => name),
          rows: rows.map(({ id, ...row }) => row),
          cell,
          yaml,
        },
        () =>
          [...(cell ? cellTextOf(cell) : rowsText(compared, rows, total)), ...yaml.flatMap(yamlText)]
            .filter(Boolean)
            .join('\n\n'),
      );
      return 0 as const;
    }),
};

export default diff;
