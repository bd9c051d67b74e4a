import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import type { Run } from '../../result';
import { caseOf, compiled, expressionGenes, genes, type Case, type Genes } from '../generate/cases';
import { diceOf } from '../generate/dice';
import { PATIENCE, sweep } from '../generate/sweep';
import { interpret, type Outcome } from '../reference/interpret';
import { SeveralSnapshots } from '../reference/records';
import { Undecided } from '../reference/values';
import { errorsOf, expectOutcome, expectOutput, expectTraces, outputValues } from './agreement';
import { withRun, type Backend } from './backend';
import { LAWS, splitCases } from './merging';

export const showCase = ({ yaml, data, epoch }: Case): string =>
  [`# epoch ${epoch}`, yaml, ...Object.entries(data).map(([path, text]) => `#- ${path}\n${text}`)].join('\n');

/** What the interpreter gives. It throws if the case double-counts, and gives nothing if it has no one right answer. */
export function outcomeOf(given: Case): Outcome | undefined {
  const { project, diagnostics, mappings } = compiled(given.yaml);
  expect(
    diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message),
    'diagnostics',
  ).toEqual([]);
  const oneSnapshot = [...mappings.values()].filter(({ plan }) => plan?.needsOneSnapshot).map(({ name }) => name);
  try {
    return interpret({ project, data: given.data, epoch: given.epoch, oneSnapshot }, 'main');
  } catch (error) {
    if (error instanceof Undecided || error instanceof SeveralSnapshots) return undefined;
    throw error;
  }
}

/** `traced` chooses an output row, and says how many of its cells to trace. */
export async function expectAgreement(
  backend: Backend,
  given: Case,
  traced?: { choice: number; cells: number },
): Promise<void> {
  const outcome = outcomeOf(given);
  fc.pre(outcome !== undefined);
  await withRun(backend, given, async (run) => {
    await expectOutcome(run, outcome);
    if (traced) await expectTraces(run, outcome, traced.choice, traced.cells);
  });
}

function shuffled(given: Case, seed: number): Case {
  const dice = diceOf(seed);
  const data = Object.entries(given.data).map(([path, text]) => {
    const [header, ...lines] = text.trimEnd().split('\n');
    const placed = lines.map((line) => ({ line, place: dice.int(0, 1e6) })).sort((a, b) => a.place - b.place);
    return [path, [header, ...placed.map(({ line }) => line), ''].join('\n')];
  });
  return { ...given, data: Object.fromEntries(data) };
}

/** A record with no readable key is named by its position, which a shuffle does change. */
async function accountOf(run: Run) {
  const errors = (await errorsOf(run)).map(({ key, step, code }) => `${key.replace(/^#\d+$/, '#')} ${step} ${code}`);
  return { errors: errors.sort(), steps: run.ledger.steps, entities: run.ledger.entities };
}

export async function expectShuffleChangesNothing(backend: Backend, given: Case, seed: number): Promise<void> {
  const keyed = compiled(given.yaml).project.documents.entity.every(({ value }) => value.grain?.key.length !== 0);
  fc.pre(keyed && outcomeOf(given) !== undefined);
  const before = await withRun(backend, given, async (run) => ({
    output: await outputValues(run),
    account: await accountOf(run),
  }));
  await withRun(backend, shuffled(given, seed), async (run) => {
    await expectOutput(run, before.output);
    expect(await accountOf(run), 'errors and counts after a shuffle').toEqual(before.account);
  });
}

/** Checks a property of generated cases, and shows the smallest case that breaks it as a project. */
export async function forCases(
  from: fc.Arbitrary<Genes>,
  runs: number,
  check: (given: Case, choice: number) => Promise<unknown> | unknown,
  shrinks = true,
): Promise<void> {
  const property = fc.asyncProperty(
    from,
    async (each: Genes) => void (await check(caseOf(each), Math.abs(each.model))),
  );
  const { failed, counterexample, errorInstance } = await fc.check(property, {
    ...sweep(runs),
    endOnFailure: !shrinks,
  });
  if (failed)
    throw new Error(counterexample ? showCase(caseOf(counterexample[0])) : 'Too many cases were skipped.', {
      cause: errorInstance,
    });
}

/** What must hold on every engine. `runs` is how many generated projects are compared with the interpreter. */
export function describeProperties(name: string, backend: () => Backend, runs: number): void {
  describe(`on ${name}`, { timeout: PATIENCE }, () => {
    it("output, errors, ledger and traces are the interpreter's, and traced cells recompute", () =>
      forCases(genes, runs, (given, choice) => expectAgreement(backend(), given, { choice, cells: 1 })));

    it("expressions have the interpreter's values and faults", () =>
      forCases(expressionGenes, runs / 6, (given) => expectAgreement(backend(), given)));

    it('shuffling the input changes nothing', () =>
      forCases(genes, runs / 8, (given, choice) => expectShuffleChangesNothing(backend(), given, choice)));

    it.each(Object.entries(LAWS))('%s gives the same when its input is split and merged', (_, law) =>
      fc.assert(
        fc.asyncProperty(splitCases(law), async (given) => {
          const whole = await withRun(backend(), given, outputValues);
          await withRun(backend(), given, (run) => expectOutput(run, whole), 'merged');
        }),
        sweep(1),
      ),
    );
  });
}
