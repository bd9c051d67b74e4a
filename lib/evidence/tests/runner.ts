/** Runs a project's `test` documents. */
import type { Compilation } from '../../compiler/compilation';
import type { LocalEngine, Row } from '../../engine/engine';
import { Refusal } from '../../engine/refusal';
import { STRING } from '../../expression/types';
import { positionAt } from '../../project/diagnostic';
import type { Located } from '../../project/documents';
import { planOf } from '../../run/guards';
import type { Run } from '../../run/result';
import { allRuns } from '../../run/run';
import { allRows, readPage } from '../../trace/view';
import { errorsView, filteredView, outputView } from '../../trace/views';
import { withGiven } from './given';
import { agrees, matchRows, type Comparison } from './match';

export interface TestResult {
  name: string;
  mapping: string;
  file: string;
  line: number;
  passed: boolean;
  /** Why it could not run. */
  problem?: string;
  comparisons: Comparison[];
  /** What the run gave, whether or not the test asks. */
  actual?: Outcome;
}

export interface Outcome {
  output: Row[];
  /** Of the mapping, and of those that feed it. */
  errors: { key: string; code: string }[];
  filtered: string[];
}

const MOST_ROWS = 2000;

export async function outcomeOf(last: Run): Promise<Outcome> {
  if (last.outputRows > MOST_ROWS)
    throw new Refusal('LIMIT_EXCEEDED', `A test may give at most ${MOST_ROWS} output rows.`);
  const outcome: Outcome = { output: await allRows(outputView(last)), errors: [], filtered: [] };
  for (const run of allRuns(last)) {
    if (!run.ledger.verification.accounting_balanced)
      throw new Refusal('UNBALANCED', `The ledger of ${run.plan.mapping} does not balance.`);
    for (const { source_key: key, error_code: code } of await allRows(errorsView(run)))
      outcome.errors.push({ key: String(key), code: String(code) });
    for (const { values } of (await readPage(filteredView(run), { offset: 0, limit: Infinity })).rows)
      outcome.filtered.push(String(values[0]));
  }
  return outcome;
}

const texts = (...names: string[]) => names.map((name) => ({ name, type: STRING }));

export async function runTest(
  engine: LocalEngine,
  compilation: Compilation,
  document: Located<'test'>,
  signal?: AbortSignal,
): Promise<TestResult> {
  const {
    file,
    place,
    value: { name, mapping, epoch, given, expect },
  } = document;
  const about = { name, mapping, file, line: positionAt(compilation.project.files[file] ?? '', place.start).line };
  const broken = (problem: string): TestResult => ({ ...about, passed: false, problem, comparisons: [] });
  const own = compilation.diagnostics.filter(
    ({ at, severity }) => severity === 'error' && at?.file === file && at.document === document.index,
  );
  const [first] = [...document.problems, ...own];
  if (first) return broken(first.message);
  if (!expect.output && !expect.errors && !expect.filtered)
    return broken('It expects nothing. Give output, errors or filtered.');
  try {
    const plan = planOf(compilation, mapping);
    if (plan.needsEpoch && !epoch) return broken(`${mapping} reads one epoch. Give the test an epoch.`);
    const actual = await withGiven({ engine, plan, given, epoch, signal }, outcomeOf);
    const columns = plan.columns.map(({ name: column, type }) => ({ name: column, type }));
    const key = columns.filter((_, at) => plan.key.includes(at)).map((column) => column.name);
    const keyed = (keys: string[]): Row[] => keys.map((each) => ({ key: each }));
    const sections = [
      { what: 'output', columns, key, wanted: expect.output as Row[] | undefined, found: actual.output },
      {
        what: 'errors',
        columns: texts('key', 'code'),
        key: ['key'],
        wanted: expect.errors as Row[] | undefined,
        found: actual.errors,
      },
      {
        what: 'filtered',
        columns: texts('key'),
        key: ['key'],
        wanted: expect.filtered && keyed(expect.filtered),
        found: keyed(actual.filtered),
      },
    ] as const;
    const comparisons = sections.flatMap(({ what, columns: shown, key: by, wanted, found }) =>
      wanted ? [{ what, columns: shown, lines: matchRows(shown, [...by], wanted, found) }] : [],
    );
    return { ...about, passed: comparisons.every(({ lines }) => lines.every(agrees)), comparisons, actual };
  } catch (error) {
    if (error instanceof Refusal && error.code !== 'OUT_OF_MEMORY') return broken(error.message);
    throw error;
  }
}
