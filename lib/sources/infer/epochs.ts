import { isTemporal } from '../../expression/types';
import type { EntityProposal } from './proposal';
import type { Table } from './table';
import { has, singular, wordsOf } from './words';

const GENERIC = /^(date|day|time|timestamp|datetime|ts|dt|at|on|event|business|posting|booking|value|as|of|snapshot)$/;
const NOT_OF_THE_RECORD =
  /^(birth|birthdate|birthday|dob|born|hire|hired|updated|modified|last|expiry|expires|due|until|end)/;

/**
 * The date that places a record in time. Only events get one: a lookup into an entity with epochs must say which to
 * use, which would be a burden for a list of customers that happens to have a date. `isLookedUp` tells them apart.
 */
export function findEpoch({ name, fields, profiles }: Table, isLookedUp: boolean): EntityProposal['epoch'] {
  const entity = singular(wordsOf(name).at(-1) ?? '');
  const ranked = fields.flatMap(({ type, naming, column }, index) => {
    const { nulls, records, min, max } = profiles[index]!;
    // A record with no date would be an error in every epoch.
    if (!isTemporal(type) || nulls * 50 > records || min === undefined || has(naming, NOT_OF_THE_RECORD)) return [];
    const isOwn =
      naming.words.some((word) => word.startsWith(entity)) || naming.words.every((word) => GENERIC.test(word));
    const rank = column.inPartition ? 3 : isOwn ? 2 : isLookedUp ? 0 : 1;
    const span = `from ${min.slice(0, 10)} to ${max?.slice(0, 10)}`;
    const evidence = column.inPartition
      ? `The files are partitioned by it, ${span}.`
      : `It dates the records, ${span}.`;
    return rank > 0 ? [{ rank, field: fields[index]!.name, evidence }] : [];
  });
  const [best] = ranked.sort((a, b) => b.rank - a.rank);
  return best && { field: best.field, evidence: best.evidence };
}
