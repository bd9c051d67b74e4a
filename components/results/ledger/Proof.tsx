import type { Ledger } from '@/lib/run/result';
import { Banner } from '../../ui/Banner';
import { formatCount, plural } from '../../ui/format';

const PARTITIONS = { AGGREGATED: 'aggregated', PASS_THROUGH: 'passed through', FILTERED: 'filtered', ERROR: 'failed' };

/** The ledger's equation, and what is wrong with it if it does not hold. */
export function Proof({ ledger }: { ledger: Ledger }) {
  const { accounting_balanced: balanced, input_count: input, problems } = ledger.verification;
  const terms = ledger.output_accounting.partitions.map(
    ({ partition_type, record_count }) => `${formatCount(record_count)} ${PARTITIONS[partition_type]}`,
  );
  const faults = (['missing', 'extra', 'doubled'] as const).flatMap((kind) => {
    const { count, keys } = ledger.verification[kind];
    return count ? [`${formatCount(count)} ${kind}: ${keys.join(', ')}${count > keys.length ? ', …' : ''}`] : [];
  });
  return (
    <Banner tone={balanced ? 'ok' : 'danger'}>
      <strong className="font-semibold">{balanced ? 'Balanced' : 'Not balanced'}:</strong> {plural(input, 'record')}{' '}
      {balanced ? '=' : 'against'} {terms.join(' + ')}.{balanced && ' None is missing, extra or counted twice.'}
      {[...faults, ...problems].map((fault) => (
        <p key={fault}>{fault}</p>
      ))}
    </Banner>
  );
}
