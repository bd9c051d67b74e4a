import type { Row } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import { fateOf, type Fate } from '../../trace/fate';
import { allRows } from '../../trace/view';
import type { CliCommand } from '../command';
import { INPUTS_OPTION, onStoredRun, restoreWithInputs, withStoredRun, type StoredRunOptions } from '../stored-run';
import { tableText } from '../table-text';

type Told = Omit<Fate, 'outputs' | 'step'> & { step: string | null; outputs: Row[] };

function textOf({ entity, key, file, record, partition, step, reason, exits, split, outputs }: Told): string {
  const ways =
    split || exits.length > 1
      ? exits.map(
          (exit) =>
            `  ${exit.rows} ${exit.rows === 1 ? 'row' : 'rows'} ${exit.outcome} at ${exit.step}: ${exit.filled}`,
        )
      : [];
  const [first] = outputs;
  const table = first ? ['', tableText(Object.keys(first), outputs.slice(0, 20).map(Object.values))] : [];
  return [
    `${entity} ${key} (${file}, record ${record})`,
    `${partition}${step ? ` at ${step}` : ''}. ${reason}`,
    ...ways,
    ...table,
  ].join('\n');
}

const fate: CliCommand<[run: string], StoredRunOptions & { key: string; entity?: string }> = {
  summary: 'Tell what became of a source record, and why',
  examples: ['cdme fate runs/first --key O8', 'cdme fate runs/first --entity Customer --key C2'],
  declare: (command) =>
    onStoredRun(command)
      .requiredOption(
        '-k, --key <key>',
        "the record's key values, joined by |, or #n for the nth record where it has none",
      )
      .option('--entity <entity>', "the record's entity (default: the source, then any other that has the key)")
      .option(...INPUTS_OPTION),

  run: ([folder], options, terminal) =>
    withStoredRun(folder, options, terminal, async (stored, workspace) => {
      const run = await restoreWithInputs(stored, workspace, folder, options, terminal);
      const told: Told[] = [];
      for (const each of await fateOf(run, options))
        told.push({
          ...each,
          step: each.step ?? null,
          outputs: run.status === 'FAILED' ? [] : await allRows(each.outputs),
        });
      const [first, ...copies] = told;
      if (!first)
        throw new Refusal(
          'NO_SUCH_RECORD',
          `No record${options.entity ? ` of ${options.entity}` : ''} that this run read has the key "${options.key}".`,
        );
      await terminal.answer({ ...first, copies }, () => told.map(textOf).join('\n\n'));
      return 0 as const;
    }),
};

export default fate;
