import type { Entity } from '../compiler/model';
import type { Engine } from '../engine/engine';
import { attributeColumn, checkedView, faultsQuery, identityOf, twinsQuery } from '../sql/records';
import { countRows, execute, freshName, numberFrom } from './context';
import { oncePerEngine } from './once';

/** Below this, one plain GROUP BY is the quickest way to find the keys that repeat. */
const MANY_KEYS = 20_000;

export interface CheckedTable {
  table: string;
  invalid: number;
}

/** Stores a query's rows, and counts them. */
async function store(engine: Engine, name: string, query: string): Promise<number> {
  await execute(engine, engine.dialect.materialize(name, query));
  return countRows(engine, name);
}

/** Whether any key is shared. If so, the table `twins` has those keys. */
async function findTwins(engine: Engine, entity: Entity, table: string, twins: string): Promise<boolean> {
  const { uniqueness, drop } = engine.dialect;
  const keys = identityOf(entity).map((index) => attributeColumn(index));
  if (keys.length === 0) return false;
  if (!uniqueness || (await countRows(engine, table)) < MANY_KEYS)
    return (await store(engine, twins, twinsQuery(entity, table))) > 0;
  if ((await numberFrom(engine, uniqueness.disorder(table, keys))) === 0) return false;
  const hashes = `${twins}_hashes`;
  const found =
    (await store(engine, hashes, uniqueness.sharedHashes(table, keys))) > 0 &&
    (await store(engine, twins, twinsQuery(entity, table, uniqueness.suspect(hashes, keys)))) > 0;
  await engine.query(drop(hashes, 'table'));
  return found;
}

/** Checks loaded records against their entity's rules. */
export async function checkRecords(
  engine: Engine,
  entity: Entity,
  table: string,
  produced: boolean,
): Promise<CheckedTable> {
  const { dialect } = engine;
  const view = freshName(entity.name);
  const [twins, faults] = [`${view}_twins`, `${view}_faults`];
  const repeated = await findTwins(engine, entity, table, twins);
  const invalid = await store(engine, faults, faultsQuery(dialect, entity, table, repeated ? twins : undefined));
  const unread = invalid > 0 && (await countRows(engine, `${table} WHERE unread IS NOT NULL`)) > 0;
  await execute(
    engine,
    checkedView(dialect, entity, { view, table, faults: invalid > 0 ? faults : undefined, produced, unread, repeated }),
  );
  await engine.query(dialect.drop(twins, 'table'));
  return { table: view, invalid };
}

const checked = oncePerEngine<CheckedTable>();

/** The same, once for each loaded table and set of rules. */
export function checkRecordsOnce(engine: Engine, entity: Entity, table: string): Promise<CheckedTable> {
  const contract = JSON.stringify([
    table,
    entity.key,
    identityOf(entity),
    entity.attributes.map(({ type, nullable, rules }) => [type, nullable, rules]),
  ]);
  return checked(engine, contract, () => checkRecords(engine, entity, table, false));
}
