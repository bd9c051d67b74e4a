import type { Engine } from '../engine/engine';
import { foundQuery, keyLookups, type Lookup } from '../sql/lookups';
import { item, typeOf } from '../sql/tables';
import { numberFrom } from './context';
import { oncePerEngine } from './once';
import type { Run } from './result';

type Read = Pick<Run, 'plan' | 'keyed'> & { inputs: Pick<Run['inputs'][number], 'table' | 'records' | 'invalid'>[] };

/** Up to this many records, asking takes next to no time, whatever the key. */
const FEW_HOLDERS = 1 << 18;

/**
 * DuckDB finds about this many integer keys in an array, with no hashing, and asking then costs far less than it saves.
 * With more, it pays only if the siding can be used, which a keyed run has not.
 */
const FEW_TARGETS = 1 << 20;

function worthAsking(read: Read, { hop, holder }: Lookup): boolean {
  const byInteger = hop.keys.length === 1 && typeOf(read, item(hop.keys, 0).slot).kind === 'Integer';
  return (
    item(read.inputs, holder.input).records <= FEW_HOLDERS ||
    (byInteger && (!read.keyed || item(read.inputs, hop.record.input).records <= FEW_TARGETS))
  );
}

const found = oncePerEngine<number>();

/** The records, by the slot of their id, that every row is sure to have: see `sql/lookups.ts`. Each pair of tables is asked once. */
export async function sureRecords(engine: Engine, read: Read): Promise<number[]> {
  const sure = [item(read.plan.records, 0).id];
  for (const lookup of keyLookups(read)) {
    if (!sure.includes(lookup.holder.id) || !worthAsking(read, lookup)) continue;
    const query = foundQuery(read, lookup);
    const count = await found(engine, query, () => numberFrom(engine, query));
    if (count === item(read.inputs, lookup.holder.input).records) sure.push(lookup.hop.record.id);
  }
  return sure;
}
