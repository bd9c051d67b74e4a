import type { Discrepancy, Ledger } from '../../run/result';

const RULE = '='.repeat(40);

const sample = (title: string, { count, keys }: Discrepancy): string[] =>
  count === 0
    ? []
    : [`${title} (${count > keys.length ? `the first ${keys.length}` : 'all'}):`, ...keys.map((key) => `  ${key}`), ''];

/** The text of ACCOUNTING_FAILURE.txt. */
export function failureReport({ run_id: id, input_dataset: dataset, verification: found }: Ledger): string {
  return [
    RULE,
    'ACCOUNTING INVARIANT VIOLATION',
    RULE,
    '',
    `Run ID: ${id}`,
    `Input dataset: ${dataset}`,
    '',
    'Summary:',
    `- Input records: ${found.input_count}`,
    `- Accounted records: ${found.accounted_count}`,
    `- Missing keys: ${found.missing.count}`,
    `- Extra keys: ${found.extra.count}`,
    `- Duplicate keys: ${found.doubled.count}`,
    ...found.problems.map((problem) => `- ${problem}`),
    '',
    ...sample('Missing Keys', found.missing),
    ...sample('Extra Keys', found.extra),
    ...sample('Duplicate Keys', found.doubled),
    'Suggested Actions:',
    '1. Use nothing from this run. Its output was not kept.',
    '2. Follow a key above with "cdme fate" to see where its trail ends.',
    '3. Run again. No data can unbalance a ledger, so if this repeats, the engine or cdme is at fault: report it with this folder.',
    '',
  ].join('\n');
}
