import path from 'node:path';
import { Option } from 'commander';
import { chainClass } from '../../compiler/adjoint';
import { Refusal } from '../../engine/refusal';
import { readableSql } from '../../run/explain';
import { epochFor } from '../../run/guards';
import { estimatePlan } from '../../run/sizes';
import { duckdb } from '../../sql/duckdb/dialect';
import { sparkDialect } from '../../sql/spark/dialect';
import { PROJECT_OPTION, type CliCommand } from '../command';
import { compiledMapping } from '../compiled-mapping';
import { bindingsFrom, DATA_OPTION } from '../data-option';
import { count, tableText } from '../table-text';
import { withWorkspace } from '../workspace';

const DIALECTS = { duckdb, spark: sparkDialect('scratch') };

interface Options {
  project: string;
  epoch?: string;
  data?: string[];
  dialect: keyof typeof DIALECTS;
  estimate: boolean;
}

const plan: CliCommand<[mapping: string], Options> = {
  summary: "Show a mapping's steps, grains, estimated rows and SQL, without running it",
  examples: ['cdme plan order_summary', 'cdme plan order_summary --no-estimate --dialect spark --json'],
  declare: (command) =>
    command
      .argument('<mapping>', "the mapping's name")
      .option(...PROJECT_OPTION)
      .option('-e, --epoch <epoch>', 'the epoch to plan for')
      .option(...DATA_OPTION)
      .addOption(new Option('--dialect <name>', "the SQL's dialect").choices(Object.keys(DIALECTS)).default('duckdb'))
      .option('--no-estimate', 'read no data, and so estimate no rows'),

  async run([mapping], options, terminal) {
    const { signal, progress: onProgress } = terminal;
    const { compilation, plan: planned } = await compiledMapping(options.project, mapping);
    const bindings = bindingsFrom(options.data, compilation, options.project);
    const epoch = planned.needsEpoch && !options.epoch ? undefined : epochFor(planned, options.epoch);
    const estimate = (): Promise<number[]> =>
      withWorkspace({}, signal, ({ engine, loader }) =>
        estimatePlan(planned, {
          engine,
          loader: loader(path.resolve(options.project)),
          epoch,
          bindings,
          signal,
          onProgress,
        }),
      );
    const rows = !options.estimate
      ? []
      : await estimate().catch((error: unknown) => {
          if (!(error instanceof Refusal)) throw error;
          terminal.note(`Rows are not estimated. ${error.message}`);
          return [];
        });
    const steps = planned.steps.map(({ name, type, level, grain, cardinality, adjoint }, index) => ({
      name,
      type,
      level,
      grain,
      cardinality,
      adjoint,
      estimated_rows: rows[index] ?? null,
    }));
    const transitions = steps.flatMap(({ name, level, grain }, index) => {
      const before = steps[index - 1];
      return before && (before.level !== level || before.grain !== grain)
        ? [{ step: name, from: { level: before.level, grain: before.grain }, to: { level, grain } }]
        : [];
    });
    const upstream = [...new Set(planned.inputs.flatMap((input) => input.upstream.map((each) => each.mapping)))];
    const [adjoint, sql] = [chainClass(planned), readableSql(planned, DIALECTS[options.dialect], epoch)];
    await terminal.answer(
      { mapping, upstream, steps, grain_transitions: transitions, adjoint, max_rows: planned.execution.max_rows, sql },
      () =>
        [
          tableText(
            ['step', 'type', 'cardinality', 'level', 'one row per', 'adjoint', 'about rows'],
            steps.map((step) => [
              step.name,
              step.type,
              step.cardinality,
              step.level,
              step.grain,
              step.adjoint,
              step.estimated_rows === null ? '' : count(step.estimated_rows),
            ]),
          ),
          `The chain as a whole: ${adjoint}.${upstream.length > 0 ? ` It runs after ${upstream.join(', ')}.` : ''}`,
          sql,
        ].join('\n\n'),
    );
    return 0;
  },
};

export default plan;
