import { describe, it } from 'vitest';
import { useSpark } from '../engine/spark/testing/server';
import { diskStore } from '../sources/disk-store';
import { createSparkLoader } from '../sources/spark/loader';
import { expressionGenes, genes } from './testing/generate/cases';
import { PATIENCE } from './testing/generate/sweep';
import { expectAgreement, forCases } from './testing/properties/suite';

const { engines, onDisk } = useSpark();

const backend = ({ data }) => ({
  engine: engines.spark,
  loaderFor: () => createSparkLoader(engines.spark, diskStore(onDisk(data))),
});

// A case takes Spark about as long as a hundred take DuckDB, so there are few. SWEEP and SEED give more and others.
describe('on Spark', { timeout: PATIENCE }, () => {
  it("output, errors, ledger and traces are the interpreter's", () =>
    forCases(genes, 2, (given, choice) => expectAgreement(backend(given), given, { choice, cells: 1 }), false));

  it("expressions have the interpreter's values and faults", () =>
    forCases(expressionGenes, 1, (given) => expectAgreement(backend(given), given), false));
});
