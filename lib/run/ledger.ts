import { sha256 } from 'hash-wasm';
import type { Plan } from '../compiler/plan';
import { item } from '../sql/tables';
import type { Audit } from './audit';
import { isError, total } from './metrics';
import type { Ledger, Partition, Run, RunInput } from './result';

/** The partition of the records that reach the output. */
export const passedAs = (plan: Plan): Partition =>
  plan.stages.some(({ boundary }) => boundary?.kind === 'group') ? 'AGGREGATED' : 'PASS_THROUGH';

export const partitionOf = (plan: Plan, verdict: number): Partition =>
  verdict === 0 ? passedAs(plan) : isError(verdict) ? 'ERROR' : 'FILTERED';

const reached = {
  adjoint_type: 'ReverseJoinMetadata',
  adjoint_location: 'adjoint/reverse_joins/',
  verification: 'Each leads, by the recorded links, to an output row.',
};
const PARTITIONS = {
  AGGREGATED: { description: 'Records that are part of a group in the output', ...reached },
  PASS_THROUGH: { description: 'Records that became output rows', ...reached },
  FILTERED: {
    description: 'Records that a step left out on purpose',
    adjoint_type: 'FilteredKeysMetadata',
    adjoint_location: 'adjoint/filtered_keys/',
    verification: 'Each is recorded with the step that filtered it, itself or through its group.',
  },
  ERROR: {
    description: 'Records that failed',
    adjoint_type: 'ErrorRecords',
    adjoint_location: 'errors/',
    verification: 'Each has an error record for every failed row that it is behind.',
  },
};

/** One file's own hash; for several, or for the outputs of mappings, the hash of their hashes. */
async function hashOf({ files, upstream }: RunInput): Promise<string> {
  const hashes = [
    ...files.map((file) => file.sha256),
    ...(await Promise.all(upstream.flatMap((run) => run.inputs.map(hashOf)))),
  ];
  return files.length === 1 ? item(hashes, 0) : sha256(hashes.join('\n'));
}

export const isBalanced = ({ missing, extra, doubled, problems, tally, inputCount }: Audit): boolean =>
  missing.count + extra.count + doubled.count + problems.length === 0 && total(tally) === inputCount;

export async function ledgerOf(run: Pick<Run, 'id' | 'plan' | 'inputs'>, audit: Audit): Promise<Ledger> {
  const { plan } = run;
  const { tally, inputCount, missing, extra, doubled, problems } = audit;
  const source = item(run.inputs, 0);
  const { entity } = item(plan.inputs, 0);
  const counts = [passedAs(plan), 'FILTERED' as const, 'ERROR' as const].map((partition) => ({
    partition,
    n: total(tally.filter(({ verdict }) => partitionOf(plan, verdict) === partition)),
  }));
  return {
    ledger_version: '1.0',
    run_id: run.id,
    input_dataset:
      source.files.length === 1 ? item(source.files, 0).path : (entity.binding?.physical.location ?? entity.name),
    input_accounting: {
      total_records: inputCount,
      source_key_field: entity.key.map((index) => entity.attributes[index]?.name).join('|') || '#',
      input_hash: `sha256:${await hashOf(source)}`,
    },
    output_accounting: {
      partitions: counts.map(({ partition, n }) => ({
        partition_type: partition,
        record_count: n,
        ...PARTITIONS[partition],
      })),
      total_accounted: total(counts),
      unaccounted: missing.count,
      split_records: total(tally.filter(({ passed, failed, filtered }) => passed + failed + filtered > 1)),
      records_with_errors: total(tally.filter(({ failed }) => failed > 0)),
      error_records: audit.errorRecords,
    },
    verification: {
      accounting_balanced: isBalanced(audit),
      proof_method: 'set_equality_with_collision_detection',
      input_count: inputCount,
      accounted_count: total(counts),
      partition_counts: Object.fromEntries(counts.map(({ partition, n }) => [partition, n])),
      missing,
      extra,
      doubled,
      problems,
    },
    steps: audit.steps,
    entities: audit.entities,
  };
}
