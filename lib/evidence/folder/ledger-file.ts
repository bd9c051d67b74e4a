import type { Ledger } from '../../run/result';
import { FATE_RANGES } from './key-ranges';
import { keepsLineage, type Manifest } from './manifest';
import { OUTPUT_PATH } from './tables';

/** A ledger that names the files in which a folder of this kind keeps each partition. */
export function storedLedger(
  ledger: Ledger,
  mode: Manifest['lineage_mode'],
  storage: Manifest['adjoint_storage'],
): Ledger {
  const partitions = ledger.output_accounting.partitions.map((partition) => {
    if (partition.partition_type === 'ERROR') return partition;
    if (!keepsLineage({ lineage_mode: mode }))
      return { ...partition, adjoint_location: FATE_RANGES, verification: 'Each is in one range of this partition.' };
    const inline = storage === 'INLINE' && partition.partition_type !== 'FILTERED';
    return inline ? { ...partition, adjoint_location: OUTPUT_PATH } : partition;
  });
  return { ...ledger, output_accounting: { ...ledger.output_accounting, partitions } };
}
