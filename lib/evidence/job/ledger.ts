/**
 * A run's ledger, for a job. Each of its numbers is a sum of counts that SQL gives, so instead of being worked out a
 * second time in Python, the real ledger is asked what each count adds to each number.
 */
import { fateBase } from '../../compiler/fates';
import type { Audit } from '../../run/audit';
import { ledgerOf } from '../../run/ledger';
import { stepMetrics, type Counts } from '../../run/metrics';
import type { Ledger, Run } from '../../run/result';
import * as sql from '../../sql/audit';
import { hole, type Step } from '../../sql/spark/script';
import { errorsTable, item, type SqlContext } from '../../sql/tables';

/** How many times each count is in a number. */
export type Sum = Record<string, number>;

export interface JobLedger {
  steps: Step[];
  sums: Record<string, Sum>;
  /** Each of these sums is 0 in a ledger that balances. */
  checks: { sum: Sum; problem: string; clears?: string }[];
  ledger: Ledger;
}

type Subject = Pick<Run, 'id' | 'plan' | 'inputs'>;
type Probe = Partial<Counts> & { errors?: number; entity?: Partial<Ledger['entities'][number]> };

/** A hole where the type has no room for a text. The job fills it with a value of that type. */
export const valueHole = <T>(name: string): T => hole(name) as T;

/** Fates count alike if they leave at one point, and either all are errors or none is. */
const kindOf = (fate: string): string => `CAST(${fate} - ${fate} % 100 + sign(${fate} % 100) AS INT)`;

/** Each count, by its name, as the only one there is. */
function probesOf(context: SqlContext): [string, Probe][] {
  const { plan } = context;
  const fates = [0, ...plan.points.flatMap((_, point) => [fateBase(point), fateBase(point) + 1])];
  const flags = [0, 1].flatMap((passed) =>
    [0, 1].flatMap((failed) => [0, 1].map((filtered) => ({ passed, failed, filtered }))),
  );
  return [
    ...plan.stages.flatMap((_, stage) =>
      fates.map((fate): [string, Probe] => [`fate_${stage}_${fate}`, { fates: [{ stage, fate, n: 1 }] }]),
    ),
    ...fates.flatMap((verdict) =>
      flags.map((each): [string, Probe] => [
        `verdict_${verdict}_${Object.values(each).join('')}`,
        { tally: [{ verdict, ...each, n: 1 }] },
      ]),
    ),
    ...[...sql.countsOf(context).keys()].map((name): [string, Probe] => [name, { named: { [name]: 1 } }]),
    ['errors', { errors: 1 }],
    ...plan.inputs.flatMap((_, input): [string, Probe][] => [
      [`read_${input}`, { entity: { input, read: 1, never_reached: 1 } }],
      [`invalid_${input}`, { entity: { input, invalid: 1 } }],
      [`reached_${input}`, { entity: { input, never_reached: -1 } }],
    ]),
  ];
}

async function probe(
  run: Subject,
  context: SqlContext,
  { errors = 0, entity, ...some }: Probe,
): Promise<{ ledger: Ledger; gaps: [step: number, gap: number][] }> {
  const all: Counts = { fates: [], named: {}, tally: [], ...some };
  const gaps: [number, number][] = [];
  const steps = stepMetrics(run.plan, all, (step, gap) => gaps.push([step, gap]));
  const entities = run.inputs.flatMap(({ entity: name }, input) =>
    sql.reachedIds(context, input)
      ? [{ entity: name, input, read: 0, invalid: 0, never_reached: 0, ...(entity?.input === input && entity) }]
      : [],
  );
  const none = { count: 0, keys: [] };
  const audit: Audit = {
    inputCount: all.named.in0 ?? 0,
    outputRows: 0,
    errorRecords: errors,
    tally: all.tally,
    steps,
    entities,
    missing: none,
    extra: none,
    doubled: none,
    problems: [],
  };
  return { ledger: await ledgerOf(run, audit), gaps };
}

/** A copy of some JSON with each of its numbers replaced, in order. */
const mapNumbers = <T>(value: T, map: (number: number) => unknown): T =>
  JSON.parse(JSON.stringify(value, (_, each: unknown) => (typeof each === 'number' ? map(each) : each))) as T;

function countingSteps(context: SqlContext): Step[] {
  const { prefix, plan, inputs } = context;
  const rows = (name: string, from: string): string => `SELECT concat('${prefix}', ${name}) AS name, n FROM (${from})`;
  const one = (name: string, from: string): string => rows(`'${name}'`, from);
  const queries = [
    rows(`'fate_', stage, '_', ${kindOf('fate')}`, sql.fatesQuery(context)),
    rows(`'verdict_', ${kindOf('verdict')}, '_', passed, failed, filtered`, sql.tallyQuery(context, true)),
    rows('named', sql.countsQuery([...sql.countsOf(context), ...sql.reachCounts(context)])),
    one('errors', `SELECT count(*) AS n FROM ${errorsTable(context)}`),
    ...plan.stages.flatMap((_, stage) => {
      const miscounted = sql.miscountedQuery(context, stage);
      const strays = `SELECT CAST(NOT same AS BIGINT) AS n FROM (${sql.sameIdsQuery(context, stage)})`;
      return [one(`strays_${stage}`, strays), ...(miscounted ? [one(`miscounted_${stage}`, miscounted)] : [])];
    }),
    ...inputs.map(({ table }, input) =>
      rows(
        'named',
        `SELECT explode(map('read_${input}', count(*), 'invalid_${input}', count(bad))) AS (named, n) FROM ${table}`,
      ),
    ),
  ];
  const found = KINDS.flatMap((kind) => [
    `coalesce(max(n) FILTER (WHERE kind = '${kind}'), 0) AS ${prefix}${kind}`,
    `sort_array(collect_list(coalesce(key, concat('#', id + 1))) FILTER (WHERE kind = '${kind}')) AS ${prefix}${kind}_keys`,
  ]);
  return [
    ...queries.map((count) => ({ count })),
    { bind: `SELECT ${found.join(', ')} FROM (${sql.discrepanciesQuery(context)})` },
  ];
}

const KINDS = ['missing', 'extra', 'doubled'] as const;

export async function jobLedger(run: Subject, context: SqlContext): Promise<JobLedger> {
  const { prefix, plan } = context;
  const empty = await probe(run, context, {});
  const numbers: Sum[] = [];
  const gaps: Sum[] = empty.gaps.map(() => ({}));
  const [tallied, rowsIn]: [Sum, Sum[]] = [{ [`${prefix}in0`]: -1 }, plan.stages.map(() => ({}))];
  for (const [name, each] of probesOf(context)) {
    const found = await probe(run, context, each);
    let index = 0;
    mapNumbers(found.ledger, (times) => {
      const sum = (numbers[index++] ??= {});
      if (times !== 0) sum[prefix + name] = times;
    });
    found.gaps.forEach(([, times], at) => times !== 0 && (item(gaps, at)[prefix + name] = times));
    if (each.tally) tallied[prefix + name] = 1;
    for (const { stage } of each.fates ?? []) item(rowsIn, stage)[prefix + name] = 1;
  }

  const sums: JobLedger['sums'] = {};
  let index = 0;
  const ledger = mapNumbers(empty.ledger, (value) => {
    const [sum, name] = [item(numbers, index), `${prefix}n${index++}`];
    // Some numbers, such as an input's index, are the same whatever the counts.
    if (value !== 0 || Object.keys(sum).length === 0) return value;
    sums[name] = sum;
    return hole(name);
  });
  const { verification: proof } = ledger;
  for (const kind of KINDS) proof[kind] = { count: valueHole(prefix + kind), keys: [hole(`${prefix}${kind}_keys`)] };
  Object.assign(proof, { accounting_balanced: valueHole(`${prefix}balanced`), problems: [hole(`${prefix}problems`)] });
  ledger.output_accounting.unaccounted = proof.missing.count;
  ledger.input_dataset = hole(`${prefix}dataset`);
  ledger.input_accounting.input_hash = `sha256:${hole(`${prefix}hash`)}`;
  ledger.steps.forEach((step, at) => (step.balanced = valueHole(`${prefix}balanced_${at}`)));

  const checks: JobLedger['checks'] = [
    { sum: tallied, problem: 'The partitions do not add up to the input.' },
    ...empty.gaps.map(([step], at) => ({
      sum: item(gaps, at),
      problem: `The rows into and out of "${plan.steps[step]?.name}" do not balance.`,
      clears: `${prefix}balanced_${step}`,
    })),
    ...plan.stages.flatMap((_, stage) => {
      const once = sql.countsOf(context).has(`distinct${stage}`) ? `distinct${stage}` : `in${stage}`;
      const problem = `The rows recorded in stage ${stage} are not those that came into it, each once.`;
      const sumsOfStage = [
        { ...rowsIn[stage], [prefix + once]: -1 },
        { [`${prefix}strays_${stage}`]: 1, [`${prefix}miscounted_${stage}`]: 1 },
      ];
      return sumsOfStage.map((sum) => ({ sum, problem }));
    }),
  ];
  return { steps: countingSteps(context), sums, checks, ledger };
}
