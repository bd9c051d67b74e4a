/** The same few cases every time. `SWEEP=50 SEED=7 npx vitest run FILE` tries fifty times as many, and others. */
export const sweep = (runs: number): { seed: number; numRuns: number } => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: Math.ceil(runs * Number(process.env.SWEEP ?? 1)),
});

/** A test's time limit, which a sweep lifts. */
export const PATIENCE = process.env.SWEEP ? 0 : 600_000;
