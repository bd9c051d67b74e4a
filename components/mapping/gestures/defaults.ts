import { freshName } from '@/lib/compiler/chain/untraversed';
import { isNested, isNumeric, isTemporal } from '@/lib/expression/types';
import { namingsOf, wordsOf } from '@/lib/sources/infer/words';
import { isMany, nearbyBranches, rootOf, samePath, type Branch, type Reachable } from './reach';
import { morphismsOf } from './subject';
import { fieldOf, isGrouped, type Role, type Table } from './table';

/** An Integer whose name ends in one of these is a label, as an id is. */
const LABELS = ['zip', 'year', 'month', 'day'];
const GENERIC = /^(?:id|key|name|code|type|title|label|description|status)$/i;
const PER_UNIT = /(?:^|_)(?:rate|ratio|percent|pct|avg|average|unit_price)(?:$|_)/;

const ownName = ({ path }: Pick<Reachable, 'path'>): string => path.at(-1) ?? '';
const indexOf = (field: Reachable): number =>
  field.branch?.entity.attributes.findIndex(({ name }) => name === ownName(field)) ?? -1;

/** Whether it is a number that can be added up, and not one that names something. */
export function isAmount(field: Reachable): boolean {
  const { entity } = field.branch ?? {};
  const identifying = entity ? [...entity.key, ...entity.relationships.flatMap(({ joinKey }) => joinKey)] : [];
  const named =
    field.type.kind === 'Integer' &&
    namingsOf([ownName(field)]).some(({ identifies, words }) => identifies || LABELS.includes(words.at(-1) ?? ''));
  return isNumeric(field.type) && !named && !identifying.includes(indexOf(field));
}

/** Whether rows that agree on these fields have one and the same record on that branch. */
export function determines(key: readonly Reachable[], branch: Branch): boolean {
  const covers = (on: Branch, attributes: number[]): boolean =>
    attributes.length > 0 &&
    attributes.every((index) =>
      key.some((field) => samePath(field.path, [...on.path, on.entity.attributes[index]?.name ?? ''])),
    );
  const { parent, via } = branch;
  if (covers(branch, branch.entity.key)) return true;
  return !!parent && !!via && !isMany(branch) && (covers(parent, via.joinKey) || determines(key, parent));
}

/** The fields that the key's columns copy. */
export const keyFields = (table: Table): Reachable[] =>
  table.columns.flatMap((column) => (table.key.includes(column.name) ? (fieldOf(table, column) ?? []) : []));

/** Whether a key of these fields tells each row from the others. */
export function keepsRows({ model, scope }: Table, key: Reachable[]): boolean {
  const root = rootOf(model, scope);
  const children = nearbyBranches(model, scope).filter((branch) => branch.inScope && isMany(branch));
  return !root || (children.length > 0 ? children : [root]).every((branch) => determines(key, branch));
}

/** What a field is most likely wanted as, when it is just clicked. */
export function usualRole(table: Table, field: Reachable): Role {
  const key = keyFields(table);
  // A key that the rows repeat is waiting for its first measure.
  const willGroup = key.length > 0 && key.length === table.key.length && !keepsRows(table, key);
  if (table.columns.length > 0 && !isGrouped(table) && !willGroup) return 'detail';
  if (field.branch && determines(key, field.branch)) return 'detail';
  return isAmount(field) || isNested(field.type) ? 'measure' : 'key';
}

/** Whether each row has a value of its own for this field. */
function isRowKey(table: Table, field: Reachable): boolean {
  const repeats = nearbyBranches(table.model, table.scope).some((branch) => branch.inScope && isMany(branch));
  const explodes = morphismsOf(table).some(({ type }) => type === 'EXPLODE');
  return (
    !repeats && !explodes && field.path.length === 1 && String(field.branch?.entity.key) === String(indexOf(field))
  );
}

/** `isUnique` says that no two of the aggregated rows share a value, so that counting needs no DISTINCT. */
export function aggregationFor(field: Reachable, isUnique = false): string {
  if (isAmount(field)) {
    if (field.branch?.entity.attributes[indexOf(field)]?.nonAdditive) return 'MAX';
    return PER_UNIT.test(wordsOf(ownName(field)).join('_')) ? 'AVG' : 'SUM';
  }
  if (isTemporal(field.type)) return 'MAX';
  if (field.type.kind === 'Boolean') return 'ANY';
  return isNested(field.type) || isUnique ? 'COUNT' : 'COUNT_DISTINCT';
}

export const usualAggregation = (table: Table, field: Reachable): string =>
  aggregationFor(field, isRowKey(table, field));

function aggregated(name: string, aggregation: string | undefined): string {
  if (aggregation === undefined || aggregation === 'SUM') return name;
  return aggregation.startsWith('COUNT')
    ? `${name.replace(/_(id|key)$/i, '')}_count`
    : `${aggregation.toLowerCase()}_${name}`;
}

/** `customer.name` gives `customer_name`, the COUNT of `order_id` gives `order_count`, and so on. */
export function usualName(
  field: Pick<Reachable, 'path'>,
  aggregation: string | undefined,
  taken: readonly string[],
): string {
  const long = aggregated(field.path.slice(-2).join('_'), aggregation);
  const short = aggregated(ownName(field), aggregation);
  const isClear = !taken.includes(short) && !GENERIC.test(ownName(field));
  return freshName(isClear || ownName(field).startsWith(`${field.path.at(-2)}_`) ? short : long, taken);
}
