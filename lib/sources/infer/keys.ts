import type { Engine } from '../../engine/engine';
import type { Table } from './table';
import { isMoney } from './types';
import { affinity, figure, has } from './words';

export interface Key {
  columns: number[];
  evidence: string;
}

/** Words for a number that counts within something else, as an order's lines do. */
const COUNTER =
  /^(line|lineno|seq|sequence|position|pos|index|idx|version|revision|leg|step|rank|row|installment|instalment)$/;
const MEASURED =
  /^(qty|quantity|count|total|units|size|weight|age|score|value|duration|minutes|seconds|hours|days|stock|cents)$/;
const NO_KEY = /^(zip|postal|post|phone|fax|status|description|comment|notes?)$/;
const MOST_TRIALS = 60;

function* subsets(items: number[], size: number): Iterable<number[]> {
  if (size === 0) return yield [];
  for (const [at, item] of items.entries())
    for (const rest of subsets(items.slice(0, at), size - 1)) yield [...rest, item];
}

/** Being unique is not enough: in a small file most columns are. So names choose what is tried, and in which order. */
export async function findKey(engine: Engine, table: Table, otherEntities: string[]): Promise<Key> {
  const { fields, profiles, loaded } = table;
  const [broken] = await engine.query(`SELECT count(*) AS n FROM ${loaded.table} WHERE unread = -1`);
  const records = loaded.records - Number(broken?.n);
  const naming = (index: number) => fields[index]!.naming;
  const missing = (index: number) => profiles[index]!.nulls - (loaded.records - records);
  const usable = fields.flatMap(({ type, naming }, index) => {
    const fit =
      ['Integer', 'String', 'Date', 'Timestamp'].includes(type.kind) || (type.kind === 'Decimal' && type.scale === 0);
    return fit && !isMoney(naming) && !has(naming, NO_KEY) && (naming.identifies || !has(naming, MEASURED))
      ? [index]
      : [];
  });

  const toSelf = (index: number) => (naming(index).stem.length === 0 ? 4 : affinity(naming(index).stem, table.name));
  const toOthers = (index: number) =>
    Math.max(0, ...otherEntities.map((entity) => affinity(naming(index).stem, entity)));
  const refers = (index: number) => toOthers(index) >= 2 && toOthers(index) > toSelf(index);
  const isUnique = (index: number) => profiles[index]!.distinct === records;

  function found(columns: number[], distinct: number): Key {
    const names = columns.map((index) => fields[index]!.name).join(' and ');
    const subject = columns.length > 1 ? `Together, ${names} are` : `${names} is`;
    if (records === 0) return { columns, evidence: `There are no records, but the name of ${names} suggests a key.` };
    if (distinct === records) return { columns, evidence: `${subject} different in all ${figure(records)} records.` };
    return {
      columns,
      evidence: `${names} ${columns.length > 1 ? 'have' : 'has'} ${figure(distinct)} different values in ${figure(records)} records. Those that repeat or lack it will be errors.`,
    };
  }
  const single = (index: number) => found([index], profiles[index]!.distinct);

  // A column that is named as the entity's own id stays its key through a few duplicates: they are the data's faults.
  const isNearly = (index: number) => profiles[index]!.distinct >= Math.min(records * 0.9, Math.max(records - 1, 4));
  const own = usable.filter((index) => naming(index).identifies && toSelf(index) >= 2 && !refers(index));
  const ownKey = own
    .sort((a, b) => toSelf(b) - toSelf(a) || a - b)
    .find((index) => isNearly(index) && (isUnique(index) || !has(naming(index), COUNTER)));
  if (ownKey !== undefined) return single(ownKey);

  const whole = usable.filter((index) => missing(index) === 0);
  const [first = -1, second = -1] = whole;
  const isLink = first === 0 && second === 1 && refers(0) && refers(1);
  const ids = whole.filter((index) => naming(index).identifies || index === 0);
  const lone = ids.find(
    (index) =>
      isUnique(index) && !(isLink && index < 2) && (index === 0 || !refers(index)) && !has(naming(index), COUNTER),
  );
  const isTime = (index: number) => ['Date', 'Timestamp'].includes(fields[index]!.type.kind);
  if (lone !== undefined) return single(lone);

  const counts = (index: number) => fields[index]!.type.kind === 'Integer' && has(naming(index), COUNTER);
  const telling = (index: number) =>
    naming(index).identifies || refers(index) || counts(index) || fields[index]!.column.inPartition;
  const parts = whole
    .filter((index) => telling(index) || (index < 4 && profiles[index]!.distinct < records) || isTime(index))
    .slice(0, 8);
  const cost = (columns: number[]) =>
    columns.reduce((sum, index) => sum + (counts(index) ? 1 : index + (telling(index) ? 2 : 5)), 0);
  const most = (columns: number[]) => columns.reduce((product, index) => product * profiles[index]!.distinct, 1);
  // An id and the number of a line within it are a key through a few duplicates, too.
  const least = (columns: number[]) =>
    columns.length === 2 && columns.every(telling) && columns.some(counts) ? records * 0.98 : records;
  const trials = [2, 3, 4]
    .flatMap((size) => [...subsets(parts, size)])
    .filter((columns) => most(columns) >= least(columns));
  for (const columns of records === 0 ? [] : trials.sort((a, b) => cost(a) - cost(b)).slice(0, MOST_TRIALS)) {
    const distinct = `SELECT DISTINCT ${columns.map((index) => `a${index}`).join(', ')} FROM ${loaded.table} WHERE unread IS DISTINCT FROM -1`;
    const [row] = await engine.query(`SELECT count(*) AS n FROM (${distinct})`);
    if (Number(row?.n) >= least(columns)) return found(columns, Number(row?.n));
  }

  if (records > 0 && usable[0] === 0 && naming(0).identifies && !refers(0) && isNearly(0)) return single(0);
  return { columns: [], evidence: 'No columns tell all records apart, so each is known by its position.' };
}
