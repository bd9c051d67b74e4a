/** Makes a small test of the records behind some output rows. */
import type { Plan } from '../../compiler/plan';
import { inputsOfOp } from '../../compiler/slots';
import type { LocalEngine, Row, Value } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import type { TestDocument } from '../../project/schema/test';
import type { Run } from '../../run/result';
import { allRuns } from '../../run/run';
import type { SourceLoader } from '../../sources/source';
import { passesOf } from '../../sql/tables';
import { entityOf } from '../../trace/record-views';
import { reportOf } from '../../trace/report';
import { traceOutput, type TraceRequest } from '../../trace/trace';
import { withGiven } from './given';
import { outcomeOf } from './runner';

/** The most records of a source, and of an entity that it leads to. */
const [MOST_SOURCES, MOST_OTHERS] = [8, 40];

/** Whether leaving an attribute out could change a run. */
function isRead(plan: Plan, input: number, attribute: number): boolean {
  const passes = passesOf({ plan, prefix: '' }).map(({ chain }) => chain);
  const ops = passes.flatMap((chain) => chain.ops);
  const read = new Set([
    ...passes.flatMap(({ keeps }) => keeps),
    ...ops.flatMap(inputsOfOp),
    ...ops.flatMap((op) => (op.kind === 'hop' ? op.keys.map((key) => op.record.attributes[key.attribute]) : [])),
    ...plan.stages.flatMap(({ boundary }) =>
      boundary?.kind === 'group' ? boundary.fields.map(({ from }) => from) : [],
    ),
  ]);
  return plan.records.some((record) => record.input === input && read.has(record.attributes[attribute]));
}

/** The records behind some rows, each with just the values that matter. */
async function recordsBehind(
  last: Run,
  rows: TraceRequest['rows'],
  columns?: string[],
): Promise<Map<string, { total: number; rows: Row[] }>> {
  const trace = await traceOutput(last, { rows, columns });
  const sources = trace.sources.filter(({ produced }) => !produced);
  const report = await reportOf({ ...trace, sources, recompute: async () => undefined }, MOST_OTHERS).finally(
    trace.release,
  );
  const matters = (entity: string, name: string): boolean =>
    allRuns(last).some((run) =>
      run.inputs.some((each, input) => {
        const { attributes, key, epochField } = entityOf(run, input);
        const at = attributes.findIndex((attribute) => attribute.name === name);
        return (
          each.entity === entity &&
          (!attributes[at]?.nullable || key.includes(at) || at === epochField || isRead(run.plan, input, at))
        );
      }),
    );
  return new Map(
    Object.entries(report.sources).map(([entity, records]) => {
      const kept = ([name, value]: [string, Value]): boolean => value !== null && matters(entity, name);
      const rows = records.map(({ values }) => Object.fromEntries(Object.entries(values ?? {}).filter(kept)));
      return [entity, { total: report.counts[entity] ?? 0, rows }];
    }),
  );
}

export interface Draft {
  test: Omit<TestDocument, 'name'>;
  /** Whether it has only some of the rows' records, and so expects other numbers than theirs. */
  reduced: boolean;
}

/** It expects what its own records give, so it passes. `loader` reads the data that the run read. */
export async function draftTest(
  engine: LocalEngine,
  loader: SourceLoader,
  run: Run,
  rows: TraceRequest['rows'],
): Promise<Draft> {
  const { plan } = run;
  const epoch = plan.needsEpoch ? run.epoch : undefined;
  const roots = allRuns(run).flatMap(({ inputs: [source] }) => (source?.upstream.length === 0 ? [source.entity] : []));
  let found = await recordsBehind(run, rows);
  const many = [...found].some(([entity, { total }]) => roots.includes(entity) && total > MOST_SOURCES);
  if (many) {
    // The key's records are the rows' own, where a window's are those of other rows too.
    const key = plan.key.flatMap((index) => plan.columns[index]?.name ?? []);
    const own = await recordsBehind(run, rows, key);
    // The first few records are run against the real data, which finds just the others that they need.
    const few = Object.fromEntries(roots.map((entity) => [entity, own.get(entity)?.rows.slice(0, MOST_SOURCES) ?? []]));
    found = await withGiven({ engine, plan, epoch, given: few, others: loader }, (small) =>
      recordsBehind(small, 'all'),
    );
  }
  const given = Object.fromEntries(
    [...found].flatMap(([entity, records]) => (records.total > 0 ? [[entity, records.rows]] : [])),
  );
  const outcome = await withGiven({ engine, plan, epoch, given }, outcomeOf);
  if (outcome.output.length === 0)
    throw new Refusal(
      'NO_SMALL_TEST',
      `At most ${MOST_SOURCES} source records go into a saved test, and these alone give no output row.`,
    );
  const reduced = many || [...found.values()].some(({ total }) => total > MOST_OTHERS);
  return { test: { mapping: plan.mapping, ...(epoch && { epoch }), given, expect: outcome }, reduced };
}
