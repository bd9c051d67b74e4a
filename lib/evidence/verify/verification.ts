import type { Discrepancy, Ledger } from '../../run/result';
import { MOST_NAMED } from '../../sql/audit';

export interface Verification {
  /** Whether every record is accounted for and every file is as the run wrote it. */
  balanced: boolean;
  run_id: string;
  /** Whoever keeps this apart from the folder can tell a forgery that is consistent in itself. */
  manifest_sha256: string;
  /** The mappings that fed the run. Their ledgers are verified too, but the counts are the last one's. */
  upstream: string[];
  input_count?: number;
  partition_counts?: Ledger['verification']['partition_counts'];
  missing: Discrepancy;
  extra: Discrepancy;
  doubled: Discrepancy;
  altered_files: { path: string; problem: 'missing' | 'changed' | 'added' }[];
  /** What else is wrong, a sentence each. */
  problems: string[];
}

export function merge(into: Discrepancy, { count, keys }: Discrepancy): void {
  const fresh = keys.filter((key) => !into.keys.includes(key));
  into.count += count - (keys.length - fresh.length);
  into.keys = [...into.keys, ...fresh].slice(0, MOST_NAMED);
}

/** All that is wrong, a line each. */
export function findingsOf(found: Verification): string[] {
  const files = found.altered_files.map(
    ({ path, problem }) => `${path} ${problem === 'missing' ? 'is missing' : `was ${problem}`}.`,
  );
  const keys = (['missing', 'extra', 'doubled'] as const)
    .filter((kind) => found[kind].count > 0)
    .map((kind) => `${found[kind].count.toLocaleString('en')} ${kind}: ${found[kind].keys.join(', ')}`);
  return [...files, ...keys, ...found.problems];
}
