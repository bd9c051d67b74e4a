import { fateBase } from '../compiler/fates';
import { multiplies } from '../compiler/slots';
import type { Engine, Row } from '../engine/engine';
import * as sql from '../sql/audit';
import type { Failed } from '../sql/errors';
import { item, type SqlContext } from '../sql/tables';
import { numberFrom } from './context';
import { isError, stepMetrics, total, type Counts } from './metrics';
import type { Discrepancy, Ledger, RunInput, StepMetrics } from './result';

/** What the tables of a run say of its records. */
export interface Audit {
  inputCount: number;
  outputRows: number;
  errorRecords: number;
  tally: Counts['tally'];
  steps: StepMetrics[];
  entities: Ledger['entities'];
  missing: Discrepancy;
  extra: Discrepancy;
  doubled: Discrepancy;
  problems: string[];
}

/** Every column of these queries is a count or a fate. */
async function numbers<T>(engine: Engine, query: string): Promise<T[]> {
  const numeric = (row: Row): T =>
    Object.fromEntries(Object.entries(row).map(([name, value]) => [name, Number(value)])) as T;
  return (await engine.query(query)).map(numeric);
}

export const readFates = (engine: Engine, context: SqlContext): Promise<Counts['fates']> =>
  numbers(engine, sql.fatesQuery(context));

/** The last stage in which a row has such a fate. Stages after it need not be read to find those rows. */
const lastStageWith = (fates: Counts['fates'], wanted: (fate: number) => boolean): number =>
  Math.max(0, ...fates.filter(({ fate }) => wanted(fate)).map(({ stage }) => stage));

export const failedIn = (fates: Counts['fates']): Failed => ({
  fates: fates.map(({ fate }) => fate).filter(isError),
  through: lastStageWith(fates, isError),
});

/** Whether each stage has every row that came into it, and each once. */
async function checkStages(
  engine: Engine,
  context: SqlContext,
  records: number,
  { fates, named }: Omit<Counts, 'tally'>,
): Promise<string[]> {
  const { plan, dialect } = context;
  const problems: string[] = [];
  const rowsOf = (stage: number): number => total(fates.filter((each) => each.stage === stage));
  const same = async (query: string): Promise<boolean> => (await engine.query(query))[0]?.same === true;
  for (const [stage, { ops }] of plan.stages.entries()) {
    const { boundary } = plan.stages[stage - 1] ?? {};
    const incoming = named[`in${stage}`];
    const all =
      boundary?.kind === 'group' || incoming === (boundary ? rowsOf(stage - 1) : records) ? incoming : undefined;
    // The bitmaps take ids to be dense, which those of a run from another engine are not: their "no" is asked again.
    const whole =
      (dialect.bitmaps && (await same(sql.sameBitsQuery(context, dialect.bitmaps, stage, all)))) ||
      (!(context.layout?.sieve && stage === 0) && (await same(sql.sameIdsQuery(context, stage))));
    const once = rowsOf(stage) === (ops.some(multiplies) ? named[`distinct${stage}`] : incoming);
    if (!whole || !once)
      problems.push(
        `The rows recorded after "${item(plan.steps, boundary?.step ?? 0).name}" are not those that it gave, each once.`,
      );
  }
  return problems;
}

/**
 * The tally of a run whose stages are each proved whole. Until rows are multiplied or grouped, each stands for one record,
 * so the counts of their fates are those of records. Only the rows that go further are followed.
 */
async function quickTally(engine: Engine, context: SqlContext, fates: Counts['fates']): Promise<Counts['tally']> {
  const { stages } = context.plan;
  const through = lastStageWith(fates, (fate) => fate !== 0);
  const stage = stages.findIndex(
    ({ ops, boundary }, index) => index === through || boundary?.kind === 'group' || ops.some(multiplies),
  );
  const first = item(stages, stage).ops.find(multiplies);
  const least = fateBase(first?.point ?? context.plan.points.length);
  const followed = first !== undefined || stage < through;
  const plain = fates.filter((each) =>
    each.fate === 0 ? each.stage === stage && !followed : each.stage <= stage && each.fate < least,
  );
  const counted = plain.map(({ fate, n }) => ({
    verdict: fate,
    passed: Number(fate === 0),
    failed: Number(isError(fate)),
    filtered: Number(fate !== 0 && !isError(fate)),
    n,
  }));
  return followed
    ? [
        ...counted,
        ...(await numbers<Counts['tally'][number]>(engine, sql.tallyQuery(context, false, { through, least }, stage))),
      ]
    : counted;
}

async function checkBoundaries(engine: Engine, context: SqlContext): Promise<string[]> {
  const problems: string[] = [];
  for (const [stage, { boundary }] of context.plan.stages.entries()) {
    const query = sql.miscountedQuery(context, stage);
    const wrong = query ? await numberFrom(engine, query) : 0;
    if (wrong > 0)
      problems.push(
        `${wrong} of the rows that "${context.plan.steps[boundary?.step ?? 0]?.name}" made have other members than they were made of.`,
      );
  }
  return problems;
}

async function nameDiscrepancies(
  engine: Engine,
  context: SqlContext,
): Promise<Pick<Audit, 'missing' | 'extra' | 'doubled'>> {
  const rows = await engine.query(sql.discrepanciesQuery(context));
  const of = (kind: string): Discrepancy => {
    const own = rows.filter((row) => row.kind === kind);
    return { count: Number(own[0]?.n ?? 0), keys: own.map(({ key, id }) => String(key ?? `#${Number(id) + 1}`)) };
  };
  return { missing: of('missing'), extra: of('extra'), doubled: of('doubled') };
}

async function readCounts(
  engine: Engine,
  context: SqlContext,
  inputs: RunInput[],
  failed: Failed,
): Promise<Counts['named']> {
  const sizes = inputs.map(({ records }) => records);
  const counts = [...sql.countsOf(context), ...sql.errorCounts(context, failed), ...sql.reachCounts(context, sizes)];
  const rows = await engine.query(sql.countsQuery(counts));
  return Object.fromEntries(rows.map(({ named, n }) => [String(named), Number(n)]));
}

const reachOf = (inputs: RunInput[], named: Counts['named']): Ledger['entities'] =>
  inputs.flatMap(({ entity, records, invalid }, input) => {
    const reached = named[`reached_${input}`];
    return reached === undefined ? [] : [{ entity, input, read: records, invalid, never_reached: records - reached }];
  });

/**
 * Compares the input's records, by identity, with those in the lineage and the errors. The quick proof goes stage by
 * stage with bitmaps. If that finds anything amiss, or with `thorough`, each record is followed to its end by joins,
 * which names those that are missing, extra or doubled.
 */
export async function audit(
  engine: Engine,
  context: SqlContext,
  inputs: RunInput[],
  options: { thorough?: boolean; fates?: Counts['fates'] } = {},
): Promise<Audit> {
  const fates = options.fates ?? (await readFates(engine, context));
  const named = await readCounts(engine, context, inputs, failedIn(fates));
  const problems = await checkStages(engine, context, item(inputs, 0).records, { fates, named });
  // Where no row failed, any error record is wrong.
  const wrongErrors = named.wrong ?? named.errors;
  const balanced = stepMetrics(context.plan, { fates, named, tally: [] }).every((step) => step.balanced);
  const thorough = options.thorough || !balanced || problems.length > 0 || wrongErrors !== 0;

  const tally = await (thorough
    ? numbers<Counts['tally'][number]>(engine, sql.tallyQuery(context, true))
    : quickTally(engine, context, fates));
  const steps = stepMetrics(context.plan, { fates, named, tally });
  for (const { step } of steps.filter((each) => !each.balanced))
    problems.push(`The rows into and out of "${step}" do not balance.`);
  if (thorough) problems.push(...(await checkBoundaries(engine, context)));
  const none: Discrepancy = { count: 0, keys: [] };
  return {
    inputCount: named.in0 ?? 0,
    outputRows: steps.at(-1)?.rows_out ?? 0,
    errorRecords: named.errors ?? 0,
    tally,
    steps,
    entities: reachOf(inputs, named),
    ...(thorough ? await nameDiscrepancies(engine, context) : { missing: none, extra: none, doubled: none }),
    problems,
  };
}
