import { findingsOf, type Verification } from '../../evidence/verify/verification';
import { verifyRun } from '../../evidence/verify/verify';
import type { CliCommand } from '../command';
import { onStoredRun, withStoredRun } from '../stored-run';
import { count } from '../table-text';
import type { EngineOptions } from '../workspace';

function textOf(found: Verification): string {
  const partitions = Object.entries(found.partition_counts ?? {}).map(([name, records]) => `${count(records)} ${name}`);
  if (found.balanced)
    return `Verified: ${count(found.input_count ?? 0)} records = ${partitions.join(' + ')}, and every file is as the run wrote it.\nThe SHA-256 of its manifest is ${found.manifest_sha256}`;
  return [`The run ${found.run_id} does NOT verify.`, ...findingsOf(found).map((line) => `  ${line}`)].join('\n');
}

const verify: CliCommand<[run: string], EngineOptions> = {
  summary: "Prove a run's ledger again from its stored files, and check their hashes",
  examples: ['cdme verify runs/first', 'cdme verify runs/first --json'],
  declare: onStoredRun,
  run: ([folder], options, terminal) =>
    withStoredRun(folder, options, terminal, async (stored) => {
      terminal.progress({ label: 'Verifying' });
      const found = await verifyRun(stored, terminal.signal);
      await terminal.answer(found, () => textOf(found));
      return found.balanced ? 0 : 1;
    }),
};

export default verify;
