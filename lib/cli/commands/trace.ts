import { Refusal } from '../../engine/refusal';
import { requireOutput } from '../../evidence/folder/results';
import { reportOf, type TraceReport } from '../../trace/report';
import { traceOutput } from '../../trace/trace';
import { rowsWhere } from '../../trace/where';
import { repeated, wholeNumber, type CliCommand } from '../command';
import {
  conditionsFrom,
  INPUTS_OPTION,
  onStoredRun,
  restoreWithInputs,
  withStoredRun,
  type StoredRunOptions,
} from '../stored-run';
import { cellText, count, tableText } from '../table-text';

const TEXT_RECORDS = 20;

function textOf({ rows, sources, counts, recomputed }: TraceReport): string {
  const tables = Object.entries(sources).map(([entity, records]) => {
    const [first] = records;
    const shared = first?.contribution === undefined ? [] : ['contribution'];
    const names = ['key', 'file', 'record', ...shared, ...Object.keys(first?.values ?? {})];
    const cells = records.map((each) => [
      each.key,
      each.file,
      each.record,
      ...shared.map(() => each.contribution),
      ...Object.values(each.values ?? {}),
    ]);
    const total = counts[entity] ?? 0;
    const title = `${entity}: ${count(total)} ${total === 1 ? 'record' : 'records'}${total > records.length ? `, the first ${records.length}` : ''}`;
    return first ? `${title}\n${tableText(names, cells)}` : title;
  });
  const [cell] = recomputed?.cells.length === 1 ? recomputed.cells : [];
  const shown = cell ?? recomputed?.total;
  const values = shown ? `: stored ${cellText(shown.stored)}, recomputed ${cellText(shown.recomputed)}` : '';
  const verdict = recomputed
    ? [`${recomputed.matches ? 'These records give the same again' : 'THESE RECORDS GIVE SOMETHING ELSE'}${values}.`]
    : [];
  return [`Behind ${count(rows)} output ${rows === 1 ? 'row' : 'rows'}:`, ...tables, ...verdict].join('\n\n');
}

const trace: CliCommand<[run: string], StoredRunOptions & { where?: string[]; column?: string[]; limit?: number }> = {
  summary: 'List the source records behind output rows or cells',
  examples: ['cdme trace runs/first --where customer_id=C1 --column revenue', 'cdme trace runs/first --limit 5 --json'],
  declare: (command) =>
    onStoredRun(command)
      .option(
        '-w, --where <column=value>',
        'which output rows; with no value, those where it is null (default: all)',
        repeated,
      )
      .option('-c, --column <column>', 'trace only the cells of this column', repeated)
      .option(
        '--limit <records>',
        `the most records to list of each entity (default: ${TEXT_RECORDS}, or all with --json)`,
        wholeNumber,
      )
      .option(...INPUTS_OPTION),

  async run([folder], options, terminal) {
    const where = conditionsFrom(options.where);
    return withStoredRun(folder, options, terminal, async (stored, workspace) => {
      requireOutput(stored.manifest);
      const run = await restoreWithInputs(stored, workspace, folder, options, terminal, 'stored');
      const traced = await traceOutput(run, { rows: rowsWhere(run, where), columns: options.column });
      if (traced.rows === 0 && where.length > 0)
        throw new Refusal('NO_SUCH_ROW', `No output row has ${options.where?.join(' and ')}.`);
      const report = await reportOf(traced, options.limit ?? (terminal.json ? Infinity : TEXT_RECORDS));
      for (const notice of report.notices) terminal.note(notice);
      await terminal.answer(report, () => textOf(report));
      return report.recomputed?.matches === false ? 1 : 0;
    });
  },
};

export default trace;
