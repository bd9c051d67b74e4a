/** The words in which both the studio and the report tell of a run. */
import type { Manifest } from './folder/manifest';
import type { Verification } from './verify/verification';

export const count = (number: number): string => Number(number).toLocaleString('en');
export const counted = (number: number, noun: string): string => `${count(number)} ${noun}${number === 1 ? '' : 's'}`;

export const STATUS_WORDS = { SUCCESS: 'Success', PARTIAL: 'Partial', FAILED: 'Failed' };

const ENGINES = { duckdb: 'DuckDB', wasm: 'DuckDB in WebAssembly', spark: 'Spark' };
const MODES = {
  BASIC: 'keys',
  FULL: 'keys and source rows',
  KEY_DERIVABLE: 'ranges of records',
  SAMPLED: 'ranges of records, and the keys behind a sample of rows',
};

export const titleOf = ({ mapping, epoch }: Pick<Manifest, 'mapping' | 'epoch'>): string =>
  epoch === null ? mapping : `${mapping} · ${epoch}`;

export const engineOf = ({ engine, product_version: version }: Manifest): string =>
  `${ENGINES[engine]}, cdme ${version}`;

export const lineageKeptBy = ({ lineage_mode: mode }: Manifest): string => `${mode}: ${MODES[mode]}`;

/** What follows "Verified." */
export function verifiedText({
  input_count: records = 0,
  partition_counts: partitions,
  upstream,
}: Verification): string {
  const parts = Object.entries(partitions ?? {}).map(
    ([name, n]) => `${count(n)} ${{ FILTERED: 'filtered', ERROR: 'failed' }[name] ?? 'in the output'}`,
  );
  const fed =
    upstream.length > 0 ? ` The ledger of each mapping that fed it balances too: ${upstream.join(', ')}.` : '';
  return `${counted(records, 'record')} = ${parts.join(' + ')}, and every file is as the run wrote it.${fed}`;
}
